"""What a caller asks for: a problem, and how to solve it. docs/language.md and docs/api.md explain each field."""

import re
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, Literal

MOST_KEPT = 10_000

Amount = int | float | str  # a string is an expression over data


@dataclass(frozen=True, kw_only=True)
class Variable:
    """One variable, or with `shape` or `for_` a family of them."""

    values: list[Any] | str | None = None
    type: Literal["integer", "boolean", "real"] | None = None
    min: Amount | None = None
    max: Amount | None = None
    max_is_assumed: bool = False  # it limits the search, and no proof may rest on it
    left_justified: bool = False  # start times, which are made as early as the best solution allows
    shape: list[Amount] | None = None
    for_: str | None = None
    key: str | None = None
    default: Any = ...  # null is a default like any other, so `...` stands for "none given"
    bare: bool = False  # written as a plain list, which changes the pointers in errors


@dataclass(frozen=True, kw_only=True)
class Definition:
    expr: str
    for_: str | None = None
    key: str | None = None
    bare: bool = False  # written as a plain string


@dataclass(frozen=True, kw_only=True)
class Figure:
    """What a constraint measures, and its limit. The constraint's own expression may read the first as `actual`."""

    actual: Amount
    limit: Amount
    message: str | None = None


@dataclass(frozen=True, kw_only=True)
class Constraint:
    """Has exactly one of `expr`, `cost`, and `scope` with `allowed` or `forbidden`."""

    expr: str | None = None
    cost: str | None = None
    scope: list[str] | None = None
    allowed: list[Any] | str | None = None
    forbidden: list[Any] | str | None = None
    name: str | None = None
    for_: str | None = None
    weight: Amount | None = None  # None is hard; a `cost` written without a weight has weight 1
    priority: int = 0
    message: str | None = None
    figure: Figure | None = None
    names: dict[str, str] = field(default_factory=dict)  # for a loop variable, the records in `data` that name it
    past: bool = False  # it states what has happened, and what that alone breaks is excused
    origin: str | None = None  # what results give as its pointer, if it was generated from something else
    bare: bool = False  # written as a plain string


@dataclass(frozen=True, kw_only=True)
class Objective:
    sense: Literal["minimize", "maximize"]
    expr: str


@dataclass(frozen=True, kw_only=True)
class Problem:
    variables: dict[str, Variable]
    data: dict[str, Any] = field(default_factory=dict)
    define: dict[str, Definition] = field(default_factory=dict)
    constraints: list[Constraint] = field(default_factory=list)
    objective: Objective | None = None
    loose_ids: bool = False  # 7 equals "7"
    flatzinc: str | None = None  # the text of a model, in place of all the above

    @cached_property
    def flatzinc_goal(self) -> str | None:
        """Its word is reserved, so it can stand elsewhere only in a comment or a string."""
        words = re.findall(r'%.*|"(?:[^"\\\n]|\\.)*+"|\b(satisfy|minimize|maximize)\b', self.flatzinc or "")
        return next(filter(None, words), None)

    @property
    def is_maximised(self) -> bool:
        return (self.objective.sense if self.objective else self.flatzinc_goal) == "maximize"


@dataclass(frozen=True, kw_only=True)
class Waiver:
    """Leaves out the instances of a constraint, named as in a violation, whose loop variables have these values."""

    constraint: str
    at: dict[str, Any] = field(default_factory=dict)


@dataclass(frozen=True, kw_only=True)
class Rows:
    for_: str
    columns: dict[str, str]


@dataclass(frozen=True, kw_only=True)
class Alternatives:
    count: int = 3
    differ: float = 0.1  # the share of its decisions that each has and any other lacks
    of: Rows | None = None  # the decisions; by default each discrete variable is one


@dataclass(frozen=True, kw_only=True)
class Suggest:
    """Asks a check where one variable could go. A variable is named by its family, then its keys."""

    variable: list[Any]
    free: list[list[Any]] = field(default_factory=list)
    swaps: bool = False


@dataclass(frozen=True, kw_only=True)
class Request:
    problem: Problem
    solver: str = "auto"
    settings: dict[str, Any] = field(default_factory=dict)
    time_limit: float = 30.0
    stall_limit: float | None = None
    gap: float | None = None
    seed: int = 0
    threads: int = 1
    solutions: int | Literal["all"] = 1
    keep: int = MOST_KEPT
    preprocess: Literal["auto", "none", "node", "ac3", "path"] = "auto"
    start: dict[str, Any] | None = None
    pin: dict[str, Any] | None = None
    change_cost: float | dict[str, float] | None = None
    change_priority: int = 0
    waive: list[Waiver] = field(default_factory=list)
    relax: bool = False
    search: bool = True  # without it, the result is the start with its pins
    conflict_time_limit: float | None = None
    output: list[str] = field(default_factory=list)
    rows: Rows | None = None
    alternatives: Alternatives | None = None

    def row_lists(self) -> dict[str, Rows]:
        """By pointer."""
        lists = {"/rows": self.rows, "/alternatives/of": self.alternatives.of if self.alternatives else None}
        return {pointer: rows for pointer, rows in lists.items() if rows is not None}


@dataclass(frozen=True, kw_only=True)
class Limits:
    """How large a problem may be. A refusal names the service's setting: ARCWISE_ and the field in capitals."""

    max_variables: int = 10_000_000
    max_nodes: int = 50_000_000
    max_expression_length: int = 200_000
    max_expression_depth: int = 100


DEFAULT_LIMITS = Limits()
