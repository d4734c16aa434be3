"""Says in a planner's words what the solver can only say in the model's: which items collide, and what is pinned."""

from typing import Any

from schemas.templates.builder import Json
from schemas.templates.clock import Clock, spoken_time
from schemas.templates.record_index import RecordIndex
from schemas.templates.replanning import GivenPlan
from solver.explain.wording import listed_in_words, spoken_items


class Wording:
    """`references` and `axes` are the template's. A template may override what it can say better."""

    def __init__(
        self, references: dict[str, RecordIndex[Any]], axes: dict[str, tuple[str, ...]], clock: Clock | None = None
    ) -> None:
        self._references, self._axes, self._clock = references, axes, clock

    def reword(self, result: Json, pins: Any) -> Json:
        """The keys of a result or a verdict that hold messages, as new values."""
        pinned, plan = GivenPlan(pins), GivenPlan(result.get("solution") or result.get("closest") or pins)

        def reworded(entries: list[Json], plan: GivenPlan) -> list[Json]:
            return [self._entry(entry, plan, pinned) for entry in entries]

        changed: Json = {"violations": reworded(result["violations"], plan)}
        for key in {"suggestions", "candidates"} & result.keys():
            changed[key] = [each | {"violations": reworded(each["violations"], GivenPlan())} for each in result[key]]
        if "conflict" in result:
            changed["conflict"] = reworded(result["conflict"], pinned)
            sentence = result["conflict_message"]
            for old, new in zip(result["conflict"], changed["conflict"], strict=True):
                if new is not old:
                    said = f"{old['message']} ({spoken_items(old)})" if "items" in old else old["message"]
                    sentence = sentence.replace(said, new["message"], 1)
            changed["conflict_message"] = sentence
        return changed

    def of_items(self, entry: Json, plan: GivenPlan) -> str:
        """`plan` has as much as is known of where the items are."""
        records = dict.fromkeys((word, item[word]) for item in entry["items"] for word in self._subject_in(item))
        names = [self.name_of(word, id_) for word, id_ in records]
        return f"{entry['message']} ({listed(names)})" if names else str(entry["message"])

    def of_pin(self, family: str, keys: list[str], value: Any) -> str:
        first, *others = map(self.name_of, self._axes[family], keys)
        if others:
            hours = f", {value}" if isinstance(value, str) else ""
            return f"{first} is pinned {'to' if value else 'off'} {listed(others)}{hours}"
        shown = "none" if value is None else self.name_of(family, value)
        if family.endswith("start") and isinstance(value, int):
            shown = spoken_time(value, self._clock)
        return f"The {family.replace('_', ' ')} of {first} is pinned to {shown}"

    def name_of(self, word: str, id_: Any) -> str:
        index = self._references.get(word)
        return str(index[id_].name if index is not None and id_ in index else id_)

    def _subject_in(self, item: Json) -> list[str]:
        """The first of its loop variables that holds a record. Downtime, for one, has none."""
        return [word for word in item if word in self._references][:1]

    def _entry(self, entry: Json, plan: GivenPlan, pinned: GivenPlan) -> Json:
        _, part, *path = (step.replace("~1", "/").replace("~0", "~") for step in entry["pointer"].split("/"))
        if part == "pin" and len(path) > 1 and path[0] in self._axes:
            _, found, _ = entry["message"].rpartition(", which is not in its domain")
            message = self.of_pin(path[0], path[1:], pinned.get_nullable(*path))
            return entry | {"message": f"{message}, which it cannot have" if found else message}
        if part == "data" and entry.get("items") and "message" in entry:
            return entry | {"message": self.of_items(entry, plan)}
        return entry


def listed(names: list[str]) -> str:
    return listed_in_words(names, ", ")
