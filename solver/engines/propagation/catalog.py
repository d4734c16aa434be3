"""The registry entry of `backtracking`."""

from dataclasses import dataclass
from typing import Literal

from solver.engines.solver import Solver
from solver.settings import setting


@dataclass(frozen=True, kw_only=True)
class BacktrackingSettings:
    inference: Literal["mac", "forward_checking", "none", "path"] = setting(
        "mac", "What follows each decision: arc consistency, forward checking, nothing, or path consistency."
    )
    variable_order: Literal["dom_wdeg", "mrv", "mrv_degree", "static"] = setting(
        "dom_wdeg",
        "Which variable is next: fewest values for its failures so far, fewest values, the same with ties to the most"
        " constrained, or as declared.",
    )
    value_order: Literal["static", "lcv", "random"] = setting(
        "static", "Which value is first: the least, the one that rules out the fewest others, or any."
    )
    branching: Literal["value", "split"] = setting("value", "Whether a decision picks a value or half of a domain.")
    restarts: bool | None = setting(
        None, "Whether to start afresh now and then. By default, only with dom_wdeg under mac or path, and no trace."
    )
    annotations: bool = setting(
        True, "Whether to follow a FlatZinc model's search annotations first, under mac or path and without a trace."
    )
    trace: bool = setting(False, "Whether to return the first steps of the search.")


SOLVERS = [
    Solver(
        name="backtracking",
        summary="Complete search with constraint propagation, and branch and bound.",
        entry="solver.engines.propagation.backtracking:run",
        kind="complete",
        settings=BacktrackingSettings,
    )
]
