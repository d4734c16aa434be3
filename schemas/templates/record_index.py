"""One list of records, in which ids are looked up and from which rules select, however a word is typed."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from functools import cached_property
from typing import Generic, TypeVar

from schemas.fields import quoted
from schemas.templates.diagnostics import Diagnostics
from schemas.templates.records import Id, Record
from schemas.templates.rules import Rule, Selection
from schemas.templates.spellings import Spellings, likely_meant, spelling_key
from solver.errors import MOST_FAULTS, did_you_mean
from solver.spelling import spelt_out

R = TypeVar("R", bound=Record)


class RecordIndex(Generic[R]):
    """If the list was left out (`records` is None), `make(id=...)` may make a record at each id's first use."""

    def __init__(
        self, key: str, records: Iterable[R] | None, diagnostics: Diagnostics, make: Callable[..., R] | None = None
    ) -> None:
        self.key, self._diagnostics = key, diagnostics
        self.tags = Spellings()  # a rule may name any of these, even one that no record has
        self._make = make if records is None else None
        self.is_implied = self._make is not None
        self._by_id: dict[str, R] = {}
        self._by_spelling: dict[str, R] = {}
        self._by_tag: dict[str, list[R]] = defaultdict(list)
        self._pointers: dict[R, str] = {}
        self._places: dict[R, int] = {}
        self._unmet_needs: set[str] = set()
        for place, record in enumerate(records or ()):
            self.add(record, f"/data/{key}/{place}")

    def __iter__(self) -> Iterator[R]:
        return iter(self._by_id.values())

    def __len__(self) -> int:
        return len(self._by_id)

    def __contains__(self, id_: Id) -> bool:
        return str(id_) in self._by_id or spelling_key(id_) in self._by_spelling

    def __getitem__(self, id_: Id) -> R:
        return self._by_id.get(str(id_)) or self._by_spelling[spelling_key(id_)]

    def add(self, record: R, pointer: str) -> R:
        """Rewrites the record's tags in their first spellings."""
        self._by_id[str(record.id)], self._pointers[record] = record, pointer
        self._places[record] = len(self._places)
        if (twin := self._by_spelling.setdefault(spelling_key(record.id), record)) is not record:
            ids = f"The id {spelt_out(record.id)} is {spelt_out(twin.id)}, at {self._pointers[twin]}, typed another way"
            self._diagnostics.ambiguity(pointer, f"{ids}. List it once, or give the two ids that plainly differ.")
        record.tags[:] = dict.fromkeys(map(self.tags.add, record.tags))
        for tag in record.tags:
            self._by_tag[tag].append(record)
        return record

    @cached_property
    def names(self) -> dict[str, str]:
        """By id, of the records that were given one."""
        return {id_: record.name for id_, record in self._by_id.items() if record.has_name}

    def pointer_of(self, record: R) -> str:
        return self._pointers[record]

    def find(self, id_: Id, pointer: str) -> R | None:
        """The record that a field refers to. An unknown id is reported as a fault."""
        if id_ in self:
            return self[id_]
        if self._make is not None:
            return self.add(self._make(id=id_), pointer)
        advice = did_you_mean(str(id_), self._by_id)
        self._diagnostics.fault(pointer, f'There is no {quoted(str(id_))} in "{self.key}".{advice}')
        return None

    def find_all(self, ids: Iterable[Id], pointer: str) -> list[R]:
        """In the order given, and each once."""
        found = (self.find(id_, f"{pointer}/{place}") for place, id_ in enumerate(ids))
        return [record for record in dict.fromkeys(found) if record is not None]

    def needed_tags(self, needs: Iterable[str], pointer: str) -> list[str]:
        """A `needs`, spelt as the records' tags are. A tag that none has is a fault if it looks like a slip."""
        tags = list(map(self.tags.first, needs))
        for place, tag in enumerate(tags):
            if tag not in self._by_tag and tag not in self._unmet_needs and len(self._unmet_needs) < MOST_FAULTS:
                self._unmet_needs.add(tag)
                lack = f'Nothing in "{self.key}" has the tag {quoted(tag)}'
                if tag not in self._diagnostics.declared_tags and (meant := likely_meant(tag, self.tags)):
                    self._diagnostics.ambiguity(f"{pointer}/{place}", f"{lack}. Did you mean {quoted(meant)}?")
                else:
                    self._diagnostics.warn(f"{pointer}/{place}", f"{lack}, so this need cannot be met.")
        return list(dict.fromkeys(tags))

    def matching(self, selection: Selection, pointer: str) -> list[R]:
        """The records with any of these ids or tags, in the list's order."""
        if selection == "all":
            return list(self)
        chosen: set[R] = set()
        for place, word in enumerate(map(str, selection)):
            if word not in self and word not in self.tags and word not in self._diagnostics.declared_tags:
                advice = did_you_mean(word, [*self._by_id, *self.tags, *self._diagnostics.declared_tags])
                advice = advice or ' A tag that no record has just now can be listed in "tags".'
                detail = f'No id or tag in "{self.key}" is {quoted(word)}.{advice}'
                self._diagnostics.fault(f"{pointer}/{place}", detail)
            chosen.update(self._named(word))
        return sorted(chosen, key=self._places.__getitem__)

    def included(self, rule: Rule) -> list[R]:
        return self.matching(rule.scope.get(self.key, "all"), f"{rule.pointer}/{self.key}")

    def excepted(self, rule: Rule) -> list[R]:
        return self.matching(rule.excepted.get(self.key, []), f"{rule.pointer}/except/{self.key}")

    def selected(self, rule: Rule) -> list[R]:
        excepted = set(self.excepted(rule))
        return [record for record in self.included(rule) if record not in excepted]

    def _named(self, word: str) -> list[R]:
        """Where an id and a tag look alike, as the person "Lead" and the tag "lead", an exact spelling names one."""
        is_id, is_tag = word in self._by_id, word in self._by_tag
        tagged = self._by_tag.get(self.tags.first(word), []) if is_tag or not is_id else []
        return [*tagged, self[word]] if word in self and (is_id or not is_tag) else tagged
