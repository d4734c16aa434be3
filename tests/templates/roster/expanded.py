"""The scorer's reading of times, shift types and demand, straight from the manual's words."""

from datetime import date, datetime, time, timedelta
from fractions import Fraction
from itertools import pairwise, product
from zoneinfo import ZoneInfo

DAY = timedelta(days=1)
WEEKDAYS = ["Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"]


def exact(number):
    return Fraction(number).limit_denominator(100_000)


def dates(first, last):
    return [first + n * DAY for n in range((last - first).days + 1)]


def hours_of(clock):
    return int(clock[:2]) + Fraction(int(clock[3:]), 60)


def closeness(days, day):
    """3 if `days` has the date, 2 if it has its weekday, 1 if it is left out, and else 0."""
    if days is None:
        return 1
    words = days.split(", ") if isinstance(days, str) else days
    ranges = [(WEEKDAYS.index(word[:3]), WEEKDAYS.index(word[-3:])) for word in words if word[0].isalpha()]
    return 3 if str(day) in words else 2 * any((day.weekday() - a) % 7 <= (b - a) % 7 for a, b in ranges)


def _ends(value):
    return value if isinstance(value, list) else [value, value]


def _steps(low, high, step):
    return [low + n * step for n in range((high - low) // step + 1)]


class Calendar:
    """Times are hours since 1970. A shift's `ways` has its times by each value that a solution may give it."""

    def __init__(self, data):
        self.zone = ZoneInfo(data.get("zone", "UTC"))
        self.tags_of_type = {each["id"]: [each["id"], *each.get("tags", [])] for each in data.get("shift_types", [])}
        listed = [self.timed(shift) for shift in data.get("shifts", [])]
        self.first = date.fromisoformat(data["from"]) if "from" in data else min(shift["day"] for shift in listed)
        self.last = date.fromisoformat(data["to"]) if "to" in data else max(shift["day"] for shift in listed)
        self.days = dates(self.first, self.last)
        self.shifts = [shift | {"ways": {True: shift}, "is_fixed": True} for shift in listed]
        curves = [{"id": f"demand/{n}"} | each for n, each in enumerate(data.get("demand", [])) if "step" in each]
        self.curves = [curve | {"steps": list(self._steps_of(curve, curves))} for curve in curves]
        for kind, day in product(data.get("shift_types", []), self.days):
            self.shifts += self._made(kind, day, data)

    def moment(self, text):
        moment = datetime.fromisoformat(text)
        return moment if moment.tzinfo else moment.replace(tzinfo=self.zone)

    def time(self, text):
        return Fraction(int(self.moment(text).timestamp()), 3600)

    def wall(self, day, hours):
        return self.time((datetime.combine(day, time()) + timedelta(minutes=int(hours * 60))).isoformat())

    def local(self, hours):
        return datetime.fromtimestamp(int(hours * 3600), self.zone)

    def timed(self, shift):
        start, end = self.time(shift["start"]), self.time(shift["end"])
        times = {"start": start, "end": end, "day": self.local(start).date()}
        breaks = [[self.time(each) for each in ends] for ends in shift.get("breaks", [])]
        times["tags"] = shift.get("tags", []) + self.tags_of_type.get(shift.get("type"), [])
        return shift | times | {"hours": exact(shift.get("hours", end - start)), "breaks": breaks}

    def _made(self, kind, day, data):
        has_ranges = any(low != high for low, high in (_ends(kind["start"]), _ends(kind.get("hours"))))
        is_fixed, everyone = not has_ranges and not kind.get("breaks"), len(data["people"])
        entries = [entry for entry in data.get("demand", []) if entry.get("type") == kind["id"]]
        if not entries and (has_ranges or self.curves):
            entries = [{"min": 0, "max": everyone}]
        ways = list(self._ways(kind, day))
        for needs in sorted({tuple(sorted(entry.get("needs", []))) for entry in entries}):
            alike = [entry for entry in entries if tuple(sorted(entry.get("needs", []))) == needs]
            entry = max(alike, key=lambda each: closeness(each.get("days"), day))
            least = entry.get("min", 0 if has_ranges else 1)
            most = entry.get("max", max(entry.get("ideal", least), everyone if has_ranges else 0))
            if closeness(entry.get("days"), day) and most and ways:
                shift = {"id": "-".join([str(day), kind["id"], *needs]), "type": kind["id"], "day": day}
                shift |= {"min": least, "ideal": entry.get("ideal", least), "max": most, "is_fixed": is_fixed}
                shift |= {"needs": [*kind.get("needs", []), *needs], "tags": [kind["id"], *kind.get("tags", [])]}
                yield shift | {"ways": {is_fixed or self._label(way): shift | way for way in ways}}

    def _ways(self, kind, day):
        step, (earliest, latest) = Fraction(kind.get("step", 30), 60), map(hours_of, _ends(kind["start"]))
        end = "end" in kind and self.wall(day, hours_of(kind["end"]) + 24 * (hours_of(kind["end"]) <= earliest))
        is_plain = end and not isinstance(kind["start"], list) and not isinstance(kind.get("hours"), list)
        for start in {self.wall(day, each) for each in _steps(earliest, latest + 24 * (latest < earliest), step)}:
            has_lengths = "hours" in kind and not is_plain
            for length in _steps(*map(exact, _ends(kind["hours"])), step) if has_lengths else [end - start]:
                due = [each for each in kind.get("breaks", []) if length > each.get("if_over", 0)]
                unpaid = sum(Fraction(each["minutes"], 60) for each in due if not each.get("paid"))
                hours = exact(kind["hours"]) if is_plain and "hours" in kind else length - unpaid
                for afters in product(*(_steps(*map(exact, _ends(each["after"])), step) for each in due)):
                    pairs = zip(afters, due, strict=True)
                    breaks = [[start + after, start + after + Fraction(each["minutes"], 60)] for after, each in pairs]
                    moments = [start, *(moment for ends in breaks for moment in ends), start + length]
                    if all(a < b for a, b in pairwise(moments)) and (not end or start + length <= end):
                        yield {"start": start, "end": start + length, "hours": hours, "breaks": breaks}

    def _label(self, way):
        moments = map(self.local, [way["start"], way["end"], *(start for start, _ in way["breaks"])])
        start, end, *breaks = [f"{each:%H:%M}{'*' * each.fold}" for each in moments]
        return f"{start}-{end}" + (f" break {', '.join(breaks)}" if breaks else "")

    def _steps_of(self, curve, curves):
        """Each is a start, an end, a `min` and an `ideal`."""
        step = Fraction(curve["step"], 60)
        counts = list(enumerate(zip(curve["min"], curve.get("ideal", curve["min"]), strict=True)))
        if "T" in curve["from"]:
            start = self.time(curve["from"])
            yield from ((start + n * step, start + (n + 1) * step, *each) for n, each in counts)
            return
        rivals = [each for each in curves if set(each.get("needs", [])) == set(curve.get("needs", []))]
        for day in self.days:
            rank = closeness(curve.get("days"), day)
            if rank == 3 or (rank and not any(self._is_dated(each, day) for each in rivals)):
                for n, each in counts:
                    clock = hours_of(curve["from"]) + n * step
                    if hours_of(f"{self.local(self.wall(day, clock)):%H:%M}") == clock % 24:
                        yield self.wall(day, clock), self.wall(day, clock + step), *each

    def _is_dated(self, curve, day):
        if "T" not in curve["from"]:
            return closeness(curve.get("days"), day) == 3
        return any(self.local(start).date() == day for start, *_ in self._steps_of(curve, []))
