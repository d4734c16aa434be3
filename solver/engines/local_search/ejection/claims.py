"""The slots that each item would take with each of its values, found by trying them in the evaluator."""

from typing import Final

import cython

from solver.engines.local_search.ejection.items import Item, Survey, survey
from solver.engines.local_search.invariants.state import State
from solver.engines.local_search.network.domains import Domains
from solver.engines.local_search.network.kinds import NO_CELL, Kind
from solver.engines.local_search.network.network import Network
from solver.engines.local_search.network.records import carried, p_Link
from solver.engines.local_search.search import Search
from solver.native.c import int32, int64, p_int32, p_int64, p_uint8
from solver.native.memory import Arena, Int32Vector

NOBODY: Final = -1
NO_SLOT: Final = -1_000_000_000  # stays negative whatever shift is added to it
_MOST_VALUES: Final = 2048
_MOST_ENTRIES: Final = 50_000_000
_TRIES_FOR_PRESENCE: Final = 64
_ALLOWED: Final = 1
_FORBIDDEN: Final = 2


def claims_of(search: Search) -> "Claims | None":
    """None unless most items compete in more than one counter, over few enough values."""
    network: Network = search.network
    counter_count: int32 = 0
    for i in range(network.constraints.size):
        counter_count += network.cells[network.constraints.data[i]].kind == Kind.COUNTER
    for i in range(network.searched.size):
        if counter_count < 2 or search.domains.size(network.searched.data[i]) > _MOST_VALUES:
            return None
    found = survey(network)
    competing = entries = 0
    for item in found.items:
        claim_count = len(item.claims) + len(item.joint_claims)
        competing += claim_count > 1
        second_size = 1 if item.second == NO_CELL else search.domains.size(item.second)
        entries += search.domains.size(item.main) * (
            4 * claim_count + second_size + _odds_per_rank(item, search.domains)
        )
    if 2 * competing <= len(found.items) or max(entries, network.memory_size) > _MOST_ENTRIES:
        return None
    return Claims(search, found)


def _odds_per_rank(item: Item, domains: Domains) -> int:
    total: int = 0
    for _, partner in item.bonds:
        total += domains.size(partner)
    return total


@cython.final
@cython.cclass
class Claimant:
    """One item. A `rank` is the place of a value in the main variable's domain, and a `choice` in the second's."""

    number: int32
    main: int32
    second: int32
    rank_count: int32
    choice_count: int32
    own_count: int32  # the claims of the main variable alone, which come first
    claim_count: int32
    is_tied: cython.bint
    refuge: int32  # a rank at which it is absent from all its counters, or NOBODY
    refuge_choice: int32
    home: int32  # its rank in the request's `start`, or NOBODY
    home_choice: int32
    bond_count: int32
    partners: p_int32  # by bond
    first_odds: p_int32
    odds: p_uint8  # by bond, the partner's rank and its own: whether the bond is broken
    links: Int32Vector
    rules: Int32Vector
    slots: p_int32  # by rank and claim
    shifts: p_int32  # by choice and claim: what the second variable adds to the slot
    verdicts: p_uint8  # by rank and choice

    def __init__(self, number: int32, item: Item, domains: Domains, arena: Arena) -> None:
        self.number, self.main, self.second, self.is_tied = number, item.main, item.second, item.is_tied
        self.rank_count = cython.cast(int32, domains.size(self.main))
        self.choice_count = 1 if self.second == NO_CELL else cython.cast(int32, domains.size(self.second))
        self.links, self.rules = Int32Vector(item.claims + item.joint_claims), Int32Vector(item.rules)
        self.own_count, self.claim_count = len(item.claims), cython.cast(int32, self.links.size)
        self.refuge, self.bond_count = NOBODY, len(item.bonds)
        self.partners, self.first_odds = arena.int32s(self.bond_count), arena.int32s(self.bond_count)
        self.odds = arena.uint8s(self.rank_count * _odds_per_rank(item, domains))
        self.slots = arena.int32s(self.rank_count * self.claim_count)
        self.shifts = arena.int32s(self.choice_count * self.claim_count)
        self.verdicts = arena.uint8s(self.rank_count * self.choice_count)


@cython.final
@cython.cclass
class Claims:
    """A joint claim is taken to be a sum of two parts, as a tuple is. `is_allowed` finds out where it is not."""

    items: list[Claimant]
    fixed_slots: Int32Vector
    item_of: p_int32  # by searched variable
    is_tie: p_uint8  # by cell
    _search: Search
    _state: State
    _network: Network
    _domains: Domains
    _arena: Arena

    def __init__(self, search: Search, found: Survey) -> None:
        self._search, self._state, self._network, self._domains = search, search.state, search.network, search.domains
        self._arena = Arena()
        self.fixed_slots = Int32Vector([slot for link in found.fixed_claims if (slot := self._slot(link)) >= 0])
        self.items = [Claimant(number, each, self._domains, self._arena) for number, each in enumerate(found.items)]
        self.item_of = self._arena.int32s(self._network.variable_count)
        self.is_tie = self._arena.uint8s(self._network.size)
        tie: int32
        for tie in found.ties:
            self.is_tie[tie] = True
        item: Claimant
        for item in self.items:
            self.item_of[item.main] = self.item_of[item.main if item.second == NO_CELL else item.second] = item.number
        for item in self.items:
            self._tabulate(item)
            self._find_refuge(item)
            item.home, item.home_choice = self._rank_at_start(item.main), self._rank_at_start(item.second)
            self._tabulate_bonds(item, found.items[item.number].bonds)
            search.monitor.budget.spend(16 * item.claim_count * (item.rank_count + item.choice_count))

    @cython.cfunc
    @cython.exceptval(check=False)
    def open(self, item: Claimant, rank: int32, choice: int32) -> cython.void:
        """Adds this to the evaluator's open move, and settles it."""
        self._state.assign(item.main, self._domains.value_at(item.main, rank))
        if item.second != NO_CELL:
            self._state.assign(item.second, self._domains.value_at(item.second, choice))
        self._state.settle()

    @cython.cfunc
    @cython.exceptval(check=False)
    def rank_now(self, variable: int32) -> int32:
        if variable == NO_CELL:
            return 0
        return cython.cast(int32, self._domains.rank_of(variable, self._state.values[variable]))

    @cython.cfunc
    @cython.exceptval(check=False)
    def is_allowed(self, item: Claimant, rank: int32, choice: int32) -> cython.bint:
        """Whether the item's own rules hold there, and its claims are as tabulated. No move may be open."""
        verdict: p_uint8 = item.verdicts + (rank * item.choice_count + choice)
        if verdict[0] == 0:
            verdict[0] = _ALLOWED
            self.open(item, rank, choice)
            for i in range(item.rules.size):
                if self._state.values[item.rules.data[i]] > 0:
                    verdict[0] = _FORBIDDEN
            for claim in range(item.own_count, item.claim_count):
                slot: int32 = (
                    item.slots[rank * item.claim_count + claim] + item.shifts[choice * item.claim_count + claim]
                )
                if max(slot, -1) != max(self._slot(item.links.data[claim]), -1):
                    verdict[0] = _FORBIDDEN
            self._state.undo()
        return verdict[0] == _ALLOWED

    @cython.cfunc
    def _rank_at_start(self, variable: int32) -> int32:
        value = self._search.model.start.get(variable)
        if value is None:
            return NOBODY
        return cython.cast(int32, self._domains.rank_of(variable, self._domains.nearest(variable, value)))

    @cython.cfunc
    def _tabulate(self, item: Claimant) -> cython.void:
        width: int32 = item.claim_count
        rank: int32 = self.rank_now(item.main)
        choice: int32 = self.rank_now(item.second)
        best_rank, best_choice, most = rank, choice, -1
        for _ in range(_TRIES_FOR_PRESENCE):
            self.open(item, rank, choice)
            present: int32 = self._read(item, item.slots)
            if present > most:
                best_rank, best_choice, most = rank, choice, present
            if present == width:
                break
            rank = cython.cast(int32, self._search.random.below(item.rank_count))
            choice = cython.cast(int32, self._search.random.below(item.choice_count))
        for rank in range(item.rank_count):
            self.open(item, rank, best_choice)
            if self._read(item, item.slots + rank * width) == 0 and most > 0:
                item.refuge = rank
        for choice in range(item.choice_count):
            self.open(item, best_rank, choice)
            shifts: p_int32 = item.shifts + choice * width
            self._read(item, shifts)
            for claim in range(item.own_count):
                shifts[claim] = 0
            for claim in range(item.own_count, width):
                base: int32 = item.slots[best_rank * width + claim]
                shifts[claim] = shifts[claim] - base if shifts[claim] >= 0 and base >= 0 else NO_SLOT
        self._state.undo()

    @cython.cfunc
    def _find_refuge(self, item: Claimant) -> cython.void:
        """It is one only if the item's own rules allow it."""
        for choice in range(0 if item.refuge == NOBODY else item.choice_count):
            if self.is_allowed(item, item.refuge, choice):
                item.refuge_choice = choice
                return
        item.refuge = NOBODY

    @cython.cfunc
    def _tabulate_bonds(self, item: Claimant, bonds: list[tuple[int, int]]) -> cython.void:
        entry: int32 = 0
        constraint: int32
        partner: int32
        for bond in range(item.bond_count):
            constraint, partner = bonds[bond]
            item.partners[bond], item.first_odds[bond] = self.item_of[partner], entry
            for other_rank in range(self._domains.size(partner)):
                self._state.assign(partner, self._domains.value_at(partner, other_rank))
                for rank in range(item.rank_count):
                    self.open(item, rank, 0)
                    item.odds[entry] = self._state.values[constraint] > 0
                    entry += 1
                self._state.undo()
                self._search.monitor.budget.spend(16 * item.rank_count)

    @cython.cfunc
    def _read(self, item: Claimant, slots: p_int32) -> int32:
        """Returns in how many counters it is present."""
        present: int32 = 0
        for claim in range(item.claim_count):
            slots[claim] = self._slot(item.links.data[claim])
            present += slots[claim] >= 0
        return present

    @cython.cfunc
    @cython.exceptval(check=False)
    def _slot(self, index: int32) -> int32:
        link: p_Link = self._network.links + index
        slot: int64 = carried(link, self._state.values[link.source], self._network.tables.data)
        parameters: p_int64 = self._network.parameters_of(link.target)
        return cython.cast(int32, slot) if slot < parameters[0] + parameters[2] else NO_SLOT
