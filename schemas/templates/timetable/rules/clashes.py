"""`clash`. A rule measures what its lessons add to the clashes, and the default keeps all the others apart."""

from collections import defaultdict
from dataclasses import dataclass, replace

from schemas.templates.rules import Rule
from schemas.templates.timetable.phrases import TIME, attending, each_part, ids, key_of, named
from schemas.templates.timetable.records import Lesson, Room
from schemas.templates.timetable.rules.rule import TimetableRule
from schemas.templates.timetable.school import Person, Role
from schemas.templates.timetable.shared_model import SharedModel

ROOM_CLASH = "A room has two meetings at once"  # which one depends on the plan

_SLOT = f"{TIME}.slot + part"
_IS_HELD = f"{TIME}.period + part <= periods"  # false too if it is unplaced


class Clash(TimetableRule):
    """Meetings beyond the first, per period and teacher, pupil or room. It is hard by default."""

    kind = "clash"
    scopes = (*TimetableRule.scopes, "rooms")

    @classmethod
    def write_all(cls, rules: list[Rule], model: SharedModel) -> None:
        Clashes(model).write()


@dataclass(frozen=True)
class _Scope:
    rule: Rule
    lessons: set[Lesson]
    rooms: set[Room]
    covers_people: bool
    # A hard rule's `except` may clash with anything. A soft one's is left to the default.
    exempt: set[Lesson]
    exempt_rooms: set[Room]

    def claims(self, room: Room | None) -> set[Lesson]:
        """The lessons that it takes from the default, in a room or else for a person."""
        applies = self.covers_people if room is None else room in self.rooms or room in self.exempt_rooms
        return self.lessons | self.exempt if applies else set()


class Clashes:
    def __init__(self, model: SharedModel) -> None:
        self._model, self._school, self._builder = model, model.school, model.builder
        self._rooms = [room for room in model.school.rooms if not room.takes]
        self._scopes = list(map(self._scope_of, model.school.rules_of("clash")))

    def exclusive(self, lessons: list[Lesson], room: Room | None = None) -> list[Lesson]:
        """Those that no rule lets clash, in a room or else for a person."""
        for scope in self._scopes:
            kept_apart = scope.lessons if scope.rule.is_hard and room not in scope.exempt_rooms else set()
            free = scope.claims(room) - kept_apart
            lessons = [lesson for lesson in lessons if lesson not in free]
        return lessons

    def _scope_of(self, rule: Rule) -> _Scope:
        school, claim = self._school, replace(rule, excepted={}) if rule.is_hard else rule
        lessons, rooms = set(school.lessons_for(rule)), set(school.rooms.selected(rule)).intersection(self._rooms)
        exempt, exempt_rooms = set(school.lessons_for(claim)) - lessons, set(school.rooms.selected(claim)) - rooms
        return _Scope(rule, lessons, rooms, "rooms" not in rule.scope, exempt, exempt_rooms)

    def write(self) -> None:
        for scope in self._scopes:
            if not any(map(scope.claims, (None, *self._rooms))):
                self._builder.selects_nothing(scope.rule)
            elif scope.rule.weight != 0:
                for role in self._school.roles if scope.covers_people else ():
                    self._write_for_people(scope, role)
                self._write_for_rooms(scope)
        self._write_default()

    def _write_default(self) -> None:
        school, default = self._school, Rule(kind="clash")
        covered = {lesson for scope in self._scopes for lesson in scope.claims(None)}
        for role in school.roles:
            left = {person: [each for each in person.lessons if each not in covered] for person in role.people}
            self._keep_apart(default, role, left)
        alike: dict[tuple[bool, ...], list[Room]] = defaultdict(list)
        for room in self._rooms:
            alike[tuple(room in scope.rooms or room in scope.exempt_rooms for scope in self._scopes)].append(room)
        for rooms in alike.values():
            covered = {lesson for scope in self._scopes for lesson in scope.claims(rooms[0])}
            self._keep_rooms_apart(default, rooms, [each for each in school.fitting_rooms if each not in covered])

    def _write_for_people(self, scope: _Scope, role: Role) -> None:
        people = [person for person in role.people if not scope.lessons.isdisjoint(person.lessons)]
        bound = {person: [each for each in person.lessons if each not in scope.exempt] for person in people}
        others = {person: [each for each in bound[person] if each not in scope.lessons] for person in people}
        if scope.rule.is_hard:
            self._keep_apart(scope.rule, role, {person: bound[person] for person in people if not others[person]})
            people = [person for person in people if others[person]]
        if not people:
            return
        lessons = self._by_person(role, "lessons", {person: bound[person] for person in people})
        start = self._model.start
        allowed = "1"
        if any(others.values()):
            allowed = f"max(1, sum({attending(self._by_person(role, 'other_lessons', others), 'time', start)}))"
        self._builder.measure(
            scope.rule,
            amount=f"max(0, sum({attending(lessons, 'time', start)}) - {allowed})",
            for_=f"{role.loop} in {self._builder.store(f'{role.name}s_checked', named(people))} for time in times",
            message=f"{role.spoken} has several meetings at {{time}}",
        )

    def _keep_apart(self, rule: Rule, role: Role, attended: dict[Person, list[Lesson]]) -> None:
        """Of pupils with the same lessons, one speaks for all."""
        distinct: dict[object, Person] = {}
        for person, lessons in attended.items():
            if sum(len(lesson.lengths) for lesson in lessons) > 1:
                distinct.setdefault(frozenset(lessons) if role is self._school.pupils else person, person)
        if people := list(distinct.values()):
            listed = self._by_person(role, "lessons", {person: attended[person] for person in people})
            self._builder.measure(
                rule,
                holds=f"all_different({_SLOT} for {each_part(listed)} if {_IS_HELD})",
                for_=f"{role.loop} in {self._builder.store(f'{role.name}s_checked', named(people))}",
                message=f"{role.spoken} has two meetings at once",
            )

    def _by_person(self, role: Role, stem: str, lessons: dict[Person, list[Lesson]]) -> str:
        table = {key_of(person): ids(own) for person, own in lessons.items()}
        return f"{self._builder.store(f'{stem}_of_{role.name}', table)}[{role.name}]"

    def _write_for_rooms(self, scope: _Scope) -> None:
        housed = [lesson for lesson in self._school.fitting_rooms if lesson not in scope.exempt]
        rooms = [room for room in self._school.rooms if room in scope.rooms]
        others = [lesson for lesson in housed if lesson not in scope.lessons]
        if scope.rule.is_hard and not others:
            self._keep_rooms_apart(scope.rule, rooms, housed)
        elif rooms and len(others) < len(housed):
            excess = self._excess(housed) + (f" - ({self._excess(others)})" if others else "")
            self._builder.measure(
                scope.rule,
                amount=f"max(0, {excess})",  # the floor lets a plan without clashes be proved optimal
                for_=f"room in {self._builder.store('rooms_checked', ids(rooms))}",
                message="{room} has several meetings at once",
            )

    def _excess(self, lessons: list[Lesson]) -> str:
        each_room, room = self._model.rooms_used
        housed = self._builder.store("housed", ids(lessons))
        loop = f"for {each_part(housed)}{each_room} if {_IS_HELD} and {room} == room"
        return f"sum(1 {loop}) - count_distinct({_SLOT} {loop})"

    def _keep_rooms_apart(self, rule: Rule, rooms: list[Room], lessons: list[Lesson]) -> None:
        if not rooms or not lessons:
            return
        each_room, room = self._model.rooms_used
        is_housed = f"{room} is not None"
        if len(rooms) < len(self._school.rooms):
            is_housed = f"{room} in {self._builder.store('rooms_checked', ids(rooms))}"
        loop = f"for {each_part(self._builder.store('housed', ids(lessons)))}{each_room} if {_IS_HELD} and {is_housed}"
        self._builder.measure(rule, holds=f"all_different(({_SLOT}, {room}) {loop})", message=ROOM_CLASH)
