"""A model's tasks, read off the invariant graph: what each waits for, uses, can choose and must satisfy."""

from collections import deque
from graphlib import CycleError, TopologicalSorter
from typing import Final, NamedTuple

import cython

from solver.analysis.scheduling import Scheduling
from solver.engines.local_search.invariants.dependencies import cone, dependants
from solver.engines.local_search.invariants.graph import InvariantGraph
from solver.engines.local_search.invariants.kinds import NO_INDEX, Kind
from solver.engines.local_search.invariants.records import AFFINE, Link, p_Link
from solver.engines.local_search.specialists.scheduling.checks import Check
from solver.engines.local_search.specialists.scheduling.forms import Form, Term, TermReader, helped_by_delay
from solver.model.globals.tasks import CHANGEOVER_WIDTH, CUMULATIVE_WIDTH, NO_OVERLAP_WIDTH, SETUP, SETUP_START
from solver.model.operators import NO_NODE
from solver.model.precedences import as_precedence
from solver.native.budget import Budget
from solver.native.c import int32, p_int32, p_uint8
from solver.native.memory import Arena, Int32Vector

NO_TASK: Final = -1

_LARGEST_CHECK: Final = 200  # links
_LARGEST_SCOPE: Final = 20_000  # links of a constraint that can make a variable a time
_MOST_MODES: Final = 64  # values: a variable with more, beside a time, is taken for a time
_WIDTHS: dict[int, int] = {
    Kind.OVERLAP: NO_OVERLAP_WIDTH,
    Kind.COUNTER: 1,
    Kind.CHANGEOVERS: CHANGEOVER_WIDTH,
}  # inputs for each task


class _Arc(NamedTuple):
    """`earlier + lag <= later`, between variables."""

    earlier: int
    later: int
    lag: list[Term]
    constraint: int


@cython.final
@cython.cclass
class Use:
    """A task's place among a resource's inputs. It begins there at its start plus `offset`."""

    resource: int32
    position: int32
    width: int32  # of a task there
    offset: Form

    def __init__(self, resource: int32, position: int32, width: int32, offset: Form) -> None:
        self.resource, self.position, self.width, self.offset = resource, position, width, offset


@cython.final
@cython.cclass
class Shop:
    """A task is a variable that stands for a time: a start, or one that constraints tie to starts, such as a makespan.

    Tasks are numbered in topological order. Task 0 is the constant zero, and has the uses whose starts are no task's.
    """

    count: int32
    variables: Int32Vector  # the start of each task
    task_of: dict[int, int]  # by that variable
    first_arc: p_int32  # by task: the precedences that it waits for
    earlier: Int32Vector  # by precedence, as are the next two
    later: Int32Vector
    lags: list[Form]
    outgoing: list[Int32Vector]  # by task: the precedences that wait for it
    resources: Int32Vector  # invariants, the machines first
    uses: list[list[Use]]  # by task, as are the next ones
    checks: list[list[Check]]
    has_checks: p_uint8
    formulas: list[Int32Vector]  # the invariants that its uses and lags read, inputs first
    timed_formulas: list[Int32Vector]  # those of them that depend on its start
    is_timed: p_uint8  # its durations or lags depend on its start
    waits: list[Int32Vector]  # the WAIT invariants of the calendars that must be open as it starts
    setup_task: p_int32  # the start of its setup in a CHANGEOVERS, or NO_TASK
    setup_link: p_Link  # which setup that is: a variable or a constant
    setup_arc: p_int32  # the precedence from that to it, or NO_INDEX
    prepares: p_int32  # the task whose setup it is, or NO_TASK
    modes: list[Int32Vector]  # the other variables that those and its checks read, such as its machine
    own_modes: list[Int32Vector]  # those of them that no other task reads, but for its setup
    is_irregular: p_uint8  # a later start may cost less
    irregular: list[int]  # those tasks
    readers: dict[int, Int32Vector]  # the tasks of each mode variable
    side_constraints: list[int]  # that read a task or a mode, and that schedule generation does not see to

    _invariants: InvariantGraph
    _terms: TermReader
    _sources: list[set[int]]  # by task: what its uses, lags and checks read
    _setup_variables: set[int]
    _arena: Arena

    def __init__(self, invariants: InvariantGraph, scheduling: Scheduling, budget: Budget) -> None:
        self._invariants, self._terms, self._arena = invariants, TermReader(invariants), Arena()
        constraint_of = invariants.constraint_of
        self.resources = Int32Vector([constraint_of[node] for node in scheduling.resources if node in constraint_of])
        maintained = {constraint_of.get(node) for node in scheduling.maintained}
        others = [index for index in invariants.constraints.to_list() if index not in maintained]
        times = self._find_times(scheduling, others, budget)
        for index in [index for index in others if self._keeps_times_apart(index, times)]:
            self.resources.push(index)
            others.remove(index)
        reads_time = dependants(invariants, times)
        kept = self._list_precedences(times, [index for index in others if reads_time[index]], budget)
        kept |= self._list_waits([index for index in others if invariants.kind_of(index) == Kind.WAIT])
        self._list_uses()
        unsure = self._list_setups()
        self._list_modes()
        varies = dependants(invariants, [*times, *self.readers])
        kept |= self._list_checks([index for index in others if varies[index] and index not in kept], budget)
        self._list_modes()  # again, since a check can add one
        varies = dependants(invariants, [*times, *self.readers])
        self.side_constraints = [index for index in others if varies[index] and index not in kept]
        roots = self.side_constraints + invariants.costs.to_list()
        self.side_constraints += unsure
        self.irregular = [self.task_of[variable] for variable in helped_by_delay(invariants, roots, times)]
        self.is_irregular = self._arena.uint8s(self.count)
        for task in self.irregular:
            self.is_irregular[task] = True

    def _find_times(self, scheduling: Scheduling, constraints: list[int], budget: Budget) -> dict[int, None]:
        """The starts, and then each wide variable that shares a constraint with a time, unless a resource reads it."""
        invariants: InvariantGraph = self._invariants
        derived = set(invariants.derived.to_list())
        times = dict.fromkeys([variable for variable in scheduling.variables if variable not in derived])
        on_resources, _ = cone(invariants, self.resources.to_list()) or ([], [])
        taken = {*on_resources, *invariants.analysis.decision_variables()}
        scopes_of: dict[int, list[list[int]]] = {}
        for constraint in constraints:
            scope, _ = cone(invariants, [constraint], _LARGEST_SCOPE, _LARGEST_SCOPE) or ([], [])
            for variable in scope:
                scopes_of.setdefault(variable, []).append(scope)
            budget.spend(16 * (1 + len(scope)))
        pending = deque(times)
        while pending:
            time = pending.popleft()
            narrowest = max(2, min(_MOST_MODES, invariants.span(time) / 4))
            for scope in scopes_of.get(time, ()):
                fresh = [each for each in scope if each not in taken and invariants.span(each) > narrowest]
                taken.update(fresh)
                times.update(dict.fromkeys(fresh))
                pending += fresh
                scope.clear()
        return times

    def _keeps_times_apart(self, index: int32, times: dict[int, None]) -> bool:
        """An `all_different` of times is a resource, with a capacity of 1 and tasks that take one unit of time."""
        if self._invariants.at[index].kind != Kind.COUNTER:
            return False
        for position in range(self._invariants.at[index].input_count):
            terms = [term for term in self._terms.of_input(index, position, 1) if term[0] != self._invariants.zero]
            if terms and [term[1:3] for term in terms if term[0] in times] != [(AFFINE, 1)]:
                return False
        return True

    def _list_precedences(self, times: dict[int, None], constraints: list[int], budget: Budget) -> set[int]:
        """Numbers the tasks, and returns the constraints that are nothing but precedences."""
        arcs: list[_Arc] = []
        kept = set()
        for constraint in constraints:
            read = [self._arc(terms, times, constraint) for terms in self._inequalities(constraint)]
            arcs += filter(None, read)
            if read and all(read):
                kept.add(constraint)
            budget.spend(64 * (1 + len(read)))
        order = _topological([self._invariants.zero, *times], arcs)
        self.count, self.variables = len(order), Int32Vector(order)
        self.task_of = task_of = {variable: task for task, variable in enumerate(order)}
        kept -= {arc.constraint for arc in arcs if task_of[arc.earlier] > task_of[arc.later]}
        arcs = [arc for arc in arcs if task_of[arc.earlier] < task_of[arc.later]]
        arcs.sort(key=lambda arc: task_of[arc.later])
        self.earlier = Int32Vector([task_of[arc.earlier] for arc in arcs])
        self.later = Int32Vector([task_of[arc.later] for arc in arcs])
        self.lags = [Form(arc.lag, self._invariants, self._arena) for arc in arcs]
        self.outgoing, self._sources = [Int32Vector() for _ in order], [set() for _ in order]
        self.first_arc = self._arena.int32s(self.count + 1)
        for number, arc in enumerate(arcs):
            self.outgoing[task_of[arc.earlier]].push(number)
            self._sources[task_of[arc.earlier]].update([term[0] for term in arc.lag])
            self.first_arc[task_of[arc.later] + 1] += 1
        for task in range(self.count):
            self.first_arc[task + 1] += self.first_arc[task]
        return kept

    def _inequalities(self, constraint: int32) -> list[list[Term]]:
        """Sums that are all at most 0 just when the constraint holds. None if it is not of that form."""
        if self._invariants.at[constraint].kind == Kind.ABS:
            signs = [1, -1]
        elif self._invariants.at[constraint].kind == Kind.CLAMP and self._invariants.low(constraint) == 0:
            signs = [1]
        else:
            return []
        return [each for sign in signs for each in self._terms.alternatives(self._terms.of_total(constraint, sign))]

    def _arc(self, terms: list[Term], times: dict[int, None], constraint: int) -> _Arc | None:
        """None unless it says which task to place first. A deadline does not, nor does a maximal time lag."""
        invariants: InvariantGraph = self._invariants
        scales: dict[int, int] = {}
        lag = []
        for source, kind, scale, shift in terms:
            if kind == AFFINE and source in times:
                scales[source] = scales.get(source, 0) + scale
                source, scale = invariants.zero, 0
            lag.append((source, kind, scale, shift))
        found = as_precedence(invariants.analysis.model.graph, scales, 0, times) if any(scales.values()) else None
        if found is None or scales.get(found.later) != -1 or not invariants.is_searched(found.later):
            return None
        read = cone(invariants, [term[0] for term in lag], _LARGEST_CHECK, _LARGEST_CHECK)
        if read is None or any([variable in times and variable != found.earlier for variable in read[0]]):
            return None
        is_equation = invariants.kind_of(constraint) == Kind.ABS
        if invariants.is_searched(found.earlier) and self._terms.least(lag) < is_equation:
            return None
        return _Arc(invariants.zero if found.earlier == NO_NODE else found.earlier, found.later, lag, constraint)

    def _list_waits(self, constraints: list[int]) -> set[int]:
        """Returns those that only the modes and the start of one task decide."""
        invariants: InvariantGraph = self._invariants
        self.waits, listed = [Int32Vector() for _ in range(self.count)], set()
        for constraint in constraints:
            start: p_Link = invariants.input(constraint, 0)
            sources = [invariants.input(constraint, 1).source, invariants.input(constraint, 2).source]
            modes, _ = cone(invariants, sources) or ([], [])
            is_task: cython.bint = start.kind == AFFINE and start.scale == 1 and start.source in self.task_of
            if is_task and invariants.is_searched(start.source) and self.task_of.keys().isdisjoint(modes):
                self.waits[self.task_of[start.source]].push(constraint)
                self._sources[self.task_of[start.source]].update(sources)
                listed.add(constraint)
        return listed

    def _list_uses(self) -> None:
        invariants: InvariantGraph = self._invariants
        self.uses = [[] for _ in range(self.count)]
        for resource in range(self.resources.size):
            index: int32 = self.resources.data[resource]
            input_count: int32 = invariants.at[index].input_count
            width: int32 = _WIDTHS.get(invariants.kind_of(index), CUMULATIVE_WIDTH)
            for position in range(0, input_count - width + 1, width):
                terms = self._terms.of_input(index, position, 1)
                task = max([self.task_of.get(term[0], 0) if term[1:3] == (AFFINE, 1) else 0 for term in terms])
                if task:
                    place = [term[:3] for term in terms].index((self.variables.data[task], AFFINE, 1))
                    terms[place] = (invariants.zero, AFFINE, 0, terms[place][3])
                self.uses[task].append(Use(resource, position, width, Form(terms, invariants, self._arena)))
                self._sources[task].update([term[0] for term in terms])
                for field in range(position + 1, position + width):
                    if width != CHANGEOVER_WIDTH or field - position not in (SETUP, SETUP_START):
                        self._sources[task].add(invariants.input(index, field).source)
                if position == 0 and invariants.at[index].kind == Kind.OVERLOAD:  # its capacity may be a mode too
                    self._sources[task].add(invariants.input(index, input_count - 1).source)

    def _list_setups(self) -> list[int]:
        """Returns the CHANGEOVERS that schedule generation may leave broken, such as those with a pinned task."""
        self.setup_task = self._arena.int32s(self.count)
        self.setup_link = cython.cast(p_Link, self._arena.allocate(self.count, cython.sizeof(Link)))
        self.setup_arc, self.prepares = self._arena.int32s(self.count), self._arena.int32s(self.count)
        task: int32
        for task in range(self.count):
            self.setup_arc[task] = NO_INDEX
            self.setup_task[task] = self.prepares[task] = NO_TASK
        self._setup_variables, unsure = set(), set()
        for task in range(self.count):
            use: Use
            for use in self.uses[task]:
                if use.width == CHANGEOVER_WIDTH and not self._read_setup(task, use):
                    unsure.add(self.resources.data[use.resource])
        return sorted(unsure)

    def _read_setup(self, task: int32, use: Use) -> bool:
        """Returns whether it is one that schedule generation sees to in full."""
        invariants: InvariantGraph = self._invariants
        index: int32 = self.resources.data[use.resource]
        variable: int32 = self.variable_at(index, use.position + SETUP)
        time: int32 = self.variable_at(index, use.position + SETUP_START)
        start: int32 = self.variable_at(index, use.position)
        setup: p_Link = invariants.input(index, use.position + SETUP)
        is_constant: cython.bint = setup.source == invariants.zero
        is_plain: cython.bint = is_constant or (variable != NO_INDEX and variable not in self.task_of)
        if not is_plain or self.task_of.get(time, 0) in (0, task):
            return time == start != NO_INDEX and is_constant and setup.shift == 0
        setup_task: int32 = self.task_of[time]
        if not is_constant:
            self._setup_variables.add(variable)
        if not invariants.is_searched(self.variables.data[task]):
            self.prepares[setup_task] = task
            return False
        for arc in range(self.first_arc[task], self.first_arc[task + 1]):
            if self.earlier.data[arc] == setup_task and self.prepares[setup_task] in (NO_TASK, task):
                self.setup_link[task], self.setup_task[task], self.setup_arc[task] = setup[0], setup_task, arc
                self.prepares[setup_task] = task
                return start != NO_INDEX
        return False

    @cython.cfunc
    def variable_at(self, index: int32, position: int32) -> int32:
        """The searched variable that an invariant's input is, or NO_INDEX."""
        link: p_Link = self._invariants.input(index, position)
        is_plain: cython.bint = link.kind == AFFINE and link.scale == 1 and link.shift == 0
        return link.source if is_plain and self._invariants.is_searched(link.source) else NO_INDEX

    def _list_modes(self) -> None:
        """A setup's variable has readers, but is no mode, since the order of the tasks decides it."""
        self.modes, self.formulas, self.timed_formulas, self.readers = [], [], [], {}
        self.is_timed = self._arena.uint8s(self.count)
        for task in range(self.count):
            variables, inner = cone(self._invariants, self._sources[task]) or ([], [])
            modes = [variable for variable in variables if variable not in self.task_of]
            self.modes.append(Int32Vector([mode for mode in modes if mode not in self._setup_variables]))
            self.formulas.append(Int32Vector(inner))
            self.is_timed[task] = self.variables.data[task] in variables
            self.timed_formulas.append(Int32Vector(self._reading(self.variables.data[task], inner)))
            for mode in modes:
                self.readers.setdefault(mode, Int32Vector()).push(task)
        for variable in self._setup_variables:
            self.readers.setdefault(variable, Int32Vector())
        self.own_modes = []
        for task in range(self.count):
            own = {task, self.setup_task[task]}
            modes = [mode for mode in self.modes[task].to_list() if own.issuperset(self.readers[mode].to_list())]
            self.own_modes.append(Int32Vector(modes))

    def _reading(self, variable: int, inner: list[int]) -> list[int]:
        """Those of the invariants, which come inputs first, that depend on the variable."""
        found = {variable}
        index: int32
        for index in inner:
            for position in range(self._invariants.at[index].input_count):
                if self._invariants.input(index, position).source in found:
                    found.add(index)
        return [index for index in inner if index in found]

    def _list_checks(self, constraints: list[int], budget: Budget) -> set[int]:
        """A small constraint is a check if a delay can satisfy it, or if it is about modes. Returns those."""
        self.checks, checked = [[] for _ in range(self.count)], set()
        self.has_checks = self._arena.uint8s(self.count)
        for constraint in constraints:
            variables, inner = cone(self._invariants, [constraint], _LARGEST_CHECK, _LARGEST_CHECK) or ([], [])
            timed = {self.task_of[variable] for variable in variables if variable in self.task_of}
            if any([self.prepares[task] != NO_TASK for task in timed]) or self._setup_variables.intersection(variables):
                continue
            delayable = helped_by_delay(self._invariants, [constraint], self.task_of) if variables else set()
            owners = {self.readers[variable].to_list()[0] for variable in variables if variable in self.readers}
            tasks = [task for task in sorted(timed | owners) if self._invariants.is_searched(self.variables.data[task])]
            budget.spend(64 * (1 + len(inner)))
            if not tasks or (timed and not delayable):
                continue
            checked.add(constraint)
            check = Check(inner, tasks, sorted([self.task_of[variable] for variable in delayable]))
            self._sources[tasks[0]].update(
                [each for each in variables if each not in self.readers and each not in self.task_of]
            )
            for task in tasks:
                self.checks[task].append(check)
                self.has_checks[task] = True
        return checked


def _topological(times: list[int], arcs: list[_Arc]) -> list[int]:
    """The first time stays first. Each cycle of precedences is broken at one arc."""
    before: dict[int, dict[int, None]] = {time: {times[0]: None} for time in times[1:]}
    for arc in arcs:
        before[arc.later][arc.earlier] = None
    for _ in range(_LARGEST_CHECK):
        try:
            return list(TopologicalSorter(before).static_order())
        except CycleError as error:
            earlier, later, *_ = error.args[1]
            del before[later][earlier]
    return times
