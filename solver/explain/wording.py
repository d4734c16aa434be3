"""A conflict in the user's names, and as a sentence."""

from typing import Any

from solver.check import scores
from solver.check.items import Items
from solver.check.messages import filled, with_names
from solver.explain.conflict import Conflict
from solver.explain.narrowing import Kept
from solver.language.faults import quote
from solver.model.instances import Source
from solver.model.model import Model
from solver.request import Problem

_MOST_LISTED = 10_000
_MOST_SPOKEN = 6

Entry = dict[str, Any]


class Wording:
    def __init__(self, problem: Problem, model: Model, items: Items) -> None:
        self._problem, self._model, self._items = problem, model, items

    def describe(self, conflict: Conflict) -> dict[str, Any]:
        if len(conflict.selection) > _MOST_LISTED:
            return self._by_constraint(conflict)
        entries = [self._entry(instance, kept) for instance, kept in conflict.selection.items()]
        verb = "cannot" if len(entries) == 1 else "must"
        clauses = [self._clause(each, entry, verb) for each, entry in zip(conflict.selection, entries, strict=True)]
        sentence = self._in_own_words(list(conflict.selection), entries, clauses) or _together(clauses)
        if conflict.is_shortage:
            [[positions]] = (kept.values() for kept in conflict.selection.values())
            values = f"{len(positions) - 1:,} value{'s' * (len(positions) > 2)}"
            sentence += f" These {len(positions):,} items must all differ, but have only {values} between them."
        return {
            "conflict": [{"message": clause} | entry for clause, entry in zip(clauses, entries, strict=True)],
            "conflict_minimal": conflict.is_minimal,
            "conflict_message": sentence,
        }

    def _in_own_words(self, instances: list[int], entries: list[Entry], clauses: list[str]) -> str | None:
        """If a constraint has a message. That may state the rule or its breach, so the frame has to suit both."""
        messages = [self._own_message(each, entry) for each, entry in zip(instances, entries, strict=True)]
        if not any(messages):
            return None
        phrases = [message or clause for message, clause in zip(messages, clauses, strict=True)]
        if len(phrases) > 1:
            return f"There is no solution. Every attempt runs into one of these: {listed_in_words(phrases, '; ')}."
        can_hold = self._model.graph.bounds_of(self._model.instances.condition.to_list()[instances[0]])[1]
        return f"There is no solution{'. Every attempt runs into this' if can_hold else ''}: {phrases[0]}."

    def _own_message(self, instance: int, entry: Entry) -> str | None:
        """Not a soft constraint's, which is in a conflict for being undefined rather than broken."""
        source = self._model.instances.source_of(instance)
        if source.kind != "constraint" or not source.message or not self._model.instances.is_hard(instance):
            return None
        blanks = {name: _spoken_ids(value) for name, value in with_names(source, entry["at"]).items()}
        message = filled(source.message, blanks).removesuffix(".")
        return f"{message} ({spoken_items(entry)})" if "items" in entry else message

    def _by_constraint(self, conflict: Conflict) -> dict[str, Any]:
        """Part of a conflict is none, so one too long to list is widened to whole constraints, and all pins."""
        entries: dict[str, Entry] = {}
        for source in set(map(self._model.instances.source_of, conflict.selection)):
            pointer = "/pin" if source.kind == "pin" else source.pointer
            message = "every pin must hold" if source.kind == "pin" else f"{self._title(source)} must hold everywhere"
            shown = source.origin or pointer
            entries[pointer] = {"constraint": source.name, "pointer": shown, "at": {}, "message": message}
        listed = [entries[pointer] for pointer in sorted(entries, key=lambda pointer: (len(pointer), pointer))]
        sentence = _together([entry["message"] for entry in listed])
        return {"conflict": listed, "conflict_minimal": False, "conflict_message": sentence}

    def _entry(self, instance: int, kept: Kept) -> Entry:
        items = []
        if sum(map(len, kept.values())) <= _MOST_LISTED:
            items = [item for node, positions in kept.items() for item in self._items.named(instance, node, positions)]
        return scores.describe(self._model, instance, items, {})

    def _clause(self, instance: int, entry: Entry, verb: str) -> str:
        source = self._model.instances.source_of(instance)
        if source.kind != "constraint" and "message" in entry:
            return str(entry["message"])
        clause = f"{self._title(source)} {verb} {'hold' if self._model.instances.is_hard(instance) else 'be defined'}"
        if entry["at"]:
            clause += " for " + ", ".join(f"{name} = {_spoken(value)}" for name, value in entry["at"].items())
        if "items" in entry:
            clause += f" among {spoken_items(entry)}"
        return clause

    def _title(self, source: Source) -> str:
        if source.kind == "objective":
            return "the objective"
        if source.name != source.pointer:
            return quote(source.name)
        constraint = self._problem.constraints[int(source.pointer.rpartition("/")[2])]
        text = constraint.expr or constraint.cost
        return quote(" ".join(text.split())) if text else f"the table at {source.pointer}"


def _together(clauses: list[str]) -> str:
    if len(clauses) == 1:
        return f"There is no solution, because {clauses[0]}."
    return f"There is no solution, because these cannot all be so: {listed_in_words(clauses, '; ')}."


def listed_in_words(phrases: list[str], separator: str) -> str:
    if len(phrases) > _MOST_SPOKEN + 1:
        phrases = [*phrases[:_MOST_SPOKEN], f"{len(phrases) - _MOST_SPOKEN:,} more"]
    last_separator = " and " if separator == ", " else f"{separator}and "
    return last_separator.join(filter(None, [separator.join(phrases[:-1]), *phrases[-1:]]))


def _spoken_ids(value: Any) -> Any:
    is_list_of_ids = isinstance(value, list) and value and all(isinstance(each, str | int) for each in value)
    return listed_in_words(list(map(_spoken, value)), ", ") if is_list_of_ids else value


def spoken_items(entry: Entry) -> str:
    return listed_in_words(list(map(_spoken_item, entry["items"])), ", ")


def _spoken_item(item: dict[str, Any]) -> str:
    if item.keys() == {"index", "variable"}:
        name, *keys = item["variable"]
        return f"{name}[{', '.join(map(repr, keys))}]" if keys else str(name)
    if item.keys() == {"index"}:
        return f"item {item['index']}"
    words = [_spoken(value) for value in item.values() if value is not None]
    return words[0] if len(words) == 1 else f"({', '.join(words)})"


def _spoken(value: Any) -> str:
    return value if isinstance(value, str) and 0 < len(value) <= 80 else quote(value)
