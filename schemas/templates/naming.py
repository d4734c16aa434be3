"""Has each message of a template's problem show the names of the records that it speaks of."""

import re
from typing import Any

from schemas.templates.builder import Json
from schemas.templates.record_index import RecordIndex

_CLAUSE = re.compile(r"(?:^|\bfor\s)\s*([\w\s,()]+?)\s+in\s+([\w.]*)")


def with_names(plain: Json, references: dict[str, RecordIndex[Any]]) -> Json:
    """A template's loop variable is known by its own name, and a user's by the list that it goes through."""
    named = {index.key: index for index in references.values() if index.names}
    if not named:
        return plain
    data = plain["data"] | {
        _table(key): [{"id": id_, "name": name} for id_, name in index.names.items()] for key, index in named.items()
    }

    def naming(constraint: Any) -> Any:
        if not isinstance(constraint, dict) or not constraint.get("for"):
            return constraint
        names = {}
        for targets, source in _CLAUSE.findall(constraint["for"]):
            for variable in re.findall(r"\w+", targets):
                is_known = "origin" in constraint and variable in references
                key = references[variable].key if is_known else source.rpartition(".")[2]
                if key in named:
                    names[variable] = _table(key)
        return constraint | {"names": names | constraint.get("names", {})} if names else constraint

    return plain | {"data": data, "constraints": list(map(naming, plain["constraints"]))}


def _table(key: str) -> str:
    return f"names of {key}"  # no expression can spell it, so it clashes with no name of the user's
