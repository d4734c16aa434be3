"""The models that a checker has built lately, since an editor asks about the same one again and again."""

from collections import OrderedDict
from collections.abc import Callable
from hashlib import blake2b

from schemas.check import Referee

# Generous estimates of what a model keeps alive.
_BYTES_AT_LEAST = 2**16
_BYTES_PER_CHARACTER = 40
_BYTES_PER_NODE = 200
_BYTES_PER_CHILD = 300  # which may be an item of a global constraint, with its binding
_BYTES_PER_VARIABLE_OR_INSTANCE = 400


class Inspectors:
    """Forgets the least recently used first."""

    def __init__(self, most_bytes: int) -> None:
        self._most_bytes = most_bytes
        self._kept: OrderedDict[bytes, tuple[Referee, int]] = OrderedDict()
        self.bytes = 0

    def get(self, text: bytes, build: Callable[[], Referee]) -> Referee:
        """The text says all that the model is built from."""
        key = blake2b(text).digest()
        if key in self._kept:
            self._kept.move_to_end(key)
            return self._kept[key][0]
        inspector = build()
        if (size := _size_of(inspector, text)) <= self._most_bytes:
            self._kept[key] = inspector, size
            self.bytes += size
            while self.bytes > self._most_bytes:
                self.bytes -= self._kept.popitem(last=False)[1][1]
        return inspector


def _size_of(inspector: Referee, text: bytes) -> int:
    model = inspector.model
    listed_values = sum(len(each.labels or ()) or (each.size if each.codes else 0) for each in set(model.domains))
    return (
        _BYTES_AT_LEAST
        + _BYTES_PER_CHARACTER * len(text)
        + _BYTES_PER_NODE * (model.graph.size + listed_values)
        + _BYTES_PER_CHILD * model.graph.all_children.size
        + _BYTES_PER_VARIABLE_OR_INSTANCE * (model.variable_count() + model.instances.size)
        + 8 * model.graph.tables.size
    )
