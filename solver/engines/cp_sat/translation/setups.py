"""Setups: a circuit through a machine's tasks, unless their order pair by pair says enough."""

from collections.abc import Collection, Iterator
from functools import cached_property
from itertools import combinations, pairwise, permutations
from operator import sub

from solver.engines.cp_sat.translation.arithmetic import select
from solver.engines.cp_sat.translation.circuits import Arcs, post_circuit
from solver.engines.cp_sat.translation.program import FALSE, Sum, constant, minus, plus, weighted
from solver.engines.cp_sat.translation.scheduling import Interval, interval_of, require_disjoint
from solver.engines.cp_sat.translation.terms import CpTerms
from solver.model.globals.tasks import tasks_of


class Sequencing:
    """Which task comes right after which. Those whose start nodes are `in_order` stay as they are at the hints."""

    def __init__(self, terms: CpTerms, node: int, in_order: Collection[int]) -> None:
        self._program = program = terms.program
        self.tasks: list[Interval] = []
        self.positions: list[int] = []  # of those among the node's tasks
        self.firsts: list[int] = []  # for each, the literal that it comes first. It is set with `arcs`
        for position, (start, duration, present, *_) in enumerate(tasks_of(terms.graph, node)):
            task = interval_of(terms, start, duration, present)
            if start in in_order:
                program.require_any([task.occupies if program.holds(task.occupies) else ~task.occupies])
            if task.occupies != FALSE and (start not in in_order or program.holds(task.occupies)):
                self.tasks.append(task)
                self.positions.append(position)
        hinted = [i for i, task in enumerate(self.tasks) if program.holds(task.occupies)]
        self._hinted = sorted(hinted, key=lambda i: self.tasks[i].start.value(program.hints))
        self.kept = [i for i in self._hinted if self.tasks[i].start_node in in_order]
        self.has_circuit = False
        self.is_spaced = False  # whether each arc holds its tasks apart already

    @cached_property
    def arcs(self) -> Arcs:
        """Between tasks. The circuit also passes through a stop that stands for the beginning and the end."""
        program, end, kept = self._program, len(self.tasks), set(self.kept)
        hinted = set(pairwise([end, *self._hinted, end]))
        pairs = [*pairwise(self.kept), *(pair for pair in permutations(range(end), 2) if not kept.issuperset(pair))]
        arcs = {pair: program.boolean(pair in hinted) for pair in pairs}
        self.firsts = [task.occupies for task in self.tasks]
        if arcs:
            ends = {arc: program.boolean(arc in hinted) for i in range(end) for arc in ((end, i), (i, end))}
            skips = {(i, i): ~task.occupies for i, task in enumerate(self.tasks)}
            post_circuit(program, arcs | ends | skips | {(end, end): program.all_of(skips.values())})
            self.firsts, self.has_circuit = [ends[end, i] for i in range(end)], True
        return arcs

    def order_by_start(self) -> None:
        for (i, j), literal in self.arcs.items():
            self._program.require_within(minus(self.tasks[j].start, self.tasks[i].start), int(j < i), None, [literal])


class Machine:
    """A sequencing, with one table of times."""

    def __init__(self, terms: CpTerms, node: int, sequencing: Sequencing) -> None:
        self._terms, self._program = terms, terms.program
        self._sequencing, self._tasks = sequencing, sequencing.tasks
        count = terms.graph.parameters_of(node)[1]
        entries = terms.entries(node, count * count)
        self._times = [entries[first : first + count] for first in range(0, len(entries), count)]
        self._parts = tasks_of(terms.graph, node)
        self._kinds = [
            {kind: literal for kind, literal in terms.choices(self._parts[each].kind).items() if 0 <= kind < count}
            for each in sequencing.positions
        ]

    def total_time(self) -> Sum:
        program, arcs = self._program, self._sequencing.arcs.items()
        return weighted([(select(program, [(x, self._time(*arc)), (~x, constant(0))]), 1) for arc, x in arcs])

    def has_gaps(self) -> int:
        program, arcs = self._program, self._sequencing.arcs.items()
        return program.all_of([program.any_of([~x, program.within(self._slack(*arc), 0, None)]) for arc, x in arcs])

    def setup_conditions(self) -> Iterator[tuple[list[int], Sum, int | None]]:
        """What a CHANGEOVERS says: where some literals hold, a sum lies between 0 and a limit."""
        terms, program, positions = self._terms, self._program, self._sequencing.positions
        setups = [terms.sum(task.setup) for task in self._parts]
        has_none = [program.within(setup, 0, 0) for setup in setups]
        occupies = {position: task.occupies for position, task in zip(positions, self._tasks, strict=True)}
        for position, task in enumerate(self._parts):
            present = terms.literal(task.present)
            yield [present, ~occupies.get(position, FALSE)], setups[position], 0
            yield [present, has_none[position]], minus(terms.sum(task.setup_start), terms.sum(task.start)), 0
        for (i, j), follows in self._sequencing.arcs.items():
            yield [follows], minus(setups[positions[j]], self._time(i, j)), 0
            if any(options := self._options(i, j)):
                wait = minus(terms.sum(self._parts[positions[j]].setup_start), self._tasks[i].end())
                yield [follows] if all(options) else [follows, ~has_none[positions[j]]], wait, None
        for position, is_first in zip(positions, self._sequencing.firsts, strict=True):
            yield [is_first], setups[position], 0

    def require_gaps(self) -> None:
        """Each task is lengthened by the least setup that can follow it. Only what that leaves out needs literals."""
        count = len(self._tasks)
        least = [min((min(self._options(i, j)) for j in range(count) if j != i), default=0) for i in range(count)]
        longer = zip(self._tasks, least, strict=True)
        require_disjoint(self._terms, [t._replace(duration=plus(t.duration, constant(time))) for t, time in longer])
        open_pairs = [
            (i, j)
            for i, j in combinations(range(count), 2)
            if max(self._options(i, j)) > least[i] or max(self._options(j, i)) > least[j]
        ]
        if self._sequencing.has_circuit or (open_pairs and self._has_short_cuts()):
            for arc, literal in self._sequencing.arcs.items():
                self._program.require_within(self._slack(*arc), 0, None, [literal])
            self._sequencing.is_spaced = True
        else:
            self._require_pairs_apart(open_pairs)

    def _require_pairs_apart(self, pairs: list[tuple[int, int]]) -> None:
        program, kept = self._program, set(self._sequencing.kept)
        for pair in pairwise(self._sequencing.kept):
            program.require_within(self._slack(*pair), 0, None)
        for i, j in (pair for pair in pairs if not kept.issuperset(pair)):
            both = [self._tasks[i].occupies, self._tasks[j].occupies]
            is_earlier = minus(self._tasks[i].start, self._tasks[j].start).value(program.hints) < 0
            is_first = program.boolean(is_earlier and all(map(program.holds, both)))
            for occupies in both:
                program.require_any([~is_first, occupies])
            program.require_within(self._slack(i, j), 0, None, [is_first])
            program.require_within(self._slack(j, i), 0, None, [~is_first, *both])

    def _has_short_cuts(self) -> bool:
        """Whether a task put between two others can bring them closer than the setup from one to the other."""
        shortest: dict[int, int] = {}
        for task, kinds in zip(self._tasks, self._kinds, strict=True):
            duration = max(1, self._program.bounds(task.duration)[0])
            shortest |= {kind: min(duration, shortest.get(kind, duration)) for kind in kinds}
        rows = {a: [self._times[a][c] for c in shortest] for a in shortest}
        return any(max(map(sub, rows[a], rows[b])) > self._times[a][b] + shortest[b] for a in rows for b in rows)

    def _options(self, i: int, j: int) -> list[int]:
        return [self._times[a][b] for a in self._kinds[i] for b in self._kinds[j]]

    def _time(self, i: int, j: int) -> Sum:
        heads = self._kinds[j]
        rows = [
            (literal, self._terms.sum_of_choices(heads, [self._times[a][b] for b in heads]))
            for a, literal in self._kinds[i].items()
        ]
        return rows[0][1] if len(rows) == 1 else select(self._program, rows)

    def _slack(self, i: int, j: int) -> Sum:
        return weighted([(self._tasks[j].start, 1), (self._tasks[i].end(), -1), (self._time(i, j), -1)])


class Setups:
    """Nodes with the same tasks share one circuit. Whether one is needed is known only at the end, in `close`."""

    def __init__(self, in_order: Collection[int]) -> None:
        self._in_order = in_order
        self._sequencings: dict[tuple[int, ...], Sequencing] = {}
        self._required: list[Machine] = []

    def total_time(self, terms: CpTerms, node: int) -> Sum:
        return self._machine(terms, node).total_time()

    def has_gaps(self, terms: CpTerms, node: int) -> int:
        return self._machine(terms, node).has_gaps()

    def require_gaps(self, terms: CpTerms, node: int) -> None:
        self._required.append(self._machine(terms, node))

    def has_setups(self, terms: CpTerms, node: int) -> int:
        program, conditions = terms.program, self._machine(terms, node).setup_conditions()
        return program.all_of(
            [
                program.any_of([~program.all_of(when), program.within(total, 0, most)])
                for when, total, most in conditions
            ]
        )

    def require_setups(self, terms: CpTerms, node: int) -> None:
        for when, total, most in self._machine(terms, node).setup_conditions():
            if FALSE not in when:
                terms.program.require_within(total, 0, most, when)

    def close(self) -> None:
        for machine in self._required:
            machine.require_gaps()
        for sequencing in self._sequencings.values():
            if sequencing.has_circuit and not sequencing.is_spaced:
                sequencing.order_by_start()

    def _machine(self, terms: CpTerms, node: int) -> Machine:
        key = tuple(part for task in tasks_of(terms.graph, node) for part in (task.start, task.duration, task.present))
        if key not in self._sequencings:
            self._sequencings[key] = Sequencing(terms, node, self._in_order)
        return Machine(terms, node, self._sequencings[key])
