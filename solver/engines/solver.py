"""What an engine offers: an entry for the registry, and how its run ended."""

from dataclasses import dataclass
from enum import Enum, auto
from pkgutil import resolve_name
from typing import Any, Literal

from solver.engines.monitor import Monitor
from solver.model.model import Model
from solver.transform.decompose import decompose


class Ending(Enum):
    EXHAUSTED = auto()  # a proof: every solution that the monitor's cutoff admits has been offered or counted
    UNBOUNDED = auto()  # a proof that the objective has no limit
    FINISHED = auto()  # the method came to its end, and proves nothing
    STEP_LIMIT = auto()
    STOPPED = auto()  # the monitor said so


@dataclass(frozen=True)
class NoSettings:
    pass


@dataclass(frozen=True, kw_only=True)
class Solver:
    """`entry` is "module:function", imported on first use: `function(model, settings, monitor) -> Ending`.

    A solver that cannot take a model raises ProblemError at /solver, and names one that can. It may let
    OutOfTimeError escape in place of returning STOPPED.
    """

    name: str
    summary: str
    entry: str
    kind: Literal["complete", "consistency", "local", "continuous", "portfolio"]
    settings: type[Any] = NoSettings
    decomposes: bool = True  # if not, the engine gets the model whole, and calls `decompose` for what it lacks

    def run(self, model: Model, settings: Any, monitor: Monitor) -> Ending:
        monitor.solver = self.name
        model = decompose(model, monitor.budget) if self.decomposes else model
        ending: Ending = resolve_name(self.entry)(model, settings, monitor)
        return Ending.FINISHED if ending is Ending.EXHAUSTED and self.name in monitor.distrusted else ending
