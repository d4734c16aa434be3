"""Rules on the shape of a diary's days: runs, gaps, late starts, spans, and what begins or ends a day."""

from dataclasses import replace
from itertools import pairwise
from typing import Any, ClassVar

from marshmallow import ValidationError

from schemas.fields import Flag, about
from schemas.templates.builder import Figure
from schemas.templates.rules import Rule
from schemas.templates.spellings import spelling_key
from schemas.templates.timetable.diaries import Diaries, Diary
from schemas.templates.timetable.fields import Count
from schemas.templates.timetable.occupancy import IS_BUSY
from schemas.templates.timetable.phrases import LENGTH, MEETING, TIME, beyond, counted, each_meeting
from schemas.templates.timetable.records import Lesson
from schemas.templates.timetable.rules.limits import Ceiling, Limit, Per
from schemas.templates.timetable.rules.rule import OnDiaries, TimetableRule, Unit
from schemas.templates.timetable.shared_model import SharedModel


class Run(OnDiaries):
    """Periods past the most in each stretch with no free period or break."""

    kind = "run"
    max = Count("The longest stretch.", required=True)
    unit = Unit('What is counted in a row: "period", which is the default, "day" or a tag of windows.')
    flat = Flag(**about("Each stretch that is too long costs the weight once."))

    @classmethod
    def write(cls, rule: Rule, model: SharedModel) -> None:
        diaries, most = Diaries(rule, model), rule.settings["max"]
        excess = f"n > {most}" if rule.settings.get("flat") else f"max(0, n - {most})"
        if (unit := spelling_key(rule.settings.get("unit", "period"))) == "period":
            runs = f"for n in runs({diaries.busy}[now] for now in stretch)"
            amount = f"sum(sum({excess} {runs}) for stretch in day.stretches)"
            holds = f"all(all(n <= {most} {runs}) for stretch in day.stretches)"
            longest = f"max(max((n {runs}), default=0) for stretch in day.stretches)"
            if model.week.periods < 2 * most + 2 and len(model.week.day_records()[0]["stretches"]) == 1:
                # A day has room for only one run that is too long, so its length costs no further nodes.
                longest = f"{most} + sum(max(0, n - {most}) for n in runs({diaries.busy}[now] for now in day.times))"
                holds = f"actual <= {most}"
                amount = f"actual > {most}" if rule.settings.get("flat") else f"actual - {most}"
            each, what = f"{diaries.loop} for day in days", "period(s) in a row on {day}"
        else:
            units = model.builder.store(
                "units", [model.week.listed(times) for _, times in model.school.units_for(rule)]
            )
            runs = f"for n in runs(any({diaries.busy}[now] for now in unit) for unit in {units})"
            amount, holds = f"sum({excess} {runs})", f"all(n <= {most} {runs})"
            longest = f"max((n {runs}), default=0)"
            each, what = diaries.loop, f"{'day(s)' if unit == 'day' else 'window(s)'} with meetings in a row"
        message = f"{diaries.spoken} has more than {counted(most, what)}"
        figure = Figure(actual=longest, limit=most, message=f"{diaries.spoken} has {{actual}} {what}, {beyond(most)}")
        model.builder.measure(rule, amount=amount, holds=holds, for_=each, message=message, figure=figure)


class Gaps(Ceiling):
    """Free periods between a day's meetings. Closed and unavailable ones do not count."""

    kind = "gaps"
    per = Per("week")
    unit = Unit()
    from_first = Flag(**about("Free periods before the day's first meeting count too."))

    @classmethod
    def write(cls, rule: Rule, model: SharedModel) -> None:
        # With no gap allowed, the days add up to the week, and a message can name the day.
        if not any(rule.settings.get(key) for key in ("max", "unit", "flat")) and _is_weekly(rule):
            rule = replace(rule, settings=rule.settings | {"per": "day"})
        limit = Limit(rule, model, "week")
        count = f"sum({cls._in_unit(rule, model, limit.diaries)} for unit in {limit.span}.units)"
        most = rule.settings.get("max", 0)
        says = f"has more than {counted(most, 'gap(s)')}" if most else "has a gap"
        limit.write_most(count, "gap(s)", says)

    @staticmethod
    def _in_unit(rule: Rule, model: SharedModel, diaries: Diaries) -> str:
        busy, week, from_first = diaries.busy, model.week, rule.settings.get("from_first", False)
        flags = f"{'[True] + ' * from_first}[{busy}[now] for now in unit"
        if not any(week.closed | diary.unavailable for diary in diaries.all):
            return f"gaps({flags}])"
        excused = diaries.column("excused", lambda diary: week.listed(week.closed | diary.unavailable))
        if not (model.builder.request.get("waive") or model.builder.request.get("relax")):
            return f"gaps({flags} if now not in {excused}])"
        # A meeting may then be held in an excused period, where it bounds gaps as any other does.
        before = "" if from_first else f" and any({busy}[now] for now in unit[:k])"
        after = f" and any({busy}[now] for now in unit[k + 1 :])"
        return f"gaps({flags}]) - sum(not {busy}[off]{before}{after} for k, off in enumerate(unit) if off in {excused})"


class LateStarts(Ceiling):
    """The days whose first meeting leaves periods free before it. Closed and unavailable ones do not count."""

    kind = "late_starts"
    by = Count("A day counts if it starts at least so many periods late. 1 by default.", least=1)
    per = Per("week")
    unit = Unit()

    @classmethod
    def write(cls, rule: Rule, model: SharedModel) -> None:
        limit, week, by = Limit(rule, model, "week"), model.week, rule.settings.get("by", 1)

        def early_times(diary: Diary) -> list[str]:
            early = []
            for _, unit in limit.units:
                usable = week.listed(unit & ~week.closed & ~diary.unavailable)
                early += week.listed(unit if len(usable) < by else unit & (2 << week.slots[usable[by - 1]]) - 1)
            return early

        early, flags = limit.diaries.column("early_times", early_times), f"{limit.diaries.busy}[now] for now in unit"
        count = f"sum(any({flags}) and not any({flags} if now in {early}) for unit in {limit.span}.units)"
        limit.write(count, "late start(s)" if by == 1 else f"start(s) {by} or more periods late")


class Span(Ceiling):
    """The periods from the start of a day's first meeting to the end of its last."""

    kind = "span"
    max = Count("The longest.", required=True)
    per = Per("day")

    @classmethod
    def write(cls, rule: Rule, model: SharedModel) -> None:
        limit = Limit(rule, model, "day")
        flags = f"{limit.diaries.busy}[now] for now in {limit.span}.times"
        limit.write(f"sum({flags}) + gaps({flags})", "period(s) from first to last")


class Rest(OnDiaries):
    """Periods too few between one day's last meeting and the next day's first."""

    kind = "rest"
    min = Count("The free periods at the end of one day and the start of the next, together.", required=True)
    per = Per("week")
    cyclic = Flag(**about("The first day also follows the last."))

    @classmethod
    def write(cls, rule: Rule, model: SharedModel) -> None:
        diaries, week, least = Diaries(rule, model), model.week, rule.settings["min"]
        nights: dict[tuple[int, int], None] = {}
        for _, span in week.spans(rule.settings.get("per", "week"), f"{rule.pointer}/per"):
            days = [number for number, times in enumerate(week.by_day) if times & span]
            nights |= dict.fromkeys(pairwise(days + days[:1] if rule.settings.get("cyclic") else days))
        records = [
            {"id": week.days[day], "times": week.listed(week.by_day[day]), "eve": week.listed(week.by_day[eve])[::-1]}
            for eve, day in nights
        ]
        each_pair = f"for i, late in enumerate(day.eve[:{least}]) for j, early in enumerate(day.times[: {least} - i])"
        both = f"({diaries.busy}[late] and {diaries.busy}[early])"
        lack = f"max((({least} - i - j) * {both} {each_pair}), default=0)"
        measured = f"{diaries.spoken} rests {{actual}} period(s) before {{day}}, {{excess}} fewer than {{limit}}"
        model.builder.measure(
            rule,
            amount=f"{least} - actual",
            holds=f"not any({both} {each_pair})",
            for_=f"{diaries.loop} for day in {model.builder.store('nights', records)}",
            message=f"{diaries.spoken} rests fewer than {counted(least, 'period(s)')} before {{day}}",
            figure=Figure(actual=f"{least} - {lack}", limit=least, message=measured),
        )


class _AtTheEdge(TimetableRule):
    beyond: ClassVar[str]  # the times of the day beyond a meeting that starts `now`
    verb: ClassVar[str]

    @classmethod
    def check(cls, settings: dict[str, Any]) -> None:
        if ("teachers" in settings) == ("groups" in settings):
            raise ValidationError('Needs either "teachers" or "groups": a list of ids and tags, or "all".')

    @classmethod
    def write(cls, rule: Rule, model: SharedModel) -> None:
        role, people = model.school.people_for(rule)
        busy, selected = model.occupancy(IS_BUSY), set(model.school.lessons_for(rule, role))
        rows: dict[Lesson, dict[int, None]] = {}
        for person in people:
            if own := [lesson for lesson in person.lessons if lesson in selected]:
                row = busy.row_for(person.lessons)
                for lesson in own:
                    rows.setdefault(lesson, {})[row] = None
        if not rows:
            model.builder.selects_nothing(rule)
        records = [{"id": lesson.id, "rows": list(own)} for lesson, own in rows.items()]
        is_taught = f"any({busy.name}[row][other] for row in lesson.rows for other in {cls.beyond})"
        model.builder.measure(
            rule,
            holds=f"not any({TIME} == now and {is_taught} for now in times)",
            for_=each_meeting(model.builder.store(f"{rule.kind}_lessons", records)),
            message=f"{MEETING} does not {cls.verb} its {role.name}s' day",
        )


class BeginsDay(_AtTheEdge):
    """Meetings before which one of their teachers, or pupils, has another on that day."""

    kind, verb = "begins_day", "begin"
    beyond = "days[now.day_number].times[: now.period - 1]"


class EndsDay(_AtTheEdge):
    """Meetings after which one of their teachers, or pupils, has another on that day."""

    kind, verb = "ends_day", "end"
    beyond = f"days[now.day_number].times[now.period - 1 + {LENGTH} :]"


def _is_weekly(rule: Rule) -> bool:
    return spelling_key(rule.settings.get("per", "week")) == "week"
