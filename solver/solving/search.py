"""From a request to its result: expand, preprocess, run the solver, report."""

from collections.abc import Callable
from typing import Any

from solver.check.partial import broken_by
from solver.engines.components import solve_by_components
from solver.engines.monitor import Monitor
from solver.engines.presolve import presolve
from solver.engines.solver import Ending, Solver
from solver.errors import ProblemError
from solver.explain.relaxation import cut_short
from solver.language.decisions import Distance, Plan
from solver.language.expansion import Expansion
from solver.model.assignment import assignment_of
from solver.model.model import Model
from solver.model.operators import Op
from solver.native.budget import Budget, OutOfTimeError
from solver.registry import SOLVERS
from solver.request import DEFAULT_LIMITS, Limits, Request
from solver.solving.alternatives import AlternativeSearch
from solver.solving.assumed_bounds import AssumedBounds
from solver.solving.expanding import expand
from solver.solving.explaining import explain
from solver.solving.justifying import justify
from solver.solving.results import Report, Reporter, Result, unbuilt_result
from solver.solving.streaming import SolutionStream
from solver.solving.validation import faults_outside_expressions, faults_with_reals
from solver.transform.pins import with_pins_fixed

_SHARE_FOR_PREPROCESSING = 0.05
_SHARE_BEFORE_RELAXING = 0.5


def solve(
    request: Request,
    *,
    limits: Limits = DEFAULT_LIMITS,
    on_progress: Report | None = None,
    cancelled: Callable[[], bool] | None = None,
    resume_from: dict[str, Any] | None = None,
    on_solution: Report | None = None,
) -> Result:
    """Builds the request's model, and searches it.

    Args:
        request: The problem, the solver and when to stop.
        limits: How large the problem may be.
        on_progress: Called with the result so far, a few times a second at most.
        cancelled: Called about every 20 ms. Once it returns true, the search ends with its best so far.
        resume_from: A solution from an earlier run of the same request, to go on from.
        on_solution: Called with each `solution`, or each better one, soon after it is found. Not with `alternatives`.

    Returns:
        The result as plain JSON, with the keys in docs/api.md. Finding no solution is an `outcome`, not an error.

    Raises:
        ProblemError: The request is faulty, passes a limit, or does not suit its solver.
    """
    budget = Budget(request.time_limit, cancelled)
    if faults := faults_outside_expressions(request):
        raise ProblemError(*faults)
    if request.alternatives is None:
        return _solve(request, limits, budget, on_progress, resume_from, on_solution=on_solution)[0]

    def search(
        part: Request, distance: Distance | None, start: Any, report: Report | None
    ) -> tuple[Result, Plan | None]:
        return _solve(part, limits, Budget(part.time_limit, cancelled), report, start, distance)

    return AlternativeSearch(request, budget, search, on_progress).run(resume_from)


def _solve(
    request: Request,
    limits: Limits,
    budget: Budget,
    on_progress: Report | None,
    resume_from: dict[str, Any] | None,
    distance: Distance | None = None,
    on_solution: Report | None = None,
) -> tuple[Result, Plan | None]:
    """With the solution's decisions, if the request wants alternatives."""
    try:
        expansion = expand(request, limits, budget, distance)
        resumed = None if resume_from is None else expansion.read_values(resume_from, "start")[0]
    except OutOfTimeError:
        return unbuilt_result(request, budget), None

    solver = SOLVERS[request.solver]
    settings = solver.settings(**request.settings)
    model = expansion.model
    model.tolerance = getattr(settings, "tolerance", model.tolerance)
    if model.has_reals and (faults := list(faults_with_reals(request))):
        raise ProblemError(*faults)
    monitor = _monitor_for(request, model, budget)
    stream = on_solution and SolutionStream(on_solution, expansion, monitor)
    budget = monitor.budget
    assumed_bounds = AssumedBounds(request, limits, monitor, distance, expansion.declarations)
    reporter = Reporter(request, expansion, monitor, assumed_bounds)
    if not request.search:
        monitor.offer_attempt(assignment_of(model.start, model.domains))
        monitor.stop_reason = "finished"
        return reporter.result(Ending.STOPPED), None
    if on_progress is not None:
        monitor.on_progress = lambda: on_progress(reporter.result(None))
    try:
        if solver.kind != "consistency":
            _offer_starts(model, monitor, resumed)
        ending = _search(request, solver, settings, expansion, monitor)
        is_refuted = ending is Ending.EXHAUSTED and monitor.best() is None and monitor.offer_proof(None)
        assumed_bounds.confirm(ending)
        is_infeasible = is_refuted and assumed_bounds.are_harmless
        if is_infeasible or (_may_relax(request) and monitor.best() is None and ending is not Ending.UNBOUNDED):
            monitor.budget = _reporting(budget, monitor)
            monitor.details |= explain(request, expansion, monitor, is_infeasible=is_infeasible)
            if budget.was_cancelled:
                monitor.details["stop_reason"] = "cancelled"
        if is_refuted and monitor.best() is not None:  # explaining has found a solution, so the proof was false
            ending = _search(request, solver, settings, expansion, monitor)
            assumed_bounds.confirm(ending)
        justify(request, expansion, monitor)
    finally:
        monitor.on_progress, monitor.budget = None, budget  # cycles, which would keep the model alive
    if stream:
        stream.flush()
    result = reporter.result(ending)  # leaves the checker on the best solution
    has_plan = request.alternatives is not None and monitor.best() is not None
    return result, expansion.decisions.read(monitor.checker.evaluator) if has_plan else None


def _may_relax(request: Request) -> bool:
    """A consistency method is not expected to find a solution."""
    return request.relax and SOLVERS[request.solver].kind != "consistency"


def _search(request: Request, solver: Solver, settings: Any, expansion: Expansion, monitor: Monitor) -> Ending:
    budget = monitor.budget
    if _may_relax(request):
        monitor.budget = cut_short(budget, _SHARE_BEFORE_RELAXING, lambda: monitor.best() is not None)
    try:
        return _run(request, solver, settings, expansion, monitor)
    except OutOfTimeError:
        return Ending.STOPPED
    finally:
        monitor.budget = budget
        if monitor.stop_reason == "cancelled" and not budget.was_cancelled:  # only cut short
            monitor.stop_reason = None


def _reporting(budget: Budget, monitor: Monitor) -> Budget:
    """The same budget, but that each look at it lets the monitor report its progress."""

    def poll() -> bool:
        monitor.report_if_due()
        return budget.is_spent() and budget.was_cancelled

    return budget.cancelled_by(poll)


def _monitor_for(request: Request, model: Model, budget: Budget) -> Monitor:
    wanted = None if request.solutions == "all" else request.solutions
    monitor = Monitor(model, budget, wanted, request.keep, request.seed)
    monitor.solver, monitor.threads = request.solver, request.threads
    if request.stall_limit is not None:
        monitor.stall_limit = request.stall_limit
    if request.gap is not None:
        monitor.gap = request.gap
    return monitor


def _offer_starts(model: Model, monitor: Monitor, resumed: dict[int, Any] | None) -> None:
    """So that a feasible start is never lost."""
    for values in (model.start, resumed):
        if values and len(values) == model.variable_count():
            monitor.offer_attempt(assignment_of(values, model.domains))
            model.start = values


def _run(request: Request, solver: Solver, settings: Any, expansion: Expansion, monitor: Monitor) -> Ending:
    if expansion.lacks_values:
        return Ending.EXHAUSTED
    may_miss_a_clash = solver.kind in ("portfolio", "local") and request.preprocess != "none"  # in a large model
    if may_miss_a_clash and (expansion.has_false_instance or broken_by(monitor.checker, expansion.pins)):
        return Ending.EXHAUSTED
    model: Model | None = with_pins_fixed(expansion.model, expansion)
    assert model is not None
    if monitor.should_stop():
        return Ending.STOPPED
    if request.preprocess == "auto":
        if _gains_from_preprocessing(solver, settings, model):
            share = monitor.budget.portion(_SHARE_FOR_PREPROCESSING * request.time_limit)
            model = presolve(model, "auto", share, monitor)
    elif request.preprocess != "none":
        model = presolve(model, request.preprocess, monitor.budget, monitor)
    if model is None:
        return Ending.EXHAUSTED
    if solver.kind == "complete" and solver.name != "generate_and_test" and not getattr(settings, "trace", False):
        return solve_by_components(solver, model, settings, monitor)
    return solver.run(model, settings, monitor)


def _gains_from_preprocessing(solver: Solver, settings: Any, model: Model) -> bool:
    """Not a method that propagates anyway, nor one that is asked for in order to see it work unaided."""
    return not (
        model.has_reals
        or (solver.name == "annealing" and model.graph.has(Op.FLEET))  # which would have to be decomposed
        or solver.kind in ("consistency", "portfolio", "continuous")
        or solver.name == "generate_and_test"
        or getattr(settings, "inference", None) in ("none", "mac", "path")
        or getattr(settings, "trace", False)
    )
