"""Scores a timetable straight from its records, period by period. It shares no code with the template."""

from collections import Counter, namedtuple
from itertools import combinations, groupby, pairwise, product

Meeting = namedtuple("Meeting", "lesson number length day period room")
Score = namedtuple("Score", "broken costs levels")


def score(data, solution):
    """The names of the hard rules and fields that are broken, each soft rule's cost, and each priority's."""
    plan = _Plan(data, solution)
    broken, costs, levels = plan.broken_fields(), Counter(), Counter()
    for rule in data.get("rules", []):
        amount = getattr(plan, rule["rule"])(rule)
        name = rule.get("name", rule["rule"])
        if rule.get("weight") is None:
            broken |= {name} if amount else set()
        else:
            costs[name] += amount * rule["weight"]
            levels[rule.get("priority", 0)] += amount * rule["weight"]
    return Score(broken | plan.broken_defaults(), +costs, +levels)


def _by_id(records):
    records = [each if isinstance(each, dict) else {"id": each} for each in records]
    return {each["id"]: each for each in records}


def _outside(figure, rule):
    return max(0, rule.get("min", 0) - figure) + max(0, figure - rule.get("max", figure))


class _Plan:
    def __init__(self, data, solution):
        self.data = data
        self.week = [[(day, period) for period in range(1, data["periods"] + 1)] for day in range(len(data["days"]))]
        self.records = {key: _by_id(data.get(key, [])) for key in ("lessons", "teachers", "groups", "rooms")}
        self.lessons = self.records["lessons"]
        parts = {part for each in self.records["groups"].values() for split in each.get("splits", []) for part in split}
        self.records["groups"] = _by_id(parts) | self.records["groups"]
        for key, lesson in product(("teachers", "groups"), self.lessons.values()):
            self.records[key] = _by_id(lesson.get(key, [])) | self.records[key]
        pupils = [pupil for id_ in self.records["groups"] if id_ not in parts for pupil in self._pupils_of(id_)]
        self.people = {"teachers": [{id_} for id_ in self.records["teachers"]], "groups": pupils}
        self.all = []
        for id_, lesson in self.lessons.items():
            for number in range(1, lesson.get("count", 1) + 1):
                length = lesson.get("length", 1)
                time, room = (solution[key][str(id_)][str(number)] for key in ("time", "room"))
                [(day, period)] = self._times([time]) if time else [(None, None)]
                length = length[number - 1] if isinstance(length, list) else length
                self.all.append(Meeting(id_, number, length, day, period, room))
        self.held = [each for each in self.all if each.day is not None]

    def _pupils_of(self, id_):
        splits = self.records["groups"][id_].get("splits", [])
        choices = [[pupil for part in split for pupil in self._pupils_of(part)] for split in splits]
        return [{id_}.union(*chosen) for chosen in product(*choices)]

    def _times(self, words):
        days = self.data["days"]
        spellings = {(d, p): {f"{days[d]}:{p}", days[d], f"*:{p}"} for day in self.week for d, p in day}
        return {time for time, names in spellings.items() if names & set(words)}

    def _periods(self, meeting):
        last = min(meeting.period + meeting.length - 1, self.data["periods"])
        return [(meeting.day, period) for period in range(meeting.period, last + 1)]

    def _matching(self, key, words):
        found = self.records[key].items()
        return {id_ for id_, each in found if words == "all" or {id_, *each.get("tags", [])} & set(words)}

    def _people(self, key, words):
        return [person for person in self.people[key] if person & self._matching(key, words)]

    def _attended(self, key, people):
        return {id_ for id_, each in self.lessons.items() for person in people if person & set(each.get(key, []))}

    def _selected(self, rule, measured=None):
        but = rule.get("except", {})
        lessons = self._matching("lessons", rule.get("lessons", "all")) - self._matching(
            "lessons", but.get("lessons", [])
        )
        for key in {"teachers", "groups"} - {measured}:
            if rule.get(key, "all") != "all":
                lessons &= self._attended(key, self._people(key, rule[key]))
            lessons -= self._attended(key, self._people(key, but.get(key, [])))
        return lessons

    def _meetings(self, lessons):
        return [each for each in self.held if each.lesson in lessons]

    def _unavailable(self, key, ids):
        return self._times([word for id_ in ids for word in self.records[key][id_].get("unavailable", [])])

    def broken_fields(self):
        broken = set()
        for meeting in self.all:
            lesson = self.lessons[meeting.lesson]
            choices = lesson.get("rooms", list(self.records["rooms"]))
            if (choices or lesson.get("needs")) and (meeting.day is None) != (meeting.room is None):
                broken.add("time and room")
            if meeting.room is not None:
                room = self.records["rooms"][meeting.room]
                size = lesson.get(
                    "size", sum(self.records["groups"][g].get("size", 0) for g in lesson.get("groups", []))
                )
                is_equipped = set(lesson.get("needs", [])) <= set(room.get("tags", []))
                if meeting.room not in choices or size > room.get("capacity", size) or not is_equipped:
                    broken.add("rooms")
        for meeting in self.held:
            inner_ends = range(meeting.period, meeting.period + meeting.length - 1)
            if set(inner_ends) & {*self.data.get("breaks", []), self.data["periods"]}:
                broken.add("length")
            if self._times(self.data.get("closed", [])).intersection(self._periods(meeting)):
                broken.add("closed")
            away = self._unavailable("rooms", [] if meeting.room is None else [meeting.room])
            for key, people in self.people.items():
                for person in people:
                    if person & set(self.lessons[meeting.lesson].get(key, [])):
                        away |= self._unavailable(key, person)
            if away.intersection(self._periods(meeting)):
                broken.add("unavailable")
        return broken

    def broken_defaults(self):
        def rules(kind):
            return [rule for rule in self.data.get("rules", []) if rule["rule"] == kind]

        broken = set()
        may_be_unplaced = set().union(*map(self._selected, rules("placed")))
        if any(each.day is None and each.lesson not in may_be_unplaced for each in self.all):
            broken.add("placed")
        for room, meetings in self._diaries():
            covered = set().union(*(self._selected(rule) for rule in rules("clash") if self._covers(rule, room)))
            if self._excess([each for each in meetings if each.lesson not in covered]):
                broken.add("clash")
        return broken

    def _diaries(self):
        for key, people in self.people.items():
            yield from ((None, self._meetings(self._attended(key, [person]))) for person in people)
        yield from ((room, [each for each in self.held if each.room == room]) for room in self.records["rooms"])

    def _covers(self, rule, room):
        if room is None:
            return "rooms" not in rule
        excepted = self._matching("rooms", rule.get("except", {}).get("rooms", []))
        return room in self._matching("rooms", rule.get("rooms", "all")) - excepted

    def _excess(self, meetings):
        periods = [period for each in meetings for period in self._periods(each)]
        return len(periods) - len(set(periods))

    def clash(self, rule):
        lessons = self._selected(rule)
        return sum(
            self._excess(meetings) - self._excess([each for each in meetings if each.lesson not in lessons])
            for room, meetings in self._diaries()
            if self._covers(rule, room)
        )

    def placed(self, rule):
        return sum(each.length for each in self.all if each.day is None and each.lesson in self._selected(rule))

    def avoid(self, rule, is_inside=True):
        meetings = self._meetings(self._selected(rule))
        if "times" in rule:
            times = self._times(rule["times"])
            return sum((period in times) == is_inside for each in meetings for period in self._periods(each))
        rooms = self._matching("rooms", rule["rooms"])
        return sum(each.length for each in meetings if each.room is not None and (each.room in rooms) == is_inside)

    def only(self, rule):
        return self.avoid(rule, is_inside=False)

    def spread(self, rule):
        return sum(
            (rule.get("pooled") or a.lesson == b.lesson) and abs(a.day - b.day) < rule.get("apart", 1)
            for a, b in combinations(self._meetings(self._selected(rule)), 2)
        )

    def same_room(self, rule):
        used = [{each.room for each in self._meetings({id_})} - {None} for id_ in self._selected(rule)]
        return sum(len(rooms) - 1 for rooms in used if rooms)

    def _measured(self, rule):
        """For each teacher or pupil, the periods with a meeting, and those that they cannot use."""
        key = "teachers" if "teachers" in rule else "groups"
        for person in self._people(key, rule[key]) if self._selected(rule, key) else ():
            if person not in self._people(key, rule.get("except", {}).get(key, [])):
                meetings = self._meetings(self._attended(key, [person]) & self._selected(rule, key))
                away = self._unavailable(key, person) | self._times(self.data.get("closed", []))
                yield {period for each in meetings for period in self._periods(each)}, away

    def load(self, rule):
        times = self._times(rule.get("times", self.data["days"]))
        loads = [len(busy & times & set(day)) for busy, _ in self._measured(rule) for day in self.week]
        return sum(_outside(load, rule) for load in loads if load)

    def days(self, rule):
        return sum(_outside(len({day for day, _ in busy}), rule) for busy, _ in self._measured(rule))

    def run(self, rule):
        amount = 0
        for (busy, _), day in product(self._measured(rule), self.week):
            marks = [(time in busy, sum(end < time[1] for end in self.data.get("breaks", []))) for time in day]
            amount += sum(_outside(len(list(run)), rule) for (is_busy, _), run in groupby(marks) if is_busy)
        return amount

    def gaps(self, rule):
        amount = 0
        for busy, away in self._measured(rule):
            by_day = []
            for day in self.week:
                if taught := sorted(busy & set(day)):
                    first = day[0] if rule.get("from_first") else taught[0]
                    by_day.append(sum(first <= time <= taught[-1] and time not in busy | away for time in day))
            figures = by_day if rule.get("per") == "day" else [sum(by_day)]
            amount += sum(max(0, figure - rule.get("max", 0)) for figure in figures)
        return amount

    def _neighbours(self, rule):
        pairs = set(pairwise(rule["lessons"]))
        return [
            (a, b) for a, b in product(self.held, repeat=2) if (a.lesson, b.lesson) in pairs and a.number == b.number
        ]

    def together(self, rule):
        return sum((a.day, a.period) != (b.day, b.period) for a, b in self._neighbours(rule))

    def consecutive(self, rule):
        return sum(
            (a.day, a.period + a.length) != (b.day, b.period) or b.period - 1 in self.data.get("breaks", [])
            for a, b in self._neighbours(rule)
        )

    def ordered(self, rule):
        return sum((b.day, b.period) < (a.day, a.period + a.length) for a, b in self._neighbours(rule))
