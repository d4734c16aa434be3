"""The diagram of a term that reads one row. A node stands for what the invariants have gathered so far."""

from enum import IntEnum
from typing import Final

import cython

from solver.engines.local_search.invariants.formulas import formula
from solver.engines.local_search.invariants.graph import InvariantGraph
from solver.engines.local_search.invariants.kinds import UNBOUNDED, WORD_BITS, Kind
from solver.engines.local_search.invariants.records import AFFINE, MATCH, carried, p_Invariant, p_Link
from solver.engines.local_search.invariants.state import State
from solver.engines.local_search.specialists.rostering.diagram import DEAD, Diagram, Layer, Numbering, hashed
from solver.engines.local_search.specialists.rostering.matrix import Matrix
from solver.engines.local_search.specialists.rostering.terms import Term, is_additive, link_number, output
from solver.native.c import INFINITY, bit, float64, int32, int64, memcpy, p_int64, trailing_zeros, uint64
from solver.native.memory import Arena, Int32Vector, Int64Vector


class Step(IntEnum):
    """What an instruction does to its register."""

    SET = 0  # to the argument
    ADD = 1  # what link number `argument` carries
    LOWER = 2  # to what it carries
    RAISE = 3
    FLAG = 4  # RUNS or GAPS takes in the next Boolean: a bit of its word. The argument is longest << 8 | bit
    OUTPUT = 5  # from the total
    FORMULA = 6
    END_RUN = 7
    AT_MOST = 8  # the argument
    AT_LEAST = 9


_MOST_CHECKED: Final = 4096
_SEQUENCES = {Kind.RUNS, Kind.GAPS}
_EXTREMES: dict[int, tuple[int, int]] = {Kind.MIN: (Step.LOWER, UNBOUNDED), Kind.MAX: (Step.RAISE, -UNBOUNDED)}
_FORMULAS = {Kind.PRODUCT, Kind.DIVIDE, Kind.MODULO, Kind.ELEMENT, Kind.ROW_DISTANCE}  # wait for all their inputs


@cython.final
@cython.cclass
class Automaton:
    """Each invariant has a register. RUNS and GAPS have two more: the open stretch, and the word being unpacked."""

    work: int64
    _matrix: Matrix
    _invariants: InvariantGraph
    _arena: Arena
    _registers: p_int64
    _numbering: Numbering
    # Of the term in hand.
    _term: Term
    _first: int32
    _scripts: list[Int64Vector]  # by position from the first: instructions, each a step, a register and an argument
    _local_scripts: list[Int64Vector]  # those of the invariants that read just that position
    _outputs: list[Int32Vector]  # likewise: the links from those, or from the variable, to the other invariants
    _lives: dict[int, tuple[int, int]]  # by register: the positions of its first use and its last
    _rate: float64  # if not 0, the base is charged at this rate as it grows, and need not be remembered

    def __init__(self, matrix: Matrix, state: State) -> None:
        self._matrix, self._invariants, self._arena, self._numbering = matrix, matrix.invariants, Arena(), Numbering()
        self._registers = self._arena.int64s(3 * matrix.invariants.size)
        memcpy(self._registers, state.values, 8 * matrix.invariants.size)

    def diagram_of(self, term: Term, most_work: int64) -> Diagram | None:
        """None if it has a global constraint, or if `work` would pass the limit."""
        self._term, self._first, self._lives = term, self._matrix.first[term.base], {}
        self._scripts = [Int64Vector() for _ in range(self._first, self._matrix.last[term.base] + 1)]
        self._local_scripts = [Int64Vector() for _ in range(len(self._scripts))]
        self._outputs = [Int32Vector() for _ in range(len(self._scripts))]
        if not self._compile(term.base):
            return None
        self._rate = self._linear_rate()
        live: list[Int32Vector] = [Int32Vector() for _ in range(len(self._scripts) + 1)]
        for register, (first, last) in self._lives.items():
            for position in range(first, last):
                cython.cast(Int32Vector, live[position + 1 - self._first]).push(register)
        states: Int64Vector = Int64Vector()
        node_count: int64 = 1
        layers: list[Layer] = []
        variable: int32
        for variable in self._matrix.rows[self._matrix.row[term.base]][self._first :][: len(self._scripts)]:
            size: int64 = self._invariants.domains.size(variable)
            kinds: Int32Vector = self._kinds_of_values(variable, len(layers))
            kind_count: int64 = self._numbering.keys.size
            self.work += (node_count * kind_count + size) * (8 + cython.cast(Int32Vector, live[len(layers) + 1]).size)
            if self.work > most_work:
                return None
            layer: Layer = Layer(node_count, kind_count, size)
            memcpy(layer.kind_of, kinds.data, 4 * size)
            states = self._expand(layer, variable, len(layers), states, live[len(layers)], live[len(layers) + 1])
            node_count = self._numbering.keys.size
            layers.append(layer)
        diagram: Diagram = Diagram(self._first, layers)
        diagram.reduce()
        return diagram

    @cython.cfunc
    def _compile(self, root: int32) -> cython.bint:
        """Writes the instructions for the invariants below the root, inputs first."""
        invariants: InvariantGraph = self._invariants
        inner = self._of_the_row_below(root)
        words = set()  # their bits are read one by one, where their totals would make a node of each prefix
        index: int32
        for index in inner:
            invariant: p_Invariant = invariants.at + index
            if invariant.kind in _SEQUENCES:
                words.update([invariants.input(index, i).source for i in range(invariant.input_count)])
            elif not (is_additive(invariant) or invariant.kind in _EXTREMES or invariant.kind in _FORMULAS):
                return False
        for index in inner:
            if index not in words:
                self._compile_invariant(index)
            if index in words or not self._is_local(index):
                self._note_outputs(index)
        return True

    @cython.cfunc
    def _is_local(self, index: int32) -> cython.bint:
        return self._matrix.row[index] >= 0 and self._matrix.first[index] == self._matrix.last[index]

    @cython.cfunc
    def _note_outputs(self, reader: int32) -> cython.void:
        for i in range(self._invariants.at[reader].input_count):
            source: int32 = self._invariants.input(reader, i).source
            if self._is_local(source):
                outputs: Int32Vector = self._outputs[self._matrix.first[source] - self._first]
                outputs.push(link_number(self._invariants, reader, i))

    @cython.cfunc
    def _of_the_row_below(self, root: int32) -> list[int]:
        """The registers of the others, constants and targets, keep their values."""
        found, pending = set(), [root]
        while pending:
            index: int32 = pending.pop()
            if index >= self._invariants.variable_count and self._matrix.row[index] >= 0 and index not in found:
                found.add(index)
                for i in range(self._invariants.at[index].input_count):
                    pending.append(self._invariants.input(index, i).source)
        return sorted(found)

    @cython.cfunc
    def _compile_invariant(self, index: int32) -> cython.void:
        invariant: p_Invariant = self._invariants.at + index
        first: int32 = self._matrix.first[index]
        last: int32 = self._matrix.last[index]
        if invariant.kind in _SEQUENCES:
            self._compile_sequence(index)
        elif invariant.kind in _FORMULAS:
            for i in range(invariant.input_count):
                self._keep(self._invariants.input(index, i).source, last)
            self._write(last, Step.FORMULA, index, 0)
        else:
            step, start = _EXTREMES.get(invariant.kind, (Step.ADD, invariant.constant))
            self._write(first, Step.SET, index, start)
            links = [link_number(self._invariants, index, i) for i in range(invariant.input_count)]
            positions = [self._write_input(first, step, index, link) for link in links]
            if invariant.kind == Kind.CLAMP and first < last:
                self._saturate(index, links, positions)
            if step == Step.ADD:
                self._write(last, Step.OUTPUT, index, 0)

    @cython.cfunc
    def _saturate(self, index: int32, links: list[int], positions: list[int]) -> cython.void:
        """Totals that the later inputs cannot bring back within the clamp are one state, as in an `any` that holds."""
        low: int = self._invariants.at[index].low
        high: int = self._invariants.at[index].high
        later: int32 = self._matrix.last[index]
        for position, link in sorted(zip(positions, links, strict=True), reverse=True):
            if position < later:
                self._write(position, Step.AT_MOST, index, max(-UNBOUNDED, min(high, UNBOUNDED)))
                self._write(position, Step.AT_LEAST, index, max(-UNBOUNDED, min(low, UNBOUNDED)))
            least, most = self._range_of(self._invariants.links + cython.cast(int32, link))
            low, high, later = low - most, high - least, position

    @cython.cfunc
    def _range_of(self, link: p_Link) -> list[int]:
        """The least and the most that it carries."""
        low: int64 = self._invariants.low(link.source)
        high: int64 = self._invariants.high(link.source)
        if link.kind == MATCH:
            return sorted([0, link.scale])
        if link.kind == AFFINE:
            scale: int = link.scale
            return sorted([link.shift + scale * low, link.shift + scale * high])
        least: int64 = UNBOUNDED
        most: int64 = -UNBOUNDED
        for value in range(low, high + 1):
            share: int64 = carried(link, value, self._invariants.tables.data)
            least, most = min(least, share), max(most, share)
        return [least, most]

    @cython.cfunc
    def _compile_sequence(self, index: int32) -> cython.void:
        """A word's links come in the order of its bits, and a bit is known once those up to its own are added."""
        invariants: InvariantGraph = self._invariants
        stretch, bits = invariants.size + index, 2 * invariants.size + index
        position: int32 = self._matrix.first[index]
        longest: int64 = invariants.parameters_of(index)[2]
        by_length: p_int64 = invariants.tables.data + invariants.parameters_of(index)[0]
        while invariants.at[index].kind == Kind.RUNS and longest > 1 and by_length[longest - 1] == by_length[longest]:
            longest -= 1
        self._write(position, Step.SET, index, 0)
        self._write(position, Step.SET, stretch, not invariants.parameters_of(index)[1])
        for flag in range(invariants.parameters_of(index)[2]):
            if flag % WORD_BITS == 0:
                word: int32 = invariants.input(index, flag // WORD_BITS).source
                self._write(position, Step.SET, bits, invariants.at[word].constant)
                i: int32 = 0
            while i < invariants.at[word].input_count:
                if trailing_zeros(invariants.input(word, i).scale) > flag % WORD_BITS:
                    break
                position = self._write_input(position, Step.ADD, bits, link_number(invariants, word, i))
                i += 1
            self._write(position, Step.FLAG, index, longest << 8 | flag % WORD_BITS)
        self._use(stretch, position)
        self._use(bits, position)
        if invariants.parameters_of(index)[1]:
            self._write(position, Step.END_RUN, index, 0)

    @cython.cfunc
    def _write_input(self, earliest: int32, step: int32, register: int32, link: int32) -> int32:
        """Returns the position: the first at which the source is known."""
        source: int32 = self._invariants.links[link].source
        position: int32 = max(earliest, self._matrix.last[source] if self._matrix.row[source] >= 0 else 0)
        self._write(position, step, register, link)
        self._keep(source, position)
        return position

    @cython.cfunc
    def _write(self, position: int32, step: int32, register: int32, argument: int64) -> cython.void:
        _append(self._scripts[position - self._first], step, register, argument)
        if self._is_local(register % self._invariants.size):
            _append(self._local_scripts[position - self._first], step, register, argument)
        if step != Step.ADD:
            self._use(register, position)

    @cython.cfunc
    def _keep(self, source: int32, until: int32) -> cython.void:
        if self._matrix.row[source] >= 0 and self._matrix.last[source] < until:
            self._use(source, self._matrix.last[source])
            self._use(source, until)

    @cython.cfunc
    def _use(self, register: int32, position: int32) -> cython.void:
        first, last = self._lives.get(register, (position, position))
        self._lives[register] = min(first, position), max(last, position)

    @cython.cfunc
    def _linear_rate(self) -> float64:
        """What each unit costs, if the base is a RUNS or GAPS that only grows, and all units cost alike. Else 0."""
        term: Term = self._term
        base: p_Invariant = self._invariants.at + term.base
        if base.kind not in _SEQUENCES or base.low != 0 or base.high == 0 or term.cost(0) == INFINITY:
            return 0
        rate: float64 = term.cost(1) - term.cost(0)
        for value in range(2, min(base.high, _MOST_CHECKED) + 1):
            if term.cost(value) != term.cost(0) + value * rate:
                return 0
        return rate

    @cython.cfunc
    def _kinds_of_values(self, variable: int32, depth: int32) -> Int32Vector:
        """By rank. Values are of one kind if all that depends on the variable alone passes the same on."""
        kinds: Int32Vector = Int32Vector()
        size: int64 = self._invariants.domains.size(variable)
        outputs: Int32Vector = self._outputs[depth]
        self._numbering.clear(size)
        for rank in range(size):
            self._registers[variable] = self._invariants.domains.value_at(variable, rank)
            self._run(self._local_scripts[depth])
            digest: uint64 = self._registers[self._term.base] if len(self._scripts) == 1 else 0
            for i in range(outputs.size):
                link: p_Link = self._invariants.links + outputs.data[i]
                digest = hashed(digest, carried(link, self._registers[link.source], self._invariants.tables.data))
            kinds.push(self._numbering.number(digest))
        return kinds

    @cython.cfunc
    def _expand(
        self, layer: Layer, variable: int32, depth: int32, states: Int64Vector, before: Int32Vector, after: Int32Vector
    ) -> Int64Vector:
        """Fills in the arcs. `states` has the registers `before` for each node; the result has those `after`."""
        registers: p_int64 = self._registers
        base: int32 = self._term.base
        reached: Int64Vector = Int64Vector()
        self._numbering.clear(layer.node_count * layer.kind_count)
        kind: int32 = -1
        for rank in range(layer.value_count):
            if layer.kind_of[rank] <= kind:
                continue
            kind += 1
            registers[variable] = self._invariants.domains.value_at(variable, rank)
            for node in range(layer.node_count):
                for slot in range(before.size):
                    registers[before.data[slot]] = states.data[node * before.size + slot]
                self._run(self._scripts[depth])
                cost: float64 = 0
                if self._rate and registers[base]:
                    cost, registers[base] = self._rate * registers[base], 0
                elif not self._rate and depth + 1 == len(self._scripts):
                    cost = self._term.cost(registers[base])
                digest: uint64 = 0
                for slot in range(after.size):
                    digest = hashed(digest, registers[after.data[slot]])
                target: int32 = DEAD if cost == INFINITY else self._numbering.number(digest)
                arc: int64 = kind * layer.node_count + node
                layer.targets[arc], layer.costs[arc] = target, cost
                if target * after.size == reached.size:
                    for slot in range(after.size):
                        reached.push(registers[after.data[slot]])
        return reached

    @cython.cfunc
    def _run(self, script: Int64Vector) -> cython.void:
        invariants: InvariantGraph = self._invariants
        registers: p_int64 = self._registers
        for i in range(0, script.size, 3):
            step: int64 = script.data[i]
            index: int32 = cython.cast(int32, script.data[i + 1])
            if step == Step.SET:
                registers[index] = script.data[i + 2]
            elif step == Step.AT_MOST:
                registers[index] = min(registers[index], script.data[i + 2])
            elif step == Step.AT_LEAST:
                registers[index] = max(registers[index], script.data[i + 2])
            elif step == Step.FLAG:
                self._take_flag(index, bit(script.data[i + 2] & 255), script.data[i + 2] >> 8)
            elif step == Step.OUTPUT:
                registers[index] = output(invariants.at + index, registers[index])
            elif step == Step.FORMULA:
                registers[index] = formula(invariants.operands(registers, index))
            elif step == Step.END_RUN:
                self._end_stretch(index)
            else:
                link: p_Link = invariants.links + script.data[i + 2]
                share: int64 = carried(link, registers[link.source], invariants.tables.data)
                if step == Step.ADD:
                    registers[index] += share
                elif (share < registers[index]) == (step == Step.LOWER):
                    registers[index] = share

    @cython.cfunc
    @cython.exceptval(check=False)
    def _take_flag(self, index: int32, mask: int64, longest: int64) -> cython.void:
        """The stretch is twice its length up to `longest`, or 1 if it began at the edge and does not count."""
        stretch: p_int64 = self._registers + self._invariants.size + index
        word: p_int64 = stretch + self._invariants.size
        is_runs: cython.bint = self._invariants.at[index].kind == Kind.RUNS
        if ((word[0] & mask) != 0) == is_runs:
            stretch[0] = min(stretch[0] + 2, 2 * longest) if stretch[0] != 1 else 1
        else:
            self._end_stretch(index)
        word[0] &= ~mask

    @cython.cfunc
    @cython.exceptval(check=False)
    def _end_stretch(self, index: int32) -> cython.void:
        stretch: p_int64 = self._registers + self._invariants.size + index
        if stretch[0] > 1 and self._invariants.at[index].kind == Kind.RUNS:
            by_length: p_int64 = self._invariants.tables.data + self._invariants.parameters_of(index)[0]
            self._registers[index] += by_length[stretch[0] // 2]
        elif stretch[0] > 1:
            self._registers[index] += stretch[0] // 2
        stretch[0] = 0


@cython.cfunc
def _append(script: Int64Vector, step: int32, register: int32, argument: int64) -> cython.void:
    script.push(step)
    script.push(register)
    script.push(argument)
