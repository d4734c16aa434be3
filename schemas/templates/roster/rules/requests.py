"""Rules on which shifts a person works: `avoid` and `want`."""

from dataclasses import dataclass

from schemas.fields import Flag, about
from schemas.templates.builder import Json
from schemas.templates.roster.builder import RosterBuilder
from schemas.templates.roster.plan import Plan
from schemas.templates.roster.records import Scope, Shift
from schemas.templates.roster.rules.kind import RosterRule
from schemas.templates.roster.times import DaysText, Interval, StartAndEnd
from schemas.templates.rules import Rule


@dataclass(frozen=True)
class _TimedScope(Scope):
    """A flexible shift counts only if the times that are chosen overlap `during`."""

    during: Interval | None = None


class _Request(RosterRule):
    reads_history, is_by_team = False, False

    during = StartAndEnd(**about("From a start up to an end: narrows the shifts to those that overlap it."))
    days = DaysText(**about('Narrows the shifts to those that start on these weekdays or dates: "Sat-Sun".'))

    @classmethod
    def select(cls, plan: Plan, rule: Rule) -> Scope:
        scope, during = super().select(plan, rule), None
        shifts = scope.shifts
        if "during" in rule.settings:
            during = plan.timeline.interval(rule.settings["during"], f"{rule.pointer}/during")
            shifts = tuple(filter(set(plan.overlapping(*during)).__contains__, shifts))
        if "days" in rule.settings:
            shifts = tuple(shift for shift in shifts if shift.day in rule.settings["days"])
        return _TimedScope(scope.people, shifts, (), during=during)

    @staticmethod
    def _parts(roster: RosterBuilder, scope: Scope, shifts: tuple[Shift, ...]) -> list[Json]:
        assert isinstance(scope, _TimedScope)
        return roster.parts_during(shifts, scope.during) if scope.during else roster.parts(shifts, "all", lambda _: 1)


class Avoid(_Request):
    """Shifts worked."""

    kind = "avoid"

    @classmethod
    def write(cls, roster: RosterBuilder, rule: Rule, scope: Scope) -> None:
        parts = roster.by_team("avoided", scope, lambda team: cls._parts(roster, scope, team.shifts))
        roster.builder.measure(
            rule,
            holds=f"not {roster.counts}",
            for_=f"person in {roster.people(scope)} for shift in {parts}",
            message="{person} works {shift}, which is to be avoided",
        )


class Want(_Request):
    """Shifts not worked."""

    kind = "want"

    any = Flag(**about("One of the selected shifts will do for each person."))

    @classmethod
    def write(cls, roster: RosterBuilder, rule: Rule, scope: Scope) -> None:
        parts = roster.builder.store("wanted", cls._parts(roster, scope, scope.shifts))
        is_worked = roster.counts if roster.pairs.is_dense else f"(person, shift) in works and {roster.counts}"
        loop = f"person in {roster.people(scope)}"
        if rule.settings.get("any"):
            holds, message = (
                f"any({is_worked} for shift in {parts})",
                "{person} works none of the shifts that are wanted",
            )
        else:
            holds, message = is_worked, "{person} does not work {shift}, which is wanted"
            loop += f" for shift in {parts}"
        roster.builder.measure(rule, holds=holds, for_=loop, message=message)


def barred_by(scope: Scope) -> list[Shift]:
    """The shifts of a hard `avoid` that there is no way left to work."""
    assert isinstance(scope, _TimedScope)
    if scope.during is None:
        return list(scope.shifts)
    start, end = scope.during
    return [s for s in scope.shifts if all(way.overlap(start - s.start, end - s.start) for way in s.options.values())]
