"""What leaves a template's request along with a record or a rule that a re-plan removes."""

from typing import Any

from schemas.templates.builder import Json
from schemas.templates.records import Id
from schemas.templates.rules import RULES
from schemas.templates.spellings import spelling_key
from schemas.templates.template import Template


class Removals:
    """`parent` has the records as they were. `removed` has the ids that each list of `data` has lost."""

    def __init__(self, parent: Template, removed: dict[str, list[Id]]) -> None:
        self._replanning = parent.replanning()
        self._indexes = {index.key: index for index in parent.references().values()}
        self._list_of = {word: index.key for word, index in parent.references().items()}
        self._gone = {key: set(map(spelling_key, ids)) for key, ids in removed.items()}

    @classmethod
    def between(cls, before: Template, after: Template) -> "Removals":
        """Of every record that is gone, whether it was listed or made from others."""
        left = {index.key: index for index in after.references().values()}
        indexes = before.references().values()
        return cls(before, {old.key: [each.id for each in old if each.id not in left[old.key]] for old in indexes})

    def from_data(self, data: Json) -> Json:
        data = dict(data)
        for key, gone in self._gone.items():  # an earlier release took look-alikes, of which one may stay
            gone -= {spelling_key(each.get("id", "") if isinstance(each, dict) else each) for each in data[key]}
        for key, column in self._replanning.belongings.items():
            if isinstance(items := data.get(key), list):
                data[key] = [item for item in items if not self._belongs_to_removed(item, column)]
                ids = [item["id"] for item in items if self._belongs_to_removed(item, column) and "id" in item]
                self._gone.setdefault(key, set()).update(map(spelling_key, ids))
        lost, kept = self._tags()
        if lost and isinstance(declared := data.get("tags", []), list):  # so that the rules that name them stay valid
            data["tags"] = declared + [tag for tag in lost if tag not in declared]
        if isinstance(data.get("rules"), list):
            data["rules"] = [self._from_selectors(rule, kept) for rule in data["rules"]]
        return data

    def from_plan(self, plan: Any) -> Any:
        """Of something shaped as a solution."""
        if not isinstance(plan, dict):
            return plan
        axes = self._replanning.axes
        return {family: self._from_family(values, axes.get(family, ())) for family, values in plan.items()}

    def from_waivers(self, waivers: list[Json]) -> list[Json]:
        return [each for each in waivers if not any(self._is_gone(*given) for given in each.get("at", {}).items())]

    def _is_gone(self, word: str, id_: Any) -> bool:
        return spelling_key(id_) in self._gone.get(self._list_of.get(word, ""), ())

    def _belongs_to_removed(self, item: Any, column: str) -> bool:
        return isinstance(item, dict) and item.get(column) is not None and self._is_gone(column, item[column])

    def _tags(self) -> tuple[list[str], set[str]]:
        """Those that only removed records had, and the spellings of all that there were."""
        lost: list[str] = []
        for key, index in self._indexes.items():
            gone = self._gone.get(key, set())
            held = {tag for record in index if spelling_key(record.id) not in gone for tag in record.tags}
            lost += [tag for record in index for tag in record.tags if tag not in held]
        return list(dict.fromkeys(lost)), {spelling_key(tag) for index in self._indexes.values() for tag in index.tags}

    def _from_selectors(self, rule: Any, tags: set[str]) -> Any:
        """A selector that is left empty stays, and selects nothing."""
        if not isinstance(rule, dict):
            return rule
        kept = dict(rule)
        for key, words in rule.items():
            if key == "except":
                kept[key] = self._from_selectors(words, tags)
            elif isinstance(words, list) and key in self._gone:
                gone = self._gone[key] - tags
                kept[key] = [word for word in words if spelling_key(word) not in gone]
        return kept

    def _from_family(self, values: Any, axes: tuple[str, ...]) -> Any:
        if not axes or not isinstance(values, dict):
            return values
        return {
            key: self._from_family(inner, axes[1:]) for key, inner in values.items() if not self._is_gone(axes[0], key)
        }


def without_rules(waivers: list[Json], removed: dict[int, str]) -> list[Json]:
    """`removed` has the names of rules by their old positions. A pointer to a later rule moves up."""
    kept = []
    for waiver in waivers:
        position = waiver["constraint"].removeprefix(f"{RULES}/")
        if waiver["constraint"].startswith(RULES) and position.isdecimal():
            if int(position) not in removed:
                moved = int(position) - sum(each < int(position) for each in removed)
                kept.append(waiver | {"constraint": f"{RULES}/{moved}"})
        elif waiver["constraint"] not in removed.values():
            kept.append(waiver)
    return kept
