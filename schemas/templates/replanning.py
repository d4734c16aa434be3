"""What a template provides for re-planning: when each decision takes effect, and what could take a row's place."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import dropwhile
from typing import Any, ClassVar

from marshmallow import ValidationError

from schemas.fields import quoted
from schemas.strict import StrictSchema
from schemas.templates.builder import Json, ProblemBuilder
from schemas.templates.record_index import R, RecordIndex
from schemas.templates.records import Id
from schemas.templates.spellings import spelling_key
from solver.errors import did_you_mean

Variable = tuple[Any, ...]  # its family, then its keys


@dataclass(frozen=True)
class Decision:
    """One variable of a plan."""

    variable: Variable
    value: Any
    activity: tuple[Id, ...]  # the shift, meeting or task that it is about
    begins: float | None  # when that does, on the template's clock; None if the plan leaves it out
    people: tuple[Id, ...] = ()  # those whom a change disturbs
    takers: tuple[Id, ...] = ()  # the other values that are people, who are disturbed if it changes to them


@dataclass(frozen=True)
class Candidate:
    """One way to place what is wanted. Of those whose labels begin with the same value, only the best is listed."""

    label: Json
    values: dict[Variable, Any]

    @property
    def edits(self) -> Json:
        return nested(self.values.items())


class GivenPlan:
    """Values shaped as a solution, laid over one another. What is misshapen is skipped, and reported by the solver."""

    def __init__(self, *layers: Any) -> None:
        self._layers = layers[::-1]
        self._respelt: dict[int, Json] = {}

    def under(self, edits: Json) -> "GivenPlan":
        return GivenPlan(*self._layers[::-1], edits)

    def as_of(self, *variable: Any) -> "GivenPlan":
        """Without the layers above the one that gives this variable its value."""
        return GivenPlan(
            *reversed(list(dropwhile(lambda layer: GivenPlan(layer).get(*variable) is None, self._layers)))
        )

    def has(self, *variable: Any) -> bool:
        return next(self._values(variable), ...) is not ...

    def get(self, *variable: Any) -> Any:
        """For a variable that cannot be null, so that a null means "not given"."""
        return next((value for value in self._values(variable) if value is not None), None)

    def get_nullable(self, *variable: Any) -> Any:
        return next(self._values(variable), None)

    def _values(self, variable: Variable) -> Iterator[Any]:
        for value in self._layers:
            for key in variable:
                value = self._member(value, str(key)) if isinstance(value, dict) else ...
            if value is not ... and not isinstance(value, dict | list):
                yield value

    def _member(self, values: Json, key: str) -> Any:
        if key in values:
            return values[key]
        if id(values) not in self._respelt:
            self._respelt[id(values)] = {spelling_key(each): value for each, value in values.items()}
        return self._respelt[id(values)].get(spelling_key(key), ...)


class Replanning(ABC):
    activity: ClassVar[tuple[str, ...]]  # the loop variables that name one, as the template's constraints have them
    activity_phrase: ClassVar[str]  # and how a message does
    axes: ClassVar[dict[str, tuple[str, ...]]]  # what each family's keys are, as words of `references`
    belongings: ClassVar[dict[str, str]] = {}  # lists whose items are removed with the record that this key names
    followers: ClassVar[tuple[str, ...]] = ()  # families that only move along with others, and cost nothing by default
    wanted: ClassVar[type[StrictSchema]]  # of a check's `candidates`

    @abstractmethod
    def read_time(self, value: Any) -> float:
        """`now`, or a time like it, on the template's clock. Raises ValidationError."""

    @abstractmethod
    def decisions(self, plan: GivenPlan) -> Iterator[Decision]:
        """Each variable of the problem that was written which has a value in the plan, or one that goes unsaid."""

    def unsaid(self, plan: GivenPlan) -> Iterable[tuple[Variable, Any]]:
        """The values that the plan lacks and that go without saying: a new person has no shift so far."""
        return ()

    @abstractmethod
    def hold_back(self, builder: ProblemBuilder, now: float, begun: list[Decision]) -> None:
        """States with `builder.state_past` that nothing else begins before now. Reports what can no longer stay."""

    @abstractmethod
    def candidates(self, wanted: Json, plan: GivenPlan, now: float | None) -> Iterator[Candidate]:
        """Takes what the schema `wanted` built. Raises ValidationError."""


def plan_in(request: Json) -> GivenPlan:
    """Whose past stays. A pin, or a check's edit, says what really happened."""
    return GivenPlan(*(request.get(key) for key in ("solution", "start", "pin", "set")))


def wanted_record(index: RecordIndex[R], wanted: Json, key: str) -> R:
    if wanted[key] not in index:
        advice = did_you_mean(str(wanted[key]), (str(record.id) for record in index))
        raise ValidationError({key: f'There is no {quoted(str(wanted[key]))} in "{index.key}".{advice}'})
    return index[wanted[key]]


def nested(values: Iterable[tuple[Variable, Any]]) -> Json:
    """Shaped as a solution."""
    plan: Json = {}
    for (*path, last), value in values:
        level = plan
        for key in path:
            level = level.setdefault(str(key), {})
        level[str(last)] = value
    return plan
