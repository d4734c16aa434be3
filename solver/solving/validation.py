"""Finds what is wrong with a request without expanding it."""

from collections.abc import Iterator
from itertools import islice

from solver.errors import MOST_FAULTS, Fault, ProblemError, did_you_mean, pointer_to
from solver.language.faults import quote
from solver.language.given_values import unknown_variable
from solver.language.parsed_problem import ParsedProblem
from solver.language.waivers import Waivers
from solver.native.budget import Budget
from solver.registry import SOLVERS
from solver.request import DEFAULT_LIMITS, Limits, Request
from solver.settings import describe_settings


def validate(request: Request, limits: Limits = DEFAULT_LIMITS) -> None:
    """Looks for the faults that show without building the model, and returns nothing if there are none.

    Args:
        request: As for `solve`, which may still refuse it for a fault that depends on the data.
        limits: How long and how deeply nested an expression may be.

    Raises:
        ProblemError: With the faults in the request's syntax, names and settings.
    """
    faults = faults_outside_expressions(request)
    try:
        if request.problem.flatzinc is not None:
            from solver.flatzinc.expansion import read

            read(request.problem.flatzinc, limits, Budget())
        Waivers(request.waive, ParsedProblem(request.problem, limits, Budget(), request.row_lists()))
    except ProblemError as error:
        faults = error.faults + faults
    if faults:
        raise ProblemError(*faults)


def faults_outside_expressions(request: Request) -> list[Fault]:
    return list(islice(_faults_outside_expressions(request), MOST_FAULTS))


def _faults_outside_expressions(request: Request) -> Iterator[Fault]:
    problem = request.problem
    for name in request.pin or ():
        if name not in problem.variables:
            yield unknown_variable("pin", name, problem.variables)
    for position, name in enumerate(request.output):
        if name not in problem.define:
            detail = f'there is no {quote(name)} in "define".{did_you_mean(name, problem.define)}'
            yield Fault(pointer_to("output", position), detail)
    yield from _faults_in_change_cost(request)
    if not request.search and request.start is None:
        yield Fault("/search", 'without a search the plan is "start", which is not given.')
    if not request.search and request.alternatives is not None:
        yield Fault("/alternatives", "these need a search.")
    if request.solver not in SOLVERS:
        detail = f"there is no solver {quote(request.solver)}.{did_you_mean(request.solver, SOLVERS)}"
        yield Fault("/solver", detail)
        return
    yield from _faults_in_settings(request)
    yield from _keys_not_honoured(request)


def _faults_in_change_cost(request: Request) -> Iterator[Fault]:
    cost = request.change_cost
    if cost is None:
        if request.change_priority:
            yield Fault("/change_priority", 'this is the priority of "change_cost", which is not given.')
        return
    if request.start is None:
        yield Fault("/change_cost", 'this is the cost of leaving "start", which is not given.')
    for name in cost if isinstance(cost, dict) else ():
        if name not in request.problem.variables:
            yield unknown_variable("change_cost", name, request.problem.variables)
    if min([request.change_priority, *(cost.values() if isinstance(cost, dict) else [cost])]) < 0:
        yield Fault("/change_cost", "neither a cost of change nor its priority can be negative.")


def _faults_in_settings(request: Request) -> Iterator[Fault]:
    known = (
        {each.name: each for each in describe_settings(SOLVERS[request.solver].settings)} if request.settings else {}
    )
    for name, value in request.settings.items():
        if name not in known:
            detail = f"{request.solver} has no setting {quote(name)}.{did_you_mean(name, known)}"
            yield Fault(pointer_to("solver", name), detail)
        elif not known[name].admits(value):
            yield Fault(pointer_to("solver", name), f"{quote(value)} is not a value of {name}.")


def _keys_not_honoured(request: Request) -> Iterator[Fault]:
    name, kind = request.solver, SOLVERS[request.solver].kind
    if any(variable.type == "real" for variable in request.problem.variables.values()):
        yield from faults_with_reals(request)
    elif request.solutions == "all" and kind in ("local", "continuous"):
        advice = 'Ask for a number of them, or use "backtracking".'
        yield Fault("/solutions", f"{name} cannot know that it has found all solutions here. {advice}")
    if request.solutions != 1 and kind == "consistency":
        yield Fault("/solutions", f'{name} narrows domains, and does not list solutions. Use "backtracking".')
    if request.alternatives is not None:
        if request.solutions != 1:
            yield Fault("/alternatives", 'ask for "alternatives" or for "solutions", not both.')
        elif kind == "consistency":
            yield Fault("/alternatives", f'{name} narrows domains, and does not find plans. Use "auto".')
        elif all(variable.type == "real" for variable in request.problem.variables.values()):
            yield Fault("/alternatives", "plans differ in their discrete variables, and this problem has none.")


def faults_with_reals(request: Request) -> Iterator[Fault]:
    name = request.solver
    if SOLVERS[name].kind in ("complete", "consistency", "local"):
        yield Fault("/solver", f'{name} cannot take real variables. Use "penalty", or "linear" for a linear problem.')
    if request.solutions == "all":
        yield Fault("/solutions", f"{name} cannot know that it has found all solutions here. Ask for a number of them.")
    if request.preprocess not in ("auto", "none"):
        yield Fault("/preprocess", "preprocessing narrows discrete domains, but this problem has real variables.")
