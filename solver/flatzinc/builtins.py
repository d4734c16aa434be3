"""Every constraint that a FlatZinc file may use, by its name and its number of arguments."""

from collections.abc import Callable
from functools import partial
from typing import Any, NamedTuple

from solver.errors import did_you_mean
from solver.flatzinc import global_constraints, integers, reals
from solver.flatzinc.syntax import FlatConstraint, Type, fits, refusal
from solver.flatzinc.terms import FlatTerms
from solver.language.faults import quote
from solver.language.operations.forms import product_node
from solver.language.terms import TRUE
from solver.model.globals.value_precede import ValuePrecede
from solver.model.operators import Op

Apply = Callable[..., int]  # takes the FlatTerms, then the operands


class Builtin(NamedTuple):
    """A relation, whose node must hold, or a function, whose node is the value of the argument at `result`."""

    signature: tuple[int, ...]  # of the arguments but for the result
    apply: Apply
    result: int | None = None
    result_type: int = 0
    is_parallel: bool = False  # its arrays have one length


BUILTINS: dict[tuple[str, int], Builtin] = {}

_TYPES = {"bool": Type.BOOL, "int": Type.INT, "float": Type.FLOAT, "set": Type.SET}


def _types(signature: str) -> tuple[int, ...]:
    """As in `int[] $int[] int`, where `$` marks what may be a variable."""
    return tuple(
        _TYPES[word.strip("$[]")] | Type.VAR * ("$" in word) | Type.ARRAY * ("[" in word) for word in signature.split()
    )


def _function(name: str, signature: str, apply: Apply, result: int = -1, is_parallel: bool = False) -> Builtin:
    types = list(_types(signature))
    count, result_type = len(types), types.pop(result)
    BUILTINS[name, count] = Builtin(tuple(types), apply, result % count, result_type, is_parallel)
    return BUILTINS[name, count]


def _constraint(name: str, signature: str, apply: Apply, is_parallel: bool = False) -> None:
    BUILTINS[name, len(signature.split())] = Builtin(_types(signature), apply, is_parallel=is_parallel)


def _relation(name: str, signature: str, apply: Apply, is_parallel: bool = False) -> None:
    """With its reified and half-reified forms."""

    def implied(terms: FlatTerms, *operands: Any) -> int:
        return terms.nodes.implication(operands[-1], apply(terms, *operands[:-1]))

    _constraint(name, signature, apply, is_parallel)
    _function(f"{name}_reif", f"{signature} $bool", apply, is_parallel=is_parallel)
    _constraint(f"{name}_imp", f"{signature} $bool", implied, is_parallel)


def _same(_: FlatTerms, node: int) -> int:
    return node


def _of_pair(apply: Apply) -> Apply:
    return lambda terms, a, b: apply(terms, [a, b])


def _of_list(apply: Apply) -> Apply:
    return lambda terms, items: apply(terms, *items)


def _add_comparisons(word: str, relation: str, limit: int) -> None:
    real_relation = "<" if limit else relation
    _relation(f"int_{word}", "$int $int", lambda t, a, b: t.compare([1, -1], [a, b], limit, relation))
    _relation(f"int_lin_{word}", "int[] $int[] int", lambda t, a, x, c: t.compare(a, x, c + limit, relation), True)
    _relation(f"float_{word}", "$float $float", lambda t, a, b: reals.compare(t, [1, -1], [a, b], 0, real_relation))
    _relation(f"float_lin_{word}", "float[] $float[] float", partial(reals.compare, relation=real_relation), True)


def _add_booleans() -> None:
    connectives: dict[str, Apply] = {"and": lambda t, x: t.nodes.all_of(x), "or": lambda t, x: t.nodes.any_of(x)}
    for word, apply in (connectives | {"xor": integers.parity}).items():
        for name, signature, each in (
            (f"array_bool_{word}", "$bool[]", apply),
            (f"bool_{word}", "$bool $bool", _of_pair(apply)),
        ):
            _relation(name, signature, each)
            _function(name, f"{signature} $bool", each)
    _relation("bool_clause", "$bool[] $bool[]", integers.clause)
    _relation("bool_eq", "$bool $bool", integers.equivalence)
    _relation("bool_ne", "$bool $bool", integers.difference)
    _relation("bool_le", "$bool $bool", lambda t, a, b: t.nodes.implication(a, b))
    _relation("bool_lt", "$bool $bool", lambda t, a, b: t.nodes.both(t.nodes.negation(a), b))
    _relation("bool_lin_le", "int[] $bool[] int", lambda t, a, x, c: t.compare(a, x, c, "<="), True)
    _function("bool_lin_eq", "int[] $bool[] $int", lambda t, a, x: t.sum(a, x, 0), is_parallel=True)
    _function("bool_not", "$bool $bool", lambda t, a: t.nodes.negation(a))
    _function("bool2int", "$bool $int", _same)


def _add_integers() -> None:
    _relation("set_in", "$int set", integers.member)
    _function("int_abs", "$int $int", integers.absolute)
    binary: dict[str, Apply] = {
        "plus": lambda t, a, b: t.sum([1, 1], [a, b], 0),
        "times": lambda t, a, b: product_node(t.nodes, a, b),
        "div": integers.quotient,
        "mod": integers.remainder,
        "pow": integers.power,
        "pow_fixed": integers.power,
        "min": _of_pair(integers.least),
        "max": _of_pair(integers.greatest),
    }
    for word, apply in binary.items():
        _function(f"int_{word}", "$int $int $int", apply)
    _function("array_int_minimum", "$int $int[]", integers.least, result=0)
    _function("array_int_maximum", "$int $int[]", integers.greatest, result=0)
    for kind in ("int", "bool"):
        _function(f"array_{kind}_element", f"$int {kind}[] ${kind}", integers.look_up)
        _function(f"array_var_{kind}_element", f"$int ${kind}[] ${kind}", integers.element)
        _function(f"arcwise_if_then_else_{kind}", f"$bool[] ${kind}[] ${kind}", integers.first_that_holds, -1, True)
    _function("arcwise_arg_max", "$int[] int int $int", integers.position_of_greatest)


def _add_floats() -> None:
    unary = {"abs": Op.REAL_ABS, "sqrt": Op.SQRT, "exp": Op.EXP, "ln": Op.LOG, "sin": Op.SIN, "cos": Op.COS}
    functions = {word: reals.operation(op) for word, op in (unary | {"tan": Op.TAN}).items()}
    functions |= {"log2": reals.logarithm(2), "log10": reals.logarithm(10), "tanh": reals.hyperbolic_tangent}
    for word, apply in (functions | {"sinh": reals.hyperbolic(-1), "cosh": reals.hyperbolic(1)}).items():
        _function(f"float_{word}", "$float $float", apply)
    binary = {"times": Op.REAL_PRODUCT, "div": Op.REAL_QUOTIENT, "pow": Op.REAL_POWER}
    for word, op in (binary | {"min": Op.REAL_MIN, "max": Op.REAL_MAX}).items():
        _function(f"float_{word}", "$float $float $float", reals.operation(op))
    _function("float_plus", "$float $float $float", lambda t, a, b: t.real_sum([1, 1], [a, b], 0))
    _function("array_float_minimum", "$float $float[]", _of_list(reals.operation(Op.REAL_MIN)), result=0)
    _function("array_float_maximum", "$float $float[]", _of_list(reals.operation(Op.REAL_MAX)), result=0)
    _function("array_float_element", "$int $float[] $float", reals.element)
    _function("array_var_float_element", "$int $float[] $float", reals.element)
    _function("int2float", "$int $float", lambda t, a: t.real_sum([1], [a], 0))
    _relation("float_in", "$float float float", reals.between)


def _add_globals() -> None:
    def precedes(terms: FlatTerms, first: int, second: int, items: list[int]) -> int:
        return ValuePrecede().decompose(terms.build, [[item] for item in items], first, second)

    _constraint("arcwise_all_different", "$int[]", lambda t, x: t.build.all_different(x) if x else TRUE)
    _constraint("arcwise_all_different_except", "$int[] set", global_constraints.all_different_except)
    _constraint("arcwise_circuit", "$int[] int", global_constraints.circuit)
    _constraint("arcwise_subcircuit", "$int[] int", global_constraints.subcircuit)
    _constraint("arcwise_cumulative", "$int[] $int[] $int[] $bool[] $int", global_constraints.cumulative, True)
    _constraint("arcwise_disjunctive", "$int[] $int[] $bool[]", global_constraints.disjunctive, True)
    _function("arcwise_nvalue", "$int $int[]", global_constraints.distinct_count, result=0)
    _constraint("arcwise_inverse", "$int[] int $int[] int", global_constraints.inverse)
    _constraint("arcwise_lex_less", "$int[] $int[] bool", global_constraints.lex_less)
    _relation("arcwise_regular", "$int[] set int[] int set", global_constraints.regular)
    _relation("arcwise_table", "$int[] int[]", global_constraints.table)
    _constraint("arcwise_value_precede", "$int $int $int[]", precedes)


for _comparison in (("eq", "==", 0), ("ne", "!=", 0), ("le", "<=", 0), ("lt", "<=", -1)):
    _add_comparisons(*_comparison)
_add_booleans()
_add_integers()
_add_floats()
_add_globals()
for _kind in ("bool", "int", "float"):
    _function(f"{_kind}_eq", f"${_kind} ${_kind}", _same)

# A linear equation once it is solved for one variable, which is then its last argument.
SOLVED = {
    "int_lin_eq": Builtin(_types("int[] $int[] int"), FlatTerms.sum, 3, Type.INT),
    "float_lin_eq": Builtin(_types("float[] $float[] float"), FlatTerms.real_sum, 3, Type.FLOAT),
}


def resolve(constraint: FlatConstraint) -> None:
    """Finds its builtin, and checks its arguments."""
    name, arguments = constraint.name, constraint.arguments
    builtin = constraint.builtin = BUILTINS.get((name, len(arguments)))
    if builtin is None:
        raise refusal(constraint.line, _unknown(name, len(arguments)))
    types = builtin.signature
    if builtin.result is not None:
        types = (*types[: builtin.result], builtin.result_type, *types[builtin.result :])
    if not all(map(fits, arguments, types)):
        position = list(map(fits, arguments, types)).index(False)
        raise refusal(constraint.line, f"argument {position + 1} of {name} must be {_spelt(types[position])}.")
    if builtin.is_parallel and len({len(each.items) for each in arguments if hasattr(each, "items")}) > 1:
        raise refusal(constraint.line, f"the arrays of {name} must be of one length.")


def _unknown(name: str, count: int) -> str:
    names = {each for each, _ in BUILTINS}
    if name in names:
        return f"{name} does not take {count} arguments."
    if name.startswith("float_"):
        return f"no engine here can take {quote(name)}."
    advice = "Compile the model with --solver arcwise, or -G std."
    return f"there is no constraint {quote(name)}.{did_you_mean(name, sorted(names))} {advice}"


def _spelt(wanted: int) -> str:
    word = next(word for word, bit in _TYPES.items() if wanted & bit).replace("set", "set of int")
    return f"of type {'array of ' * bool(wanted & Type.ARRAY)}{'var ' * bool(wanted & Type.VAR)}{word}"
