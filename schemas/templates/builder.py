"""Builds the plain problem that a template stands for."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from schemas.templates.diagnostics import Diagnostics
from schemas.templates.rules import Rule
from solver import Limits, ProblemError, Request
from solver.language.expansion import Expansion
from solver.model.model import Model
from solver.native.budget import Budget, OutOfTimeError
from solver.request import Problem

Json = dict[str, Any]
ProblemReader = Callable[[Json], Problem]

_OWN_MODEL_LIMITS, _OWN_MODEL_SECONDS = Limits(max_nodes=2_000_000), 5


@dataclass(frozen=True, kw_only=True)
class Figure:
    """What a rule measures, which its `amount` and `holds` may read as `actual`, and the limit on it."""

    actual: str
    limit: float | str
    message: str  # with {actual}, {limit} and {excess}; a conflict has no figure, and gets the rule's plain message


class ProblemBuilder:
    """Expressions are the template's own text. Whatever the user wrote reaches them through `data`."""

    def __init__(self, request: Json, diagnostics: Diagnostics, read_problem: ProblemReader) -> None:
        self.request = request  # as it was sent, and well-formed
        self.diagnostics = diagnostics
        self.data: Json = {}
        self.variables: Json = {}
        self.definitions: Json = {}
        self.constraints: list[Json] = []
        self._read_problem = read_problem
        self._uses: dict[str, int] = {}

    def store(self, stem: str, value: Any) -> str:
        """Puts a value in `data`, and returns its name there, which is new."""
        self.data[name := self._new_name(stem)] = value
        return name

    def define(self, stem: str, expr: str, *, for_: str | None = None, key: str | None = None) -> str:
        """Returns the definition's name, which is new."""
        name = self._new_name(stem)
        self.definitions[name] = _without_nulls({"for": for_, "key": key, "expr": expr}) if for_ else expr
        return name

    def require(
        self,
        name: str,
        pointer: str,
        holds: str,
        *,
        for_: str | None = None,
        message: str,
        figure: Figure | None = None,
    ) -> None:
        """Adds a hard constraint, whose violations point at `pointer`."""
        self._add({"name": name, "origin": pointer, "for": for_, "expr": holds, "message": message}, figure)

    def measure(
        self,
        rule: Rule,
        *,
        amount: str | None = None,
        holds: str | None = None,
        for_: str | None = None,
        message: str,
        figure: Figure | None = None,
    ) -> None:
        """Adds a rule's constraint: `holds` if the rule is hard, and else a cost of `amount` times its weight.

        `holds` means `amount == 0`, in a form that propagates well. Without `amount`, breaking it counts as 1.
        """
        if rule.is_hard:
            self.require(
                rule.name, rule.pointer, holds or f"({amount}) <= 0", for_=for_, message=message, figure=figure
            )
        elif rule.weight:
            form = {"expr": holds} if amount is None else {"cost": amount}
            price = {"weight": rule.weight, "priority": rule.priority or None}
            named = {"name": rule.name, "origin": rule.pointer}
            self._add({**named, "for": for_, **form, **price, "message": message}, figure)

    def state_past(self, holds: str, *, for_: str | None = None, message: str) -> None:
        """Adds a fact that follows from `now`. What such facts alone break is reported, and not required."""
        self._add({"name": "now", "origin": "/now", "for": for_, "expr": holds, "message": message, "past": True})

    def selects_nothing(self, rule: Rule) -> None:
        self.diagnostics.warn(rule.pointer, "This rule selects nothing, so it has no effect.")

    def plain(self) -> Json:
        """The whole request as a plain one."""
        return {key: value for key, value in self.request.items() if key not in ("template", "now")} | {
            "loose_ids": True,
            "data": self.data,
            "variables": self.variables | self.request.get("variables", {}),
            "define": self.definitions | self.request.get("define", {}),
            "constraints": self.request.get("constraints", []) + self.constraints,  # the user's keep their pointers
        }

    def own_model(self) -> Model | None:
        """The user's own constraints and objective alone, expanded. None if they are faulty or too large."""
        problem = self._read_problem(self.plain() | {"constraints": self.request.get("constraints", [])})
        try:
            return Expansion(Request(problem=problem), _OWN_MODEL_LIMITS, Budget(_OWN_MODEL_SECONDS)).model
        except (ProblemError, OutOfTimeError):
            return None

    def _add(self, constraint: Json, figure: Figure | None = None) -> None:
        self.constraints.append(_without_nulls(constraint | {"figure": figure and dict(vars(figure))}))

    def _new_name(self, stem: str) -> str:
        """`stem`, or else `stem_2` and so on: the first that neither the template nor the user has defined."""
        name = stem
        users = (self.request.get("define", {}), self.request.get("variables", {}))
        while any(name in names for names in (self.data, self.variables, self.definitions, *users)):
            self._uses[stem] = self._uses.get(stem, 1) + 1
            name = f"{stem}_{self._uses[stem]}"
        return name


def _without_nulls(entry: Json) -> Json:
    return {key: value for key, value in entry.items() if value is not None}
