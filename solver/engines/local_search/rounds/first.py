"""The rounds that a search begins with."""

from typing import Final

import cython

from solver.engines.local_search.rounds.round import Round
from solver.engines.local_search.rounds.walk import Walk
from solver.engines.local_search.search import Search
from solver.native.c import int32, p_float64, p_uint8
from solver.native.memory import Arena, Int32Vector, Int64Vector

_DRAFTS_PER_STOP: Final = 20
_MOST_ATTEMPTS: Final = 300
_TEMPERATURE: Final = 0.15  # in barred arcs


@cython.cfunc
def lay_rounds(search: Search, is_given: p_uint8, is_greedy: cython.bint) -> cython.void:
    """Writes the successors and clocks that are not given straight into the state, and marks them as given."""
    arena: Arena = Arena()
    no_costs: p_float64 = arena.float64s(search.state.level_count)
    round_: Round
    for round_ in search.rounds:
        round_.price(no_costs)
        if len(search.rounds) > 1:
            _skip_what_can_be(search, round_, is_given)
        walk: Walk = Walk(round_, search.random)
        walk.route.load(search.state.values, is_given, search.random)
        walk.take_stock()
        if not _has_given_arcs(search, round_, is_given):
            _make_sound(search, walk, is_greedy)
        variables: Int32Vector = Int32Vector()
        values: Int64Vector = Int64Vector()
        walk.route.spell_values(variables, values)
        for i in range(variables.size):
            variable: int32 = variables.data[i]
            if not is_given[variable] or variable not in search.model.start:
                search.state.values[variable] = search.domains.nearest(variable, values.data[i])
                is_given[variable] = True


@cython.cfunc
def _skip_what_can_be(search: Search, round_: Round, is_given: p_uint8) -> cython.void:
    """Several rounds are likely to share the stops out."""
    for stop in range(round_.size):
        variable: int32 = round_.variables.data[stop]
        if round_.allows(stop, stop) and not is_given[variable]:
            search.state.values[variable], is_given[variable] = round_.value_for(stop, stop), True


@cython.cfunc
def _has_given_arcs(search: Search, round_: Round, is_given: p_uint8) -> cython.bint:
    for variable in round_.variables.to_list():
        if variable in search.model.start and is_given[variable] and search.network.is_searched(variable):
            return True
    return False


@cython.cfunc
def _make_sound(search: Search, walk: Walk, is_greedy: cython.bint) -> cython.void:
    drafts: int32 = _DRAFTS_PER_STOP * walk.route.round.size
    if not is_greedy:
        walk.anneal(drafts, drafts, _TEMPERATURE, False)
    for _ in range(_MOST_ATTEMPTS):
        if walk.is_sound() or search.monitor.should_stop():
            return
        walk.anneal(drafts, 1, _TEMPERATURE, walk.route.round.can_skip)
