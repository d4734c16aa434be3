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

_Barred = dict[Shift, set[tuple[timedelta, timedelta]]]  # starts and ends, as an `Option` has them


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
        holds=f"sum(not any({roster.counts} for shift in rest) for rest in {rests_in}) >= 1",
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
    """For each, the shifts that would break it. One that bars all that its neighbour bars is left out."""
    length = rule.settings["hours"]
    times = {shift: {(way.start, way.end) for way in shift.ways()} for shift in shifts}
    ends = {shift.start + end for shift in shifts for _, end in times[shift]}
    starts = sorted(each for each in {span.start, *ends, *(past.end for past in history)} if each + length <= span.end)
    roster.reserve(len(starts) * sum(map(len, times.values())) // 8, rule.pointer)
    kept: list[tuple[Interval, _Barred]] = []
    for start in starts:
        rest = Interval(start, start + length)
        if length and not any(past.start < rest.end and start < past.end for past in history):
            barred = _barred_by(rest, times)
            while kept and _is_within(barred, kept[-1][1]):
                kept.pop()
            if not kept or not _is_within(kept[-1][1], barred):
                kept.append((rest, barred))
    return [
        [{"id": shift.id, "table": None} for shift in barred if barred[shift] == times[shift]]
        + roster.parts_during((shift for shift in barred if barred[shift] != times[shift]), rest)
        for rest, barred in kept
    ]


def _barred_by(rest: Interval, times: _Barred) -> _Barred:
    barred = {}
    for shift, ways in times.items():
        if shift.start < rest.end and rest.start < shift.end:
            start, end = rest.start - shift.start, rest.end - shift.start
            barred[shift] = {way for way in ways if way[0] < end and start < way[1]}
    return {shift: ways for shift, ways in barred.items() if ways}


def _is_within(one: _Barred, other: _Barred) -> bool:
    return all(shift in other and ways <= other[shift] for shift, ways in one.items())
