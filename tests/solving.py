"""Runs a request, written as JSON, in this process."""

import solver
from solver.language.expansion import Expansion
from solver.native.budget import Budget
from solver.transform.pins import with_pins_fixed


def _entry(kind, written, short_key):
    if not isinstance(written, dict):
        return kind(**{short_key: written}, bare=True)
    defaults = {"weight": 1} if "cost" in written else {}
    return kind(**defaults | {"for_" if key == "for" else key: value for key, value in written.items()})


def load_json(document):
    rest = {key: value for key, value in document.items() if key != "name"}
    objective = rest.pop("objective", None)
    problem = solver.Problem(
        data=rest.pop("data", {}),
        variables={name: _entry(solver.Variable, each, "values") for name, each in rest.pop("variables").items()},
        define={name: _entry(solver.Definition, each, "expr") for name, each in rest.pop("define", {}).items()},
        constraints=[_entry(solver.Constraint, each, "expr") for each in rest.pop("constraints", [])],
        objective=objective and solver.Objective(sense=next(iter(objective)), expr=next(iter(objective.values()))),
    )
    if isinstance(rest.get("solver"), dict):
        settings = dict(rest["solver"])
        rest |= {"solver": settings.pop("name"), "settings": settings}
    return solver.Request(problem=problem, **rest)


def solve_json(document, **options):
    return solver.solve(load_json(document), **options)


def check_json(document, solution):
    return solver.check(load_json(document).problem, solution)


def build_json(document):
    """The model as an engine gets it, without preprocessing."""
    expansion = Expansion(load_json(document), solver.Limits(), Budget())
    return with_pins_fixed(expansion.model, expansion.pins)
