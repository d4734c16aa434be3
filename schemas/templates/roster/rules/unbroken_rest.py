"""`rest` with `per`: one unbroken rest in each span.

If a span has such a rest, it has one that begins as the span does or as a shift ends. So only those are tried.
"""

from collections import defaultdict
from datetime import date, timedelta

from schemas.templates.builder import Json
from schemas.templates.roster.builder import RosterBuilder
from schemas.templates.roster.records import Person, Scope, Shift
from schemas.templates.roster.spans import Spans
from schemas.templates.roster.times import NO_TIME, Interval, spoken
from schemas.templates.roster.worked import Worked
from schemas.templates.rules import Rule


def write_unbroken_rest(roster: RosterBuilder, rule: Rule, scope: Scope) -> None:
    spans, length, selected = Spans(roster.plan, rule), rule.settings["hours"], set(scope.shifts)
    choices: list[list[list[Json]]] = []
    table: dict[Person, list[Json]] = {person: [] for person in scope.people}
    for span in spans.spans:
        whole = roster.plan.timeline.days(span.first, span.last)
        shifts = [shift for shift in roster.plan.overlapping(*whole) if shift in selected]
        history: dict[Person, list[Interval]] = defaultdict(list)
        for past in scope.history:
            if past.start < whole.end and whole.start < past.end:
                history[past.person].append(Interval(past.start, past.end))
        numbers: dict[tuple[Interval, ...], int] = {}
        for person in scope.people:
            if (past_times := tuple(history[person])) not in numbers:
                numbers[past_times] = len(choices)
                choices.append(_possible_rests(roster, rule, whole, shifts, past_times))
            rests = choices[numbers[past_times]]
            if rests and all(rests):  # else history alone leaves none, or no shift could break one
                roster.reserve(sum(map(len, rests)), rule.pointer)
                table[person].append({"id": str(span.first), "rests": numbers[past_times]})
    name, people = spans.span_name(), [{"id": person.id, "spans": own} for person, own in table.items()]
    rests_in = f"{roster.builder.store('possible_rests', choices)}[{name}.rests]"
    roster.builder.measure(
        rule,
        holds=f"any(not any({roster.counts} for shift in rest) for rest in {rests_in})",
        for_=f"person in {roster.builder.store('rest_spans', people)} for {name} in person.spans",
        message=f"{{person}} has no unbroken rest of {spoken(length)} {spans.where()}",
    )


def longest_rest(worked: Worked, rule: Rule, scope: Scope, person: Person, at: Json) -> tuple[timedelta, str]:
    spans = Spans(worked.plan, rule)
    first = date.fromisoformat(at[spans.span_name()])
    free_since, end = worked.plan.timeline.days(first, first + (spans.spans[0].last - spans.spans[0].first))
    longest = NO_TIME
    for period in worked.with_history(person, scope):
        longest, free_since = max(longest, min(period.start, end) - free_since), max(free_since, period.end)
    return max(longest, end - free_since), f"{{person}} rests at most {{actual}} unbroken hour(s) {spans.where()}"


def _possible_rests(
    roster: RosterBuilder, rule: Rule, span: Interval, shifts: list[Shift], history: tuple[Interval, ...]
) -> list[list[Json]]:
    """For each, the shifts that would break it. One that has all those of the one before it is left out."""
    length = rule.settings["hours"]
    ends = {shift.start + end for shift in shifts for end in {way.end for way in shift.ways()}}
    starts = sorted(each for each in {span.start, *ends, *(past.end for past in history)} if each + length <= span.end)
    roster.reserve(len(starts) * len(shifts), rule.pointer)
    rests: list[list[Json]] = []
    for start in starts:
        rest = Interval(start, start + length)
        if length and not any(past.start < rest.end and start < past.end for past in history):
            near = (shift for shift in shifts if shift.start < rest.end and start < shift.end)
            parts = [{"id": part["id"], "table": part["table"]} for part in roster.parts_during(near, rest)]
            if not rests or not all(part in parts for part in rests[-1]):
                rests.append(parts)
    return rests
