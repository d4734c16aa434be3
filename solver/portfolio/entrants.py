"""Each engine as an entrant in a race."""

from functools import partial
from itertools import count
from math import inf, isfinite

from solver.engines.cp_sat.search import Search
from solver.engines.forks import Sink
from solver.engines.monitor import Monitor
from solver.engines.solver import Ending
from solver.model.instances import Instances
from solver.model.model import Model
from solver.model.operators import NO_NODE
from solver.portfolio.engines import run_engine
from solver.portfolio.lns.search import improve
from solver.portfolio.race import Entrant, Race
from solver.portfolio.relay import Relay

_NEVER = 1e12  # a stall limit that only tells annealing that the end may come at any time


class Entrants:
    """Enters engines in a race, each with a seed of its own. Their work begins at their first turn."""

    def __init__(self, model: Model, race: Race) -> None:
        self._model, self._race, self._monitor = model, race, race.monitor
        self._wanted = race.monitor.pool.wanted or 1
        self._seeds = count(race.monitor.seed, 1_000_003)

    def local_search(self, name: str, weight: float, seconds: float = inf, from_best: bool = False) -> Entrant:
        """By default it begins where the request does, so that annealing is free to leave the others' valley."""
        seed, budget = next(self._seeds), self._monitor.budget
        end = budget.elapsed() + seconds

        def work(sink: Sink) -> Ending:
            left = min(end - budget.elapsed(), budget.remaining())
            relay = Relay(self._model, sink, left, self._wanted, seed, self._race.bulletin.is_closed)
            if isfinite(self._monitor.stall_limit) and left > self._monitor.stall_limit:
                relay.monitor.stall_limit = _NEVER
            if self._monitor.bound is not None:  # a priority that is settled then takes none of its time
                relay.monitor.offer_bound(self._monitor.bound)
            return relay.run(partial(run_engine, name, self._from_best() if from_best else self._model))

        return self._race.enter(Entrant(name=name, work=work, weight=weight, hands_in=True))

    def backtracking(self, weight: float, bonus: float = 0) -> Entrant:
        seed, bulletin = next(self._seeds), self._race.bulletin

        def work(sink: Sink) -> Ending:
            def take_news() -> bool:
                if self._wanted == 1 and (best := bulletin.news()) is not None:
                    relay.monitor.offer(best)
                return bulletin.is_closed()

            relay = Relay(self._model, sink, inf, self._wanted, seed, take_news)
            return relay.run(partial(run_engine, "backtracking", self._from_best()))

        return self._race.enter(Entrant(name="backtracking", work=work, weight=weight, bonus=bonus))

    def tree_decomposition(self, weight: float, seconds: float) -> Entrant:
        def work(sink: Sink) -> Ending:
            relay = Relay(self._model, sink, seconds, self._wanted, self._monitor.seed, self._race.bulletin.is_closed)
            return relay.run(partial(run_engine, "tree_decomposition", self._model))

        return self._race.enter(Entrant(name="tree_decomposition", work=work, weight=weight))

    def cp_sat(self, weight: float, bonus: float = 0, workers: int = 1, from_best: bool = False) -> Entrant:
        seed = next(self._seeds)

        def work(sink: Sink) -> Ending:
            model = self._from_best() if from_best else self._model
            return Search(model, sink, self._monitor.budget.remaining(), seed, workers).run(self._wanted)

        return self._race.enter(Entrant(name="cp_sat", work=work, weight=weight, bonus=bonus, cores=workers))

    def cp_sat_without_costs(self, weight: float, workers: int) -> Entrant:
        seed = next(self._seeds)

        def search(monitor: Monitor) -> Ending:
            ending = Search(monitor.model, monitor, monitor.budget.remaining(), seed, workers).run(1)
            return ending if monitor.best() is None else Ending.FINISHED  # a solution proves nothing about costs

        def work(sink: Sink) -> Ending:
            seconds, is_closed = self._monitor.budget.remaining(), self._race.bulletin.is_closed
            return Relay(_without_costs(self._model), sink, seconds, 1, seed, is_closed).run(search)

        return self._race.enter(Entrant(name="cp_sat", work=work, weight=weight, cores=workers))

    def lns(self, weight: float, bonus: float) -> Entrant:
        work = partial(improve, self._model, self._race.bulletin, next(self._seeds))
        return self._race.enter(Entrant(name="lns", work=work, weight=weight, bonus=bonus, needs_solution=True))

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
