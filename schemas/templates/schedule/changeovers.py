"""The setup time between any two tasks on a machine."""

from collections import defaultdict
from itertools import islice, product
from typing import NamedTuple

from schemas.fields import quoted
from schemas.templates.diagnostics import Diagnostics
from schemas.templates.records import Id
from schemas.templates.schedule.records import Machine, Setup, Task
from schemas.templates.schedule.shop import Shop
from schemas.templates.spellings import Spellings, likely_meant, spelling_key
from solver.errors import MOST_FAULTS

_OTHER = ""  # the kind of every family that no setup names; an id is never empty
_MOST_CELLS = 2_000_000

Table = dict[str, dict[str, int]]


class _Entry(NamedTuple):
    before: set[str] | None  # None is every kind
    after: set[str] | None
    time: int
    label: int


class Changeovers:
    """Machines to which the same setups apply share a table. One that never needs a setup has none.

    An attended setup is known by its label, which is its place in `setups` from 1. Any other has the label 0.
    """

    def __init__(self, shop: Shop, diagnostics: Diagnostics) -> None:
        self.tables: list[Table] = []
        self.labels: list[Table | None] = []  # beside each table; None if none of its setups is attended
        self.attended_before: dict[Task, dict[int, Setup]] = {}  # of the tasks that may have one, by label
        self.table_of: dict[Machine, int] = {}
        self._shop, self._diagnostics = shop, diagnostics
        self._families = Spellings()
        self.family_of = {
            task: self._families.add(task.id if task.family is None else task.family) for task in shop.tasks
        }
        self._named: dict[str, dict[str, str]] = {"from": {}, "to": {}}  # by side, each family's first place
        self._cells = 0
        entries: dict[tuple[Id, ...] | None, list[_Entry]] = defaultdict(list)  # by the words that select machines
        scopes: dict[Machine, list[tuple[Id, ...] | None]] = defaultdict(list)
        for place, setup in enumerate(shop.setups):
            pointer, scope = f"/data/setups/{place}", None if setup.machines == "all" else tuple(setup.machines)
            if scope not in entries:
                self._reserve(len(shop.machines))
                for machine in shop.machines.matching(setup.machines, f"{pointer}/machines"):
                    scopes[machine].append(scope)
            before, after = self._kinds(setup.from_, pointer, "from"), self._kinds(setup.to, pointer, "to")
            entries[scope].append(_Entry(before, after, setup.time, place + 1 if setup.attended and setup.time else 0))
        self._report_unused_families()
        alike = defaultdict(list)
        for machine, its_scopes in scopes.items():
            alike[tuple(its_scopes)].append(machine)
        for shared, machines in alike.items():
            self._tabulate(machines, [entry for scope in shared for entry in entries[scope]])
        self._longest = [{kind: max(row.values()) for kind, row in table.items()} for table in self.tables]

    def kind_of(self, task: Task) -> str:
        family = self.family_of[task]
        return family if family in self._named["from"] or family in self._named["to"] else _OTHER

    def between(self, machine: Machine, first: Task, second: Task) -> int:
        if machine not in self.table_of:
            return 0
        return self.tables[self.table_of[machine]][self.kind_of(first)][self.kind_of(second)]

    def label(self, machine: Machine, first: Task, second: Task) -> int:
        labels = self.labels[self.table_of[machine]] if machine in self.table_of else None
        return labels[self.kind_of(first)][self.kind_of(second)] if labels else 0

    def longest_after(self, task: Task, machine: Machine | None) -> int:
        return self._longest[self.table_of[machine]][self.kind_of(task)] if machine in self.table_of else 0

    def _kinds(self, given: Id | list[Id], pointer: str, side: str) -> set[str] | None:
        words = given if isinstance(given, list) else [given]
        if "all" in map(spelling_key, words) and "all" not in self._families:
            return None
        families = dict.fromkeys(map(self._families.first, words))
        for family in families:
            self._named[side].setdefault(family, f"{pointer}/{side}")
        return set(families)

    def _report_unused_families(self) -> None:
        """Setups outlive orders, so one is a fault only if it seems a slip for a family that no setup names."""
        reported = set()
        for named in self._named.values():
            unused = (family for family in named if family not in self._families)
            for family in islice(unused, MOST_FAULTS):
                detail = f"No task is of the family {quoted(family)}."
                if meant := likely_meant(family, (each for each in self._families if each not in named)):
                    self._diagnostics.ambiguity(named[family], f"{detail} Did you mean {quoted(meant)}?")
                elif family not in reported:
                    self._diagnostics.warn(named[family], detail)
                reported.add(family)

    def _tabulate(self, machines: list[Machine], entries: list[_Entry]) -> None:
        kinds = dict.fromkeys(self.kind_of(task) for machine in machines for task in self._shop.tasks_of[machine])
        self._reserve(len(kinds) ** 2 + len(entries))
        table = {kind: dict.fromkeys(kinds, 0) for kind in kinds}
        labels = {kind: dict.fromkeys(kinds, 0) for kind in kinds} if any(each.label for each in entries) else None
        # The longest is written last. Of equals, that is the first that is attended.
        for *sides, time, label in sorted(entries, key=lambda entry: (entry.time, bool(entry.label), -entry.label)):
            before, after = ([*kinds] if side is None else [kind for kind in side if kind in kinds] for side in sides)
            self._reserve(len(before) * len(after))
            for first, second in product(before, after):
                table[first][second] = time
                if labels:
                    labels[first][second] = label
        if any(any(row.values()) for row in table.values()):
            self.table_of |= {machine: len(self.tables) for machine in machines if self._shop.tasks_of[machine]}
            self.tables.append(table)
            self.labels.append(labels)
            if labels:
                self._list_attended(machines, labels)

    def _list_attended(self, machines: list[Machine], labels: Table) -> None:
        columns = {kind: sorted({row[kind] for row in labels.values()} - {0}) for kind in labels}
        shop = self._shop
        for task in (task for each in machines for task in shop.tasks_of[each] if shop.durations[task][each]):
            for label in columns[self.kind_of(task)]:
                self.attended_before.setdefault(task, {})[label] = shop.setups[label - 1]

    def _reserve(self, cells: int) -> None:
        self._cells += cells
        if self._cells > _MOST_CELLS:
            detail = f"The tables of setup times would take more than {_MOST_CELLS:,} entries."
            self._diagnostics.fault("/data/setups", f'{detail} Give tasks that are alike one "family".')
            self._diagnostics.raise_faults()
