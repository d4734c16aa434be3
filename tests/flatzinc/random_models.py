"""Tiny FlatZinc models, with every solution found by trying all values."""

from itertools import product
from random import Random

from solver.flatzinc.builtins import BUILTINS
from solver.flatzinc.syntax import Type
from tests.flatzinc.definitions import DEFINITIONS

DISCRETE = sorted(key for key in BUILTINS if "float" not in key[0])


class RandomModel:
    """The first constraint is the given one. Others share its variables, so that definitions chain and form cycles."""

    def __init__(self, builtin, seed):
        self._rng = rng = Random(f"{builtin} {seed}")
        self.domains = {name: self._set(least=1 + bool(seed % 5)) for name in "xyz"} | dict.fromkeys("pq", (0, 1))
        functions = [key for key in DISCRETE if BUILTINS[key].result is not None or key[0] == "int_lin_eq"]
        self.constraints = [self._constraint(*key) for key in [builtin, *rng.sample(functions, seed % 3)]]

    def text(self, goal="satisfy"):
        lines = [
            f"var {'bool' if name in 'pq' else _spelt(domain)}: {name} :: output_var;"
            for name, domain in self.domains.items()
        ]
        for name, arguments, defined in self.constraints:
            annotation = f" :: defines_var({defined})" if defined else ""
            lines.append(f"constraint {name}({', '.join(map(_spelt, arguments))}){annotation};")
        return "\n".join([*lines, f"solve {goal};"])

    def solutions(self):
        every = (dict(zip(self.domains, values, strict=True)) for values in product(*self.domains.values()))
        return [
            values
            for values in every
            if all(DEFINITIONS[name](*_valued(arguments, values)) for name, arguments, _ in self.constraints)
        ]

    def _constraint(self, name, count):
        rng, builtin = self._rng, BUILTINS[name, count]
        types, length = list(builtin.signature), rng.choice([0, 1, 2, 2, 3, 3, 3])
        if builtin.result is not None:
            types.insert(builtin.result, builtin.result_type)
        if "table" in name:
            length = length or 2
        lengths = [length if builtin.is_parallel or "table" in name or rng.random() < 0.8 else 2 for _ in types]
        arguments = list(map(self._argument, types, lengths))
        if "table" in name:
            arguments[1] = rng.choices(range(-1, 3), k=length * rng.randint(0, 12))
        if "regular" in name:
            arguments[1:5] = range(3), rng.choices([0, 1, 1, 2, 3], k=9), rng.randint(1, 3), {1, rng.randint(1, 3)}
        return name, arguments, rng.choice([None, None, *"xyzpq"])

    def _argument(self, wanted, length):
        rng = self._rng
        if wanted & Type.ARRAY:
            return [self._argument(wanted & ~Type.ARRAY, 0) for _ in range(length)]
        if wanted & Type.SET:
            return self._set(least=0)
        if wanted & Type.VAR and rng.random() < 0.85:
            return rng.choice("pq" if wanted & Type.BOOL else "xyz")
        return rng.random() < 0.5 if wanted & Type.BOOL else rng.choice([-2, -1, 0, 1, 1, 2, 3])

    def _set(self, least):
        rng = self._rng
        first, size = rng.choice([-3, -1, 0, 0, 1]), rng.randint(least, 5)
        return range(first, first + size) if rng.random() < 0.7 else set(rng.sample(range(-3, 5), size))


def _spelt(value):
    if isinstance(value, range):
        return f"{value.start}..{value.stop - 1}"
    if isinstance(value, list | set):
        return ("[{}]" if isinstance(value, list) else "{{{}}}").format(", ".join(map(_spelt, value)))
    return str(value).lower()


def _valued(value, values):
    if isinstance(value, list):
        return [_valued(each, values) for each in value]
    return values[value] if isinstance(value, str) else value
