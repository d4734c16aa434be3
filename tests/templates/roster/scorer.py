"""Scores a roster straight from the manual's words, by plain counting. It shares no code with the template."""

from collections import Counter
from dataclasses import dataclass, field
from datetime import date
from fractions import Fraction
from itertools import combinations, groupby, product
from math import floor

from tests.templates.roster.expanded import DAY, Calendar, closeness, dates, exact, hours_of

_SHORTFALLS = {"cover": {"weight": 1, "priority": 1}, "ideal": {"weight": 1}}


@dataclass
class Score:
    broken: set = field(default_factory=set)  # the names of hard rules
    costs: Counter = field(default_factory=Counter)  # by name
    levels: Counter = field(default_factory=Counter)  # by priority
    targets: dict = field(default_factory=dict)  # by rule's name and person: the actual figure and the target


def score(data, solution):
    roster, result = _Roster(data, solution["works"]), Score()
    result.broken = set(roster.broken_fields())
    for rule in roster.in_force(data.get("rules", [])):
        name, amount = rule.get("name", rule["rule"]), roster.amount(rule)
        if rule.get("weight") is not None:
            result.costs[name] += amount * exact(rule["weight"])
            result.levels[rule.get("priority", 0)] += amount * exact(rule["weight"])
        elif amount:
            result.broken.add(name)
    result.targets = roster.targets
    return result


def _matches(record, words):
    return words == "all" or record.get("id") in words or any(tag in words for tag in record.get("tags", []))


def _select(records, rule, key):
    taken_out = rule.get("except", {}).get(key, [])
    return [each for each in records if _matches(each, rule.get(key, "all")) and not _matches(each, taken_out)]


def _short(figure, rule):
    return max(0, exact(rule.get("min", 0)) - figure)


def _over(figure, rule):
    return max(0, figure - exact(rule["max"])) if "max" in rule else 0


def _too_close(planned, past, hours):
    pairs = [*combinations(planned, 2), *((a, b) for a in planned for b in past)]
    return sum(max(b["start"] - a["end"], a["start"] - b["end"]) < hours for a, b in pairs)


def _longest_rest(ways, start, end):
    ends = [each for each in (start, *(way["end"] for way in ways)) if start <= each <= end]
    return max(0, *(min([end, *(way["start"] for way in ways if way["end"] > each)]) - each for each in ends))


def _hundredths(number):
    return Fraction(floor(100 * number + Fraction(1, 2)), 100)


def _overlap(way, start, end):
    return max(0, min(way["end"], end) - max(way["start"], start))


def _at_work(way, start, end):
    return _overlap(way, start, end) - sum(_overlap({"start": a, "end": b}, start, end) for a, b in way["breaks"])


def _is_same(one, other):
    return all(one.get(key) == other.get(key) for key in (("type", "day") if "type" in one else ("id",)))


def _is_qualified(person, record):
    return set(record.get("needs", [])) <= set(person.get("tags", []))


class _Roster(Calendar):
    def __init__(self, data, works):
        super().__init__(data)
        self.people = [each if isinstance(each, dict) else {"id": each} for each in data["people"]]
        rows = [self.timed(row) for row in data.get("history", []) if row["person"] is not None]
        self.history = list({(row["person"], row["start"], row["end"]): row for row in rows}.values())
        self.rules, self.works, self.targets = data.get("rules", []), works, {}

    def worked(self, person, shifts):
        """Each with the times that the solution gives it."""
        values = self.works[str(person["id"])]
        return [shift["ways"][value] for shift in shifts if (value := values[str(shift["id"])])]

    def in_force(self, rules):
        defaults = {kind: self.default(kind, rules) for kind in _SHORTFALLS}
        has_default = any("steps" in each or each.get("min", 1) for each in defaults["cover"]["demands"])
        heaviest = max((rule.get("weight") or 0 for rule in rules if not rule.get("priority")), default=0)
        yield from defaults.values()
        for rule in rules:
            if rule["rule"] == "cover" and has_default and rule.get("weight", 0) > 1:
                yield {"priority": 1} | rule
            elif rule["rule"] == "fair" and "weight" not in rule and self.inherited(rule) > rule.get("max", 0):
                yield from (rule | {"max": self.inherited(rule)}, rule | {"weight": heaviest + 1})
            else:
                yield rule

    def default(self, kind, rules):
        claims = [rule | {"except": {}} if rule.get("weight") else rule for rule in rules if rule["rule"] == kind]
        taken = [each["id"] for rule in claims for each in self.demands(rule)]
        left = [each for each in self.demands({}) if each["id"] not in taken]
        return {"rule": kind, "demands": left} | _SHORTFALLS[kind]

    def demands(self, rule):
        shifts = _select(self.shifts, rule, "shifts") if "shifts" in rule or "curves" not in rule else []
        return shifts + (_select(self.curves, rule, "curves") if "curves" in rule or "shifts" not in rule else [])

    def inherited(self, rule):
        return self._fair(rule | {"max": 0}, _select(self.people, rule, "people"), [])

    def absences(self, person):
        leave = [[date.fromisoformat(each[key]) for key in ("from", "to")] for each in person.get("leave", [])]
        times = [[self.time(end) for end in ends] for ends in person.get("unavailable", [])]
        return times + [[self.wall(first, 0), self.wall(last, 24)] for first, last in leave]

    def is_away(self, person, way):
        return any(_overlap(way, *absence) for absence in self.absences(person))

    def can(self, person, shift):
        return _is_qualified(person, shift) and not all(self.is_away(person, way) for way in shift["ways"].values())

    def broken_fields(self):
        for shift in self.shifts:
            staff = [(person, way) for person in self.people for way in self.worked(person, [shift])]
            if len(staff) > shift.get("max", shift.get("ideal", shift.get("min", 1))):
                yield "max"
            if not all(_is_qualified(person, shift) for person, _ in staff):
                yield "needs"
            if any(self.is_away(person, way) for person, way in staff):
                yield "unavailable"
        if self.amount({"rule": "rest", "hours": 0}):
            yield "overlap"

    def amount(self, rule):
        kind, people, shifts = rule["rule"], _select(self.people, rule, "people"), _select(self.shifts, rule, "shifts")
        if kind in _SHORTFALLS:
            return sum(self.shortfalls(kind, rule["demands"] if "demands" in rule else self.demands(rule)))
        if kind in ("mix", "avoid", "want", "with", "apart", "fair", "balance", "cost"):
            return getattr(self, f"_{kind}")(rule, people, shifts)
        amount = 0
        for person in people:
            past = self.past(rule, person)
            own_days = [shift["day"] for shift in self.history if shift["person"] == person["id"]]
            self.person, self.known_from = person, min([self.first, *own_days])
            self.has_history = min(own_days, default=date.max) <= self.first
            if kind in ("work_run", "whole_weekends"):
                self.possible = {shift["day"] for shift in past + [each for each in shifts if self.can(person, each)]}
            amount += getattr(self, f"_{kind}")(rule, self.worked(person, shifts), past)
        return amount

    def past(self, rule, person):
        return _select([row for row in self.history if row["person"] == person["id"]], rule, "shifts")

    def shortfalls(self, kind, demands):
        for each in demands:
            people = [person for person in self.people if "steps" not in each or _is_qualified(person, each)]
            if "steps" in each:
                ways = [way for person in people for way in self.worked(person, self.shifts) + self.past({}, person)]
                counts = [(sum(_at_work(way, a, b) == b - a for way in ways), *aims) for a, b, *aims in each["steps"]]
            else:
                staffed = sum(len(self.worked(person, [each])) for person in people)
                counts = [(staffed, each.get("min", 1), each.get("ideal", 0))]
            for count, least, ideal in counts:
                yield max(0, (least if kind == "cover" else ideal * (ideal > least)) - count)

    def _mix(self, rule, people, shifts):
        staffed = [sum(len(self.worked(person, [shift])) for person in people) for shift in shifts]
        return sum(_short(count, rule) + _over(count, rule) for count in staffed)

    def is_requested(self, rule, way):
        is_during = "during" not in rule or _overlap(way, *map(self.time, rule["during"]))
        return bool(is_during and closeness(rule.get("days"), way["day"]))

    def _avoid(self, rule, people, shifts):
        return sum(self.is_requested(rule, way) for person in people for way in self.worked(person, shifts))

    def _want(self, rule, people, shifts):
        wanted = [shift for shift in shifts if any(self.is_requested(rule, way) for way in shift["ways"].values())]
        if rule.get("any"):
            return sum(not self._avoid(rule, [person], wanted) for person in people) if wanted else 0
        return len(people) * len(wanted) - self._avoid(rule, people, wanted)

    def _with(self, rule, people, shifts):
        def has_company(person, way):
            others = [each for each in self.people if _matches(each, rule["beside"]) and each is not person]
            theirs = [each for other in others for each in self.worked(other, self.shifts) if _is_same(way, each)]
            return any(each["start"] <= way["start"] and way["end"] <= each["end"] for each in theirs)

        return sum(not has_company(person, way) for person in people for way in self.worked(person, shifts))

    def _apart(self, rule, people, shifts):
        ways = [way for person in people for way in self.worked(person, shifts) if len(people) > 1]
        return sum(
            any(_is_same(way, other) and _overlap(other, way["start"], way["end"]) for other in ways[:n])
            for n, way in enumerate(ways)
        )

    def total(self, rule, ways):
        if rule.get("of") == "weekends":
            return len({way["day"].isocalendar()[:2] for way in ways if way["day"].weekday() >= 5})
        return sum(way["hours"] if rule.get("of", "hours") == "hours" else 1 for way in ways)

    def _fair(self, rule, people, shifts):
        totals = [self.total(rule, self.worked(person, shifts) + self.past(rule, person)) for person in people]
        loads = [floor(total / exact(each.get("share", 1))) for total, each in zip(totals, people, strict=True)]
        return max(0, max(loads, default=0) - min(loads, default=0) - rule.get("max", 0))

    def _balance(self, rule, people, shifts):
        def counts(day):
            return rule.get("of") != "weekends" or day.weekday() >= 5

        allowed = {each["id"]: [s for s in shifts if counts(s["day"]) and self.may(each, s)] for each in people}
        people = [person for person in people if allowed[person["id"]]]
        pasts = [[row for row in self.past(rule, person) if counts(row["day"])] for person in people]
        known = [row["day"] for past in pasts for row in past] or [self.first]
        before = [day for day in dates(min(known), max(self.first - DAY, *known)) if counts(day)]
        then = [self.total(rule, past) for past in pasts]
        now = [self.total(rule, past + self.worked(each, shifts)) for each, past in zip(people, pasts, strict=True)]
        days_then = [sum(not self.is_gone(person, day) for day in before) for person in people]
        days_now = [len({s["day"] for s in allowed[each["id"]] if self.can_start(each, s)}) for each in people]
        targets = [0] * len(people)
        for total, days in ((sum(then), days_then), (sum(now) - sum(then), days_now)):
            weights = [exact(person.get("share", 1)) * count for person, count in zip(people, days, strict=True)]
            parts = [_hundredths(total * weight / (sum(weights) or 1)) for weight in weights]
            targets = [target + part for target, part in zip(targets, parts, strict=True)]
        figures = list(zip(now, targets, strict=True))
        self.targets |= {(rule.get("name", "balance"), p["id"]): each for p, each in zip(people, figures, strict=True)}
        return sum(max(0, abs(actual - target) - exact(rule.get("max", 0))) ** 2 for actual, target in figures)

    def may(self, person, shift):
        bans = [rule for rule in self.rules if rule["rule"] == "avoid" and "weight" not in rule]
        bans = [rule for rule in bans if _select([person], rule, "people") and _select([shift], rule, "shifts")]
        is_banned = any(all(self.is_requested(rule, way) for way in shift["ways"].values()) for rule in bans)
        return _is_qualified(person, shift) and not is_banned

    def can_start(self, person, shift):
        absences = self.absences(person)
        return any(not any(a <= way["start"] < b for a, b in absences) for way in shift["ways"].values())

    def is_gone(self, person, day):
        reach = self.wall(day, 0)
        for start, end in sorted(self.absences(person)):
            reach = max(reach, end) if start <= reach else reach
        return reach >= self.wall(day, 24)

    def _cost(self, rule, people, shifts):
        earners = [person for person in people if "wage" in person]
        total = sum(self.pay(rule, exact(each["wage"]), way) for each in earners for way in self.worked(each, shifts))
        return max(0, total - exact(rule.get("max", 0)))

    def pay(self, rule, wage, way):
        rate, days = wage, dates(way["day"] - DAY, way["day"] + 3 * DAY)
        for premium, day in product(rule.get("premiums", []), days):
            if _matches(way, premium.get("shifts", "all")) and closeness(premium.get("days"), day):
                start, end = hours_of(premium.get("from", "00:00")), hours_of(premium.get("to", "24:00"))
                inside = _at_work(way, self.wall(day, start), self.wall(day, end + 24 * (end <= start)))
                extra = wage * (exact(premium.get("times", 1)) - 1) + exact(premium.get("plus", 0))
                rate += extra * inside / _at_work(way, way["start"], way["end"])
        return round(rate * way["hours"], 4)

    def _contract(self, rule, planned, past):
        if "contract" not in self.person:
            return 0
        actual = sum(way["hours"] for way in planned)
        for leave in self.person.get("leave", []):
            days = dates(date.fromisoformat(leave["from"]), date.fromisoformat(leave["to"]))
            actual += _hundredths(exact(leave.get("hours", 0)) * sum(day in self.days for day in days) / len(days))
        target = _hundredths(exact(self.person["contract"]) * len(self.days) / 7) - exact(self.person.get("balance", 0))
        self.targets[rule.get("name", "contract"), self.person["id"]] = actual, target
        return max(0, abs(actual - target) - exact(rule.get("tolerance", 0)))

    def _rest(self, rule, planned, past):
        hours = exact(rule["hours"])
        if "per" in rule:
            spans = [(self.wall(first, 0), self.wall(last, 24)) for first, last in self.spans(rule["per"])]
            return sum(_longest_rest(planned + past, *span) < hours <= _longest_rest(past, *span) for span in spans)
        if "after" not in rule and "before" not in rule:
            return _too_close(planned, past, hours)

        def pairs(ways):
            firsts, laters = ([w for w in ways if _matches(w, rule.get(key, "all"))] for key in ("after", "before"))
            return sum(a["start"] < b["start"] < a["end"] + hours for a in firsts for b in laters)

        return pairs(planned + past) - pairs(past)

    def spans(self, per):
        reach = {"week": 6, "day": 0}[per] * DAY if isinstance(per, str) else (per - 1) * DAY
        starts = dates(self.first - reach, self.last)
        return [(day, day + reach) for day in starts if per != "week" or day.weekday() == 0]

    def _not_after(self, rule, planned, past):
        def pairs(shifts):
            return sum(
                b["day"] - a["day"] == DAY and _matches(a, rule["first"]) and _matches(b, rule["then"])
                for a in shifts
                for b in shifts
            )

        return pairs(planned + past) - pairs(past)

    def _hours(self, rule, planned, past):
        if rule.get("per", "plan") == "plan":
            spans, past = [(self.first, self.last)], []
        else:
            spans = self.spans(rule["per"])
        amount = 0
        for first, last in spans:
            total, before = (
                sum(
                    shift["hours"] if rule["rule"] == "hours" else 1
                    for shift in shifts
                    if first <= shift["day"] <= last
                )
                for shifts in (planned + past, past)
            )
            amount += _over(total, rule) - _over(before, rule)
            amount += _short(total, rule) if self.first <= first and last <= self.last else 0
        return amount

    _shifts = _hours

    def runs(self, shifts, of_work):
        """Of one person, in the days that are known."""
        worked = {shift["day"] for shift in shifts}
        days = dates(self.known_from, self.last)
        return [list(run) for works, run in groupby(days, worked.__contains__) if works == of_work]

    def _work_run(self, rule, planned, past):
        past_days = {shift["day"] for shift in past}
        amount = -sum(_over(len(run), rule) for run in self.runs(past, True))
        for run in self.runs(planned + past, True):
            is_whole = (self.has_history or run[0] > self.first) and self.first <= run[-1] + DAY <= self.last
            is_stopped = not past_days.isdisjoint(run) and run[-1] + DAY not in self.possible
            amount += _over(len(run), rule) + (_short(len(run), rule) if is_whole and not is_stopped else 0)
        return amount

    def _off_run(self, rule, planned, past):
        past_days, amount = {shift["day"] for shift in past}, 0
        for run in self.runs(planned + past, False):
            is_whole = run[0] > self.known_from and run[-1] < self.last
            amount += _over(len(run), rule) - _over(sum(day < self.first for day in run), rule)
            amount += _short(len(run), rule) if is_whole and not past_days >= {run[0] - DAY, run[-1] + DAY} else 0
        return amount

    def weekends(self, shifts):
        """The days worked of each weekend that has a day in the plan, by its Saturday."""
        days = {shift["day"] for shift in shifts if shift["day"].weekday() >= 5}
        saturdays = (day - (day.weekday() - 5) * DAY for day in days)
        return Counter(saturday for saturday in saturdays if saturday + DAY >= self.first)

    def _weekends(self, rule, planned, past):
        if "per" not in rule:
            return _over(len(self.weekends(planned + past)), rule) - _over(len(self.weekends(past)), rule)
        sundays = {day + (6 - day.weekday()) * DAY for day in self.days if day.weekday() >= 5}

        def excess(ways, sunday):
            inside = [way for way in ways if sunday - 7 * rule["per"] * DAY < way["day"] <= sunday]
            return _over(self.total({"of": "weekends"}, inside), rule)

        return sum(excess(planned + past, sunday) - excess(past, sunday) for sunday in sundays)

    def _whole_weekends(self, rule, planned, past):
        return sum(
            count == 1
            and self.known_from <= saturday < self.last
            and (saturday not in self.weekends(past) or self.possible >= {saturday, saturday + DAY})
            for saturday, count in self.weekends(planned + past).items()
        )
