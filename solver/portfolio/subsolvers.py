"""Each engine as a subsolver of a race."""

from collections.abc import Callable
from functools import partial
from itertools import count
from math import inf, isfinite
from typing import Any

from solver.engines.cp_sat.diverse import DiverseSearch
from solver.engines.cp_sat.search import CpSatSearch
from solver.engines.forwarding import Forwarder
from solver.engines.local_search.repair.search import repair
from solver.engines.monitor import Monitor
from solver.engines.solver import Ending
from solver.engines.workers import HAS_CPU_CLOCKS, Sink
from solver.model.assignment import assignment_of
from solver.model.instances import Instances
from solver.model.model import Model
from solver.model.operators import NO_NODE
from solver.native.budget import Budget
from solver.portfolio.engines import run_engine
from solver.portfolio.lns.search import LIGHT_PREPARATION, improve
from solver.portfolio.race import Race, Subsolver

_SHARE_FOR_POLISHING = 0.03  # of the time: annealing ends this much early, so that the others can improve on it

# Near a start the cores are small and come at once, so that refining them, or presolve, would take most of the time.
_BY_CORES = {
    "optimize_with_core": True,
    "linearization_level": 0,
    "cp_model_presolve": False,
    "core_minimization_level": 1,
    "cover_optimization": False,
}


class Subsolvers:
    """Adds engines to a race, each with a seed of its own. Their work begins at their first turn."""

    def __init__(self, model: Model, race: Race) -> None:
        self._model, self._race, self._monitor = model, race, race.monitor
        self._wanted = race.monitor.pool.wanted or 1
        self._seeds = count(race.monitor.seed, 1_000_003)

    def local_search(self, name: str, weight: float, from_best: bool = False, **settings: Any) -> Subsolver:
        """By default it begins where the request does, so that annealing is not drawn to the others' optimum."""

        def search(monitor: Monitor) -> Ending:
            model = self._from_best() if from_best else self._model
            if len(model.start) == model.variable_count():  # so that it has a solution while it is still setting up
                monitor.offer_attempt(assignment_of(model.start, model.domains))
            return run_engine(name, model, monitor, **settings)

        deadline = self._monitor.budget.deadline
        if self._model.is_optimisation and isfinite(deadline):
            deadline -= _SHARE_FOR_POLISHING * self._monitor.budget.remaining()
        return self._race.add(
            Subsolver(name=name, work=self._forwarded(search, deadline, knows_bound=True), weight=weight)
        )

    def backtracking(self, weight: float, bonus: float = 0) -> Subsolver:
        def search(monitor: Monitor) -> Ending:
            return run_engine("backtracking", self._from_best(), monitor, annotations=False)

        work = self._forwarded(search, inf, shares_incumbent=self._wanted == 1)
        return self._race.add(Subsolver(name="backtracking", work=work, weight=weight, bonus=bonus))

    def prescribed_search(self, weight: float, bonus: float = 0) -> Subsolver:
        """Backtracking by the model's own phases. It takes only a bound from the others' solutions."""
        work = self._forwarded(
            partial(run_engine, "backtracking", self._model), inf, shares_incumbent=self._wanted == 1
        )
        return self._race.add(Subsolver(name="backtracking", work=work, weight=weight, bonus=bonus))

    def tree_decomposition(self, weight: float, seconds: float) -> Subsolver:
        work = self._forwarded(
            partial(run_engine, "tree_decomposition", self._model), self._monitor.budget.portion(seconds).deadline
        )
        return self._race.add(Subsolver(name="tree_decomposition", work=work, weight=weight))

    def cp_sat(self, weight: float, bonus: float = 0, workers: int = 1, from_best: bool = False) -> Subsolver:
        seed, search = next(self._seeds), DiverseSearch if self._model.phases else CpSatSearch

        def work(sink: Sink) -> Ending:
            model = self._from_best() if from_best else self._model
            return search(model, sink, self._monitor.budget.remaining(), seed, workers).run(self._wanted)

        cp_sat = Subsolver(name="cp_sat", work=work, weight=weight, bonus=bonus, cores=workers, stops_on_request=False)
        cp_sat.is_preparing = search is DiverseSearch and HAS_CPU_CLOCKS
        return self._race.add(cp_sat)

    def cp_sat_without_costs(self, weight: float, workers: int) -> Subsolver:
        seed = next(self._seeds)

        def work(sink: Sink) -> Ending:
            monitor = Monitor(_without_costs(self._model), Budget())
            ending = CpSatSearch(monitor.model, monitor, self._monitor.budget.remaining(), seed, workers).run(1)
            sink.add_stats(monitor.stats)
            if (solution := monitor.best()) is None:
                return ending
            sink.offer(solution)
            return Ending.FINISHED  # a solution proves nothing about costs

        return self._race.add(Subsolver(name="cp_sat", work=work, weight=weight, cores=workers, stops_on_request=False))

    def cp_sat_near_start(self, weight: float, by_cores: bool) -> Subsolver:
        """For a relaxation of the costs. Unsatisfiable cores find few changes soon, except among times."""
        seed = next(self._seeds)
        parameters = LIGHT_PREPARATION | (_BY_CORES if by_cores else {})

        def work(sink: Sink) -> Ending:
            search = CpSatSearch(self._model, sink, self._monitor.budget.remaining(), seed, 1, **parameters)
            ending = search.run(1)
            return Ending.FINISHED if search.has_solution else ending  # its optimum is only a bound

        return self._race.add(Subsolver(name="cp_sat", work=work, weight=weight, stops_on_request=False))

    def repair(self, weight: float, level: int, change_weight: int) -> Subsolver:
        work = self._forwarded(partial(repair, self._model, level, change_weight), self._monitor.budget.deadline)
        return self._race.add(Subsolver(name="repair", work=work, weight=weight))

    def lns(self, weight: float, bonus: float) -> Subsolver:
        work = partial(improve, self._model, self._race.incumbent, next(self._seeds))
        return self._race.add(
            Subsolver(name="lns", work=work, weight=weight, bonus=bonus, needs_solution=True, stops_on_request=False)
        )

    def _forwarded(
        self,
        engine: Callable[[Monitor], Ending],
        deadline: float,
        shares_incumbent: bool = False,
        knows_bound: bool = False,
    ) -> Callable[[Sink], Ending]:
        seed = next(self._seeds)

        def work(sink: Sink) -> Ending:
            def poll() -> bool:
                if shares_incumbent and (best := self._race.incumbent.read_if_new()) is not None:
                    monitor.offer(best)
                return self._race.workers.is_stopping()

            monitor = Monitor(self._model, self._monitor.budget.cancelled_by(None), self._wanted, self._wanted, seed)
            monitor.budget.deadline = deadline
            if knows_bound:  # a priority that is settled then takes none of annealing's time
                monitor.bound = self._monitor.bound
            return Forwarder(monitor, sink).run(engine, poll)

        return work

    def _from_best(self) -> Model:
        best = self._monitor.best()
        return self._model if best is None else self._model.replace(start={v: best.get(v) for v in range(best.size)})


def _without_costs(model: Model) -> Model:
    """A soft instance keeps its condition, which says where its cost is defined."""
    given, hard = model.instances, Instances(model.instances.sources)
    for source, binding, condition in zip(
        given.source.to_list(), given.bindings, given.condition.to_list(), strict=True
    ):
        hard.add(source, binding, condition, NO_NODE, 0, 0)
    return model.replace(instances=hard, is_optimisation=False, priorities=[0], scales=[1])
