"""The language's values, and what it means to compare them, look into them and do arithmetic on them."""

import operator
from fractions import Fraction

UNDEFINED = type("Undefined", (), {"__repr__": lambda self: "UNDEFINED"})()
NO_DEFAULT = object()


class Family:
    """A `for` family, or one row of it. `depth` is how many keys lead to a member."""

    def __init__(self, depth, default=NO_DEFAULT):
        self.depth, self.default, self.entries = depth, default, {}

    def __iter__(self):
        return iter(self.entries.values())

    def row(self, keys):
        """The row at these keys, made if need be."""
        if not keys:
            return self
        return self.entries.setdefault(keys[0], Family(self.depth - 1, self.default)).row(keys[1:])

    def at(self, key):
        if key in self.entries:
            return self.entries[key]
        if self.default is NO_DEFAULT:
            return UNDEFINED
        return self.default if self.depth == 1 else Family(self.depth - 1, self.default)

    def has(self, keys):
        first, *rest = keys
        return first in self.entries and (not rest or self.entries[first].has(rest))


def whole_if_possible(number):
    return number.numerator if type(number) is Fraction and number.denominator == 1 else number


def from_json(value):
    if isinstance(value, float):
        return whole_if_possible(Fraction(f"{value:.15g}"))
    if isinstance(value, list):
        return [from_json(item) for item in value]
    if isinstance(value, dict):
        return {key: from_json(item) for key, item in value.items()}
    return value


def to_json(value):
    if isinstance(value, Fraction):
        return value.numerator if value.denominator == 1 else float(value)
    if isinstance(value, list | tuple):
        return [to_json(item) for item in value]
    if isinstance(value, Family):
        return {key: to_json(item) for key, item in value.entries.items()}
    if isinstance(value, dict):
        return value["id"] if "id" in value else {key: to_json(item) for key, item in value.items()}
    return None if value is UNDEFINED else value


def identity(value):
    """What a value is compared by: a record's id, a tuple for a sequence, and UNDEFINED if any part is."""
    kind = type(value)
    if kind is dict:
        return value["id"] if "id" in value else frozenset((key, identity(item)) for key, item in value.items())
    if kind is list or kind is Family:
        parts = tuple(map(identity, value))
        return UNDEFINED if UNDEFINED in parts else parts
    return value


def spelling(key):
    """A key as a JSON object spells it."""
    return str(to_json(key))


def is_missing(value):
    return value is UNDEFINED or value is None


def truth(value):
    return value is not UNDEFINED and bool(value)


def look_up(container, key):
    key = identity(key)
    if is_missing(container) or key is UNDEFINED:
        return UNDEFINED
    if isinstance(key, tuple):
        for part in key:
            container = look_up(container, part)
        return container
    if isinstance(container, Family):
        return UNDEFINED if key is None else container.at(spelling(key))
    if isinstance(container, dict):
        return container.get(spelling(key), UNDEFINED)
    return container[key] if isinstance(key, int) and 0 <= key < len(container) else UNDEFINED


def arithmetic(operation):
    def apply(left, right):
        if is_missing(left) or is_missing(right):
            return UNDEFINED
        try:
            return whole_if_possible(operation(left, right))
        except ZeroDivisionError:
            return UNDEFINED

    return apply


def add(left, right):
    return [*left, *right] if isinstance(left, list | Family) else left + right


def comparison(operation):
    def apply(left, right):
        left, right = identity(left), identity(right)
        return left is not UNDEFINED and right is not UNDEFINED and operation(left, right)

    return apply


def ordering(operation):
    return comparison(lambda left, right: left is not None and right is not None and operation(left, right))


def membership(wanted):
    def apply(item, container):
        item = identity(item)
        if item is UNDEFINED or is_missing(container):
            return False
        if isinstance(container, Family):
            return container.has([spelling(key) for key in (item if isinstance(item, tuple) else [item])]) == wanted
        if isinstance(container, dict):
            return (spelling(item) in container) == wanted
        items = identity(container)
        return items is not UNDEFINED and (item in items) == wanted

    return apply


OPERATORS = {
    "Add": arithmetic(add),
    "Sub": arithmetic(operator.sub),
    "Mult": arithmetic(operator.mul),
    "Div": arithmetic(lambda left, right: Fraction(left) / right),
    "FloorDiv": arithmetic(operator.floordiv),
    "Mod": arithmetic(operator.mod),
    "Pow": arithmetic(lambda base, exponent: Fraction(base) ** exponent),
    "Eq": comparison(operator.eq),
    "NotEq": comparison(operator.ne),
    "Is": comparison(operator.is_),
    "IsNot": comparison(operator.is_not),
    "Lt": ordering(operator.lt),
    "LtE": ordering(operator.le),
    "Gt": ordering(operator.gt),
    "GtE": ordering(operator.ge),
    "In": membership(True),
    "NotIn": membership(False),
}
