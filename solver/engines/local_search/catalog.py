"""The registry entries of the local searches, and their settings."""

from dataclasses import dataclass
from typing import Literal

from solver.engines.solver import Solver
from solver.settings import setting

_MOST_STEPS = 2**53
_MOST_MEMBERS = 1000
_RESTART_AFTER = "Steps after which the search begins afresh. By default it never does."


@dataclass(frozen=True, kw_only=True)
class LocalSettings:
    max_steps: int | None = setting(
        None, "Steps after which each thread stops. With it, a seed gives one result.", minimum=0, maximum=_MOST_STEPS
    )


@dataclass(frozen=True, kw_only=True)
class MinConflictsSettings(LocalSettings):
    initial: Literal["greedy", "random"] = setting("greedy", "How the variables that `start` leaves out begin.")
    walk_probability: float = setting(0.002, "The share of steps that take a random value.", minimum=0, maximum=1)
    restart_after: int | None = setting(None, _RESTART_AFTER, minimum=1, maximum=_MOST_STEPS)


@dataclass(frozen=True, kw_only=True)
class GreedyDescentSettings(LocalSettings):
    select: Literal["best_pair", "most_conflicted", "any_conflicted", "random_variable", "random_move"] = setting(
        "best_pair", "How a step picks its variable and value."
    )
    initial: Literal["greedy", "random"] = setting("greedy", "How the variables that `start` leaves out begin.")
    walk_probability: float = setting(0.02, "The share of steps that take a random value.", minimum=0, maximum=1)
    restart_after: int | None = setting(None, _RESTART_AFTER, minimum=1, maximum=_MOST_STEPS)
    population: int = setting(1, "How many independent searches take turns.", minimum=1, maximum=_MOST_MEMBERS)


@dataclass(frozen=True, kw_only=True)
class AnnealingSettings(LocalSettings):
    start_temperature: float | None = setting(
        None, "In units of cost. By default, set from the costs of sampled moves.", minimum=1e-15, maximum=1e18
    )
    end_temperature: float | None = setting(
        None,
        "In units of cost. By default, a share of the smallest cost of a sampled move.",
        minimum=1e-15,
        maximum=1e18,
    )
    cooling: Literal["geometric", "linear"] = setting("geometric", "How the temperature falls from start to end.")
    longest_cooling: float | None = setting(
        None, "Seconds. With it, coolings follow one another, and grow fourfold up to this length.", above=0
    )


@dataclass(frozen=True, kw_only=True)
class TabuSettings(LocalSettings):
    tenure: int | None = setting(
        None,
        "Steps for which a variable may not return to a value. By default it varies with the conflicts.",
        minimum=0,
        maximum=1_000_000,
    )
    aspiration: bool = setting(True, "Whether a tabu move is allowed when it leads to the best assignment yet.")


@dataclass(frozen=True, kw_only=True)
class BeamSettings(LocalSettings):
    width: int = setting(8, "How many assignments are kept.", minimum=1, maximum=_MOST_MEMBERS)
    stochastic: bool = setting(False, "Whether successors are drawn, the better more often, or the best are kept.")


@dataclass(frozen=True, kw_only=True)
class GeneticSettings(LocalSettings):
    population: int = setting(20, "How many assignments breed.", minimum=2, maximum=_MOST_MEMBERS)
    crossover: Literal["two_point", "one_point", "uniform"] = setting("two_point", "How a child mixes its parents.")
    mutation: float | None = setting(
        None, "The chance that a child's variable is drawn afresh. By default, one in a child.", minimum=0, maximum=1
    )
    repair_steps: int = setting(
        200, "Steps of min-conflicts that each child takes before it is judged.", minimum=0, maximum=1_000_000
    )


def _solver(name: str, summary: str, settings: type[LocalSettings]) -> Solver:
    entry = "solver.engines.local_search.engine:run"
    return Solver(name=name, summary=summary, entry=entry, kind="local", settings=settings, decomposes=False)


SOLVERS = [
    _solver(
        "min_conflicts",
        "Gives a variable in conflict its best value. For huge satisfaction problems.",
        MinConflictsSettings,
    ),
    _solver(
        "greedy_descent", "Takes moves that make nothing worse, with random walk and restarts.", GreedyDescentSettings
    ),
    _solver(
        "annealing", "Simulated annealing on moves found from the model. For timetables and rosters.", AnnealingSettings
    ),
    _solver("tabu", "Takes the best move that does not undo a recent one. For colouring.", TabuSettings),
    _solver("beam", "Keeps the best successors of several assignments at once.", BeamSettings),
    _solver("genetic", "Breeds a population of assignments by crossover and mutation.", GeneticSettings),
]
