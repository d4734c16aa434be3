"""`regular`, by a pattern or by transitions."""

from collections import Counter
from itertools import chain
from typing import Any

from solver.language.context import Context
from solver.language.data import Object, to_json
from solver.language.faults import ExpressionError, quote
from solver.language.functions.automata import Automaton, Nondeterministic, automaton_of
from solver.language.functions.decomposed import call
from solver.language.operations.choices import as_choice, definedness, map_choice
from solver.language.operations.comparison import same
from solver.language.operations.matching import in_one_spelling, matched
from solver.language.operations.sequences import fixed_items, items_of
from solver.language.terms import describe, is_data, is_sequence, node_number
from solver.model.globals.catalog import BY_NAME

USAGE = "regular(items, pattern) or regular(items, [(state, value, next state), ...], start, [accepting state, ...])"


def regular(context: Context, listed: Any, *rule: Any) -> Any:
    if not all(map(is_data, rule)):
        raise ExpressionError("regular's pattern or transitions must come from data, but this depends on a variable")
    key = ("automaton", *rule)
    if key not in context.memo:
        context.memo[key] = _automaton(context, *rule)
    automaton = context.memo[key]
    places = [_place_among(context, item, automaton.symbols) for item in fixed_items(context, listed, "regular")]
    transitions = tuple(chain.from_iterable(automaton.transitions))
    return call(BY_NAME["regular"], context, places, transitions, 0, tuple(automaton.accepting))


def _automaton(context: Context, rule: Any, *ends: Any) -> Automaton:
    if type(rule) is str and not ends:
        automaton = automaton_of(rule, context.budget)
    elif type(rule) is not str and len(ends) == 2 and is_sequence(ends[1]):
        automaton = _from_transitions(context, _triples(context, rule), ends[0], items_of(context, ends[1]))
    else:
        raise ExpressionError(f"wrong arguments for regular: write {USAGE}")
    context.lookalikes.add_texts(automaton.symbols)
    if len(set(in_one_spelling(context, tuple(automaton.symbols)))) < len(automaton.symbols):
        raise ExpressionError("regular is given one value in two spellings, with and without quotes")
    return automaton


def _triples(context: Context, transitions: Any) -> list[Any]:
    if type(transitions) is Object and all(type(row) is Object for row in transitions.fields.values()):
        rows = transitions.fields.items()
        return [(state, *step) for state, row in rows for step in row.fields.items() if step[1] is not None]
    triples = list(items_of(context, transitions))
    for each in triples:
        if type(each) is not tuple or len(each) != 3:
            raise ExpressionError(f"each transition must be (state, value, next state), but this is {describe(each)}")
    return triples


def _from_transitions(context: Context, triples: list[Any], start: Any, accepting: Any) -> Automaton:
    """States are only names, so 1 and "1" are one state: an object's keys are always strings."""
    automaton, known = Nondeterministic(context.budget), set()
    for source, value, target in triples:
        automaton.add_arc(_name(source), [value], _name(target))
        known |= {_name(source), _name(target)}
    for state in (start, *accepting):
        if triples and _name(state) not in known:
            raise ExpressionError(
                f"no transition has the state {quote(to_json(state))}", name=_name(state), known=known
            )
    return automaton.determinised(_name(start), map(_name, accepting))


def _name(state: Any) -> str:
    return str(to_json(state))


def _place_among(context: Context, item: Any, symbols: list[Any]) -> Any:
    """Its place in the list, or the list's length."""
    if not is_data(item) and (choice := as_choice(context, item)) is not None:
        places = {matched(context, symbol, item): place for place, symbol in enumerate(symbols)}
        return map_choice(context, choice, lambda value: places.get(value, len(symbols)))
    terms = Counter[int]()
    for place, symbol in enumerate(symbols):
        terms[same(context, item, symbol)] += place - len(symbols)
    return node_number(context.nodes.linear(dict(terms), len(symbols)), 1, definedness(context, item))
