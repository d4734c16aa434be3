"""The `auto` solver: a quick try in this process, and for what resists it a race between several engines."""

from functools import partial

from solver.analysis.fleets import find_fleet
from solver.engines.components import solve_by_components
from solver.engines.forwarding import Forwarder
from solver.engines.monitor import Monitor
from solver.engines.presolve import presolve
from solver.engines.solver import Ending, NoSettings, Solver
from solver.errors import ProblemError
from solver.model.model import Model
from solver.portfolio import opening, traits
from solver.portfolio.engines import run_engine
from solver.transform.decompose import decompose

_MOST_RACED_SOLUTIONS = 1000  # more than this are listed by one complete engine
_SHARE_FOR_PRESOLVE = 0.05
_EACH_PART = Solver(name="auto", summary="", entry="solver.portfolio.auto:solve_part", kind="portfolio")


def run(model: Model, settings: NoSettings, monitor: Monitor) -> Ending:
    if not model.has_reals and _is_raced(monitor) and (routing := find_fleet(model.graph)):
        from solver.portfolio import fleets  # as in `_race`

        return fleets.solve(model, routing, monitor)
    model = decompose(model, monitor.budget)
    if model.has_reals:
        return run_engine(_engine_for_reals(model, monitor), model, monitor)
    if traits.is_repair(model) and monitor.best() is None and monitor.pool.wanted == 1:
        from solver.portfolio.repair import repair  # slow to import

        if repair(model, monitor) is Ending.EXHAUSTED:
            return Ending.EXHAUSTED
        if (best := monitor.best()) is not None:
            model = model.replace(start={variable: best.get(variable) for variable in range(best.size)})
    if _is_raced(monitor):
        if traits.is_timetable(model):
            opening.place(model, monitor)
        elif opening.is_large(model):
            opening.repair(model, monitor)
    if monitor.should_stop():
        return Ending.STOPPED
    return solve_by_components(_EACH_PART, model, monitor, monitor)


def solve_part(model: Model, whole: Monitor, monitor: Monitor) -> Ending:
    """Solves a connected model."""
    monitor.stall_limit = whole.stall_limit  # annealing's coolings must be shorter
    return _search(model, monitor) if _is_raced(monitor) else _enumerate(model, monitor)


def _engine_for_reals(model: Model, monitor: Monitor) -> str:
    """`linear` gives one solution only, and `penalty` takes no discrete variable."""
    from solver.engines.continuous.linearity import is_linear

    may_be_linear = monitor.pool.wanted == 1 or not all(domain.is_real for domain in model.domains)
    return "linear" if may_be_linear and is_linear(model, monitor.budget) else "penalty"


def _is_raced(monitor: Monitor) -> bool:
    return monitor.pool.wanted is not None and monitor.pool.wanted <= _MOST_RACED_SOLUTIONS


def _search(model: Model, monitor: Monitor) -> Ending:
    if not opening.is_large(model):
        if opening.backtrack(model, monitor):
            return Ending.EXHAUSTED
        opening.repair(model, monitor)
    if monitor.should_stop():
        return Ending.STOPPED
    share = monitor.budget.portion(_SHARE_FOR_PRESOLVE * monitor.budget.remaining())
    narrowed = presolve(model, "auto", share, monitor)
    if narrowed is None:
        monitor.solver = "ac3"
        return Ending.EXHAUSTED
    while (ending := _race(narrowed, monitor)) is Ending.STOPPED and not monitor.should_stop():
        pass  # the race ended on a proof, which a late solution then contradicted
    return ending


def _race(model: Model, monitor: Monitor) -> Ending:
    from solver.portfolio import optimisation, prescribed, satisfaction  # slow, and most small problems never race
    from solver.portfolio.race import Race

    race = Race(monitor)
    if model.phases and not traits.is_huge(model):
        return race.run(prescribed.CompleteFirst(model, race).review)
    if model.is_optimisation:
        return race.run(optimisation.Allocation(model, race).review)
    satisfaction.add_subsolvers(model, race)
    return race.run(lambda: None)


def _enumerate(model: Model, monitor: Monitor) -> Ending:
    """First one solution, or the optimum. Whichever complete engine coped with that then lists the rest."""
    if monitor.pool.wanted is None and opening.count(model, monitor):
        return Ending.EXHAUSTED
    first = monitor.nested(model, monitor.budget)
    ending = Forwarder(first, monitor).run(partial(_search, model), monitor.should_stop)
    if monitor.best() is None or monitor.should_stop():
        return ending if monitor.best() is None else Ending.STOPPED
    if "cp_sat" in (first.solver, first.bound_by) and "cp_sat" not in monitor.distrusted:
        try:
            return run_engine("cp_sat", model, monitor)
        except ProblemError:
            pass  # it is raised before anything is listed
    return run_engine("backtracking", model, monitor)
