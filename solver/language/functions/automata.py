"""Deterministic automata, from a regular expression or from transitions that may offer a choice."""

import re
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from solver.language.data import reduced
from solver.language.faults import ExpressionError, quote
from solver.native.budget import Budget

_MOST_STATES = 10_000
_DEEPEST = 50
_TOKEN = re.compile(r"""'[^']*'|"[^"]*"|\{[^{}]*\}|\[\^|-?\d{1,18}\.\d{1,18}(?!\w)|-?\w+|\S""")
_REPEAT = re.compile(r"\{\s*(\d{1,9})?\s*(,)?\s*(\d{1,9})?\s*\}")
_REPEATS: dict[str, tuple[int, int | None]] = {"*": (0, None), "+": (1, None), "?": (0, 1)}
_WORDS = {"True": True, "true": True, "False": False, "false": False, "None": None, "null": None}


@dataclass(frozen=True)
class Automaton:
    """It starts in state 0. It reads a value as its place in `symbols`, and any other as `len(symbols)`."""

    symbols: list[Any]
    transitions: list[tuple[int, int, int]]
    accepting: list[int]


class Nondeterministic:
    """Its states are any hashable values."""

    def __init__(self, budget: Budget) -> None:
        self._budget = budget
        self._symbols: dict[Any, int] = {}
        self._arcs: dict[Any, list[tuple[set[int], bool, Any]]] = defaultdict(list)
        self._jumps: dict[Any, list[Any]] = defaultdict(list)

    def add_arc(self, source: Any, values: Iterable[Any], target: Any, is_negated: bool = False) -> None:
        places = {self._symbols.setdefault(value, len(self._symbols)) for value in values}
        self._arcs[source].append((places, is_negated, target))

    def add_jump(self, source: Any, target: Any) -> None:
        """A step that reads nothing."""
        self._jumps[source].append(target)

    def determinised(self, start: Any, accepting: Iterable[Any]) -> Automaton:
        """By the subset construction."""
        subsets, final = [self._closure([start])], set(accepting)
        numbers, rows = {subsets[0]: 0}, []
        for subset in subsets:
            arcs = [arc for state in subset for arc in self._arcs.get(state, ())]
            row = []
            for place in range(len(self._symbols) + 1):
                self._budget.spend(1 + len(arcs))
                reached = self._closure(to for places, is_negated, to in arcs if (place in places) != is_negated)
                if reached and reached not in numbers:
                    _require_few(len(subsets))
                    numbers[reached] = len(subsets)
                    subsets.append(reached)
                row.append(numbers[reached] if reached else None)
            rows.append(row)
        return self._minimised(rows, [not final.isdisjoint(subset) for subset in subsets])

    def _closure(self, states: Iterable[Any]) -> frozenset[Any]:
        reached = set(states)
        pending = list(reached)
        while pending:
            self._budget.spend(1)
            fresh = set(self._jumps.get(pending.pop(), ())) - reached
            reached |= fresh
            pending += fresh
        return frozenset(reached)

    def _minimised(self, rows: list[list[int | None]], is_accepting: list[bool]) -> Automaton:
        """Moore's algorithm: blocks of states are split until each block's states lead to the same blocks."""
        blocks, count = list(map(int, is_accepting)), 0
        while count != (count := len(set(blocks))):
            self._budget.spend(len(rows) * len(rows[0]))
            numbers: dict[tuple[int | None, ...], int] = {}
            keys = [
                (own, *(None if to is None else blocks[to] for to in row))
                for own, row in zip(blocks, rows, strict=True)
            ]
            blocks = [numbers.setdefault(key, len(numbers)) for key in keys]
        transitions = {
            (own, place, blocks[to])
            for own, row in zip(blocks, rows, strict=True)
            for place, to in enumerate(row)
            if to is not None
        }
        accepting = {own for own, accepts in zip(blocks, is_accepting, strict=True) if accepts}
        return Automaton(list(self._symbols), sorted(transitions), sorted(accepting))


def automaton_of(pattern: str, budget: Budget) -> Automaton:
    reader = _PatternReader(pattern, budget)
    return reader.automaton.determinised(0, [reader.read()])


class _PatternReader:
    """Thompson's construction, as it parses. Each method adds a part after a state, and returns the part's end."""

    def __init__(self, pattern: str, budget: Budget) -> None:
        self.automaton = Nondeterministic(budget)
        self._budget = budget
        self._tokens = [*_TOKEN.findall(pattern), ""]
        self._position = self._state_count = 0

    def read(self) -> int:
        end = self._alternatives(0, 0)
        self._expect("")
        return end

    def _alternatives(self, source: int, depth: int) -> int:
        if depth > _DEEPEST:
            raise ExpressionError("this pattern is nested too deeply")
        end = self._new_state()
        while True:
            state = source
            while self._tokens[self._position] not in ("|", ")", ""):
                state = self._repeated(state, depth)
            self.automaton.add_jump(state, end)
            if not self._take("|"):
                return end

    def _repeated(self, source: int, depth: int) -> int:
        """The atom is read again for each copy."""
        first, entry = self._position, self._new_state()
        state = self._atom(entry, depth)
        least, most = self._repeat()
        after, end = self._position, self._new_state()
        if most != 0:
            self.automaton.add_jump(source, entry)
        if least == 0:
            self.automaton.add_jump(source, end)
        for copies in range(1, least if most is None else most):
            if copies >= least:
                self.automaton.add_jump(state, end)
            self._position, entry = first, self._new_state()
            self.automaton.add_jump(state, entry)
            state = self._atom(entry, depth)
        if most is None:
            self.automaton.add_jump(state, entry)
        self.automaton.add_jump(state, end)
        self._position = after
        return end

    def _repeat(self) -> tuple[int, int | None]:
        token = self._tokens[self._position]
        if token not in _REPEATS and not token.startswith("{"):
            return 1, 1
        self._position += 1
        if token in _REPEATS:
            return _REPEATS[token]
        if (match := _REPEAT.fullmatch(token)) and (match[2] or (match[1] and not match[3])):
            least = int(match[1] or 0)
            most = int(match[3]) if match[3] else None if match[2] else least
            if most is None or least <= most:
                return least, most
        raise ExpressionError(f"the pattern has {quote(token)}, but a repeat is written {{3}}, {{2,5}} or {{2,}}")

    def _atom(self, source: int, depth: int) -> int:
        if self._take("("):
            end = self._alternatives(source, depth + 1)
            self._expect(")")
            return end
        if self._take("."):
            values, is_negated = [], True
        elif (is_negated := self._take("[^")) or self._take("["):
            values = [self._value()]
            while not self._take("]"):
                values.append(self._value())
        else:
            values = [self._value()]
        end = self._new_state()
        self.automaton.add_arc(source, values, end, is_negated)
        return end

    def _value(self) -> Any:
        self._budget.spend(1)
        token = self._tokens[self._position]
        self._position += 1
        if len(token) > 1 and token[0] in "'\"":
            return token[1:-1]
        if re.fullmatch(r"-?\d{1,18}(\.\d+)?", token):
            return reduced(Fraction(token))
        if re.fullmatch(r"\w+", token):
            return _WORDS.get(token, token)
        advice = "Put a value in quotes unless it is one word or number."
        raise ExpressionError(f"the pattern has {_named(token)} where it needs a value", otherwise=advice)

    def _take(self, token: str) -> bool:
        is_next = self._tokens[self._position] == token
        self._position += is_next
        return is_next

    def _expect(self, token: str) -> None:
        if not self._take(token):
            found = self._tokens[self._position]
            raise ExpressionError(f"the pattern has {_named(found)} where it needs {_named(token)}")

    def _new_state(self) -> int:
        self._state_count += 1
        _require_few(self._state_count // 4)
        return self._state_count


def _named(token: str) -> str:
    return quote(token) if token else "its end"


def _require_few(state_count: int) -> None:
    if state_count >= _MOST_STATES:
        raise ExpressionError(f"this needs an automaton of more than {_MOST_STATES:,} states")
