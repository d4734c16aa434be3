"""Parses FlatZinc, and resolves its names. A set of integers is a `range` or a `frozenset`."""

from enum import IntEnum
from math import inf
from typing import Any, NamedTuple

import cython

from solver.errors import Fault, ProblemError
from solver.language.faults import past_limit, quote
from solver.model.operators import LARGEST, NO_NODE
from solver.native.budget import Budget
from solver.native.c import int32, int64, p_uint8, uint8
from solver.request import Limits

POINTER = "/flatzinc"


class Type(IntEnum):
    """Bits. An array has ARRAY and those of its items."""

    BOOL = 1
    INT = 2
    FLOAT = 4
    SET = 8
    VAR = 16
    ARRAY = 32
    OTHER = 64


class Interval(NamedTuple):
    lower: float
    upper: float


class Annotation(NamedTuple):
    name: str
    arguments: list[Any]


@cython.final
@cython.cclass
class FlatVariable:
    name: str
    line: int32
    type: int32
    lower: Any  # infinite if it has none
    upper: Any
    values: frozenset[int] | None
    node: int32
    definition: Any  # the FlatConstraint that computes it; None for a decision variable

    def __init__(self, name: str, line: int32, of_type: int32, domain: Any) -> None:
        self.name, self.line, self.type, self.node = name, line, of_type, NO_NODE
        self.lower, self.upper = (0, 1) if of_type == Type.BOOL else (-inf, inf)
        if type(domain) is range:
            self.lower = domain.start if domain.start > -LARGEST else -inf
            self.upper = domain.stop - 1 if domain.stop <= LARGEST else inf
        elif type(domain) is frozenset:
            self.lower, self.upper, self.values = min(domain, default=1), max(domain, default=0), domain
        elif domain is not None:
            self.lower, self.upper = domain


@cython.final
@cython.cclass
class FlatArray:
    items: list[Any]
    type: int32
    nodes: list[int] | None  # of the items, once they are built

    def __init__(self, items: list[Any]) -> None:
        self.items, self.type = items, Type.ARRAY
        for item in items:
            self.type |= Type.OTHER if type(item) is FlatArray else type_of(item)


@cython.final
@cython.cclass
class FlatConstraint:
    name: str
    line: int32
    arguments: list[Any]
    defines: FlatVariable | None  # by its annotation
    builtin: Any

    def __init__(self, name: str, line: int32, arguments: list[Any], defines: FlatVariable | None) -> None:
        self.name, self.line, self.arguments, self.defines = name, line, arguments, defines


class Output(NamedTuple):
    name: str
    items: list[Any]
    axes: list[range]  # none for a single variable


class FlatModel(NamedTuple):
    variables: list[FlatVariable]
    constraints: list[FlatConstraint]
    outputs: list[Output]
    goal: str  # satisfy, minimize or maximize
    objective: Any
    annotations: list[Any]


@cython.ccall
def type_of(value: Any) -> int32:
    if type(value) is FlatVariable:
        return Type.VAR | cython.cast(FlatVariable, value).type
    if type(value) is int:
        return Type.INT
    if type(value) is FlatArray:
        return cython.cast(FlatArray, value).type
    if type(value) is bool:
        return Type.BOOL
    if type(value) is float:
        return Type.FLOAT
    return Type.SET if type(value) is range or type(value) is frozenset else Type.OTHER


def refusal(line: int, detail: str) -> ProblemError:
    return ProblemError(Fault(POINTER, f"line {line}: {detail}"))


def parse(text: str, limits: Limits, budget: Budget) -> FlatModel:
    model: FlatModel = _Parser(text, limits, budget).model()
    return model


@cython.final
@cython.cclass
class _Parser:
    """Recursive descent. It always stands at the first character of a token, or at the end."""

    _text: str
    _ascii: bytes  # a byte for each character
    _characters: p_uint8
    _at: int64
    _line: int32
    _limits: Any
    _deepest: int32
    _budget: Budget
    _names: dict[str, Any]
    _variables: list[FlatVariable]
    _constraints: list[FlatConstraint]
    _outputs: list[Output]

    def __init__(self, text: str, limits: Limits, budget: Budget) -> None:
        self._text, self._ascii, self._line = text, text.encode("ascii", "replace"), 1
        self._characters = cython.cast(p_uint8, self._ascii)
        self._limits, self._deepest, self._budget = limits, limits.max_expression_depth, budget
        self._names = {"true": True, "false": False}
        self._variables, self._constraints, self._outputs = [], [], []

    def model(self) -> FlatModel:
        self._advance(0)
        while not self._take_word(b"solve"):
            if self._at == len(self._ascii):
                raise refusal(self._line, 'the file ends without a "solve" item.')
            if self._take_word(b"constraint"):
                self._constraint()
            elif self._take_word(b"predicate"):
                self._skip_predicate()
            else:
                self._declaration()
            self._expect(b";")
        annotations, objective = self._annotations(), None
        goal = next((word for word in ("satisfy", "minimize", "maximize") if self._take_word(word.encode())), None)
        if goal is None:
            raise self._unexpected('"satisfy", "minimize" or "maximize"')
        if goal != "satisfy" and type_of(objective := self._expression(0, False)) & ~Type.VAR > Type.FLOAT:
            raise refusal(self._line, "the objective must be a variable or a number.")
        self._expect(b";")
        if self._at < len(self._ascii):
            raise self._unexpected('nothing after the "solve" item')
        return FlatModel(self._variables, self._constraints, self._outputs, goal, objective, annotations)

    @cython.cfunc
    def _constraint(self) -> cython.void:
        line: int32 = self._line
        name: str = self._name()
        self._expect(b"(")
        constraint: FlatConstraint = FlatConstraint(name, line, self._list(b")", 0, False), None)
        for each in self._annotations():
            if each[0] == "defines_var" and each[1] and type(each[1][0]) is FlatVariable:
                constraint.defines = each[1][0]
        self._constraints.append(constraint)

    @cython.cfunc
    def _skip_predicate(self) -> cython.void:
        while self._characters[self._at] != ord(";") and self._at < len(self._ascii):
            self._advance(1)

    @cython.cfunc
    def _declaration(self) -> cython.void:
        line: int32 = self._line
        length: Any = self._array_length() if self._take_word(b"array") else None
        is_variable: cython.bint = self._take_word(b"var")
        of_type, domain = self._type()
        if is_variable and of_type == Type.SET and length != 0:  # MiniZinc leaves an empty array of them
            raise refusal(line, "there are no set variables here. Compile the model with --solver arcwise.")
        self._expect(b":")
        name: str = self._name()
        if name in self._names:
            raise refusal(line, f"{quote(name)} is declared twice.")
        annotations: list[Any] = self._annotations()
        value: Any = self._expression(0, False) if self._take(b"=") else None
        if value is not None:
            if not fits(value, of_type | (Type.VAR if is_variable else 0) | (0 if length is None else Type.ARRAY)):
                raise refusal(line, f"the value of {quote(name)} is not of its type.")
            if length is not None and len(value.items) != length:
                raise refusal(line, f"{quote(name)} is declared with {length} items, but has {len(value.items)}.")
        elif not is_variable:
            raise refusal(line, f"{quote(name)} has no value. This must be FlatZinc, as from minizinc --compile.")
        if is_variable and length is None:
            value = self._variable(name, line, of_type, domain, value)
        elif is_variable and (value is None or domain is not None):
            self._require_room(length)
            given = [None] * length if value is None else value.items
            members = [self._variable(f"{name}[{i + 1}]", line, of_type, domain, given[i]) for i in range(length)]
            value = FlatArray(members)
        self._names[name] = value
        for each in annotations:
            if each[0] == ("output_var" if length is None else "output_array") and (is_variable or of_type != Type.SET):
                self._outputs.append(Output(name, [value], []) if length is None else _shaped(name, line, value, each))

    @cython.cfunc
    def _array_length(self) -> Any:
        self._expect(b"[")
        indexes = self._expression(0, False)
        if type(indexes) is not range or indexes.start != 1:
            raise refusal(self._line, "an array's indexes must be 1..n.")
        self._expect(b"]")
        if not self._take_word(b"of"):
            raise self._unexpected('"of"')
        return max(0, indexes.stop - 1)

    @cython.cfunc
    def _type(self) -> tuple[Any, Any]:
        """With the domain, if it has one."""
        if self._take_word(b"bool"):
            return Type.BOOL, None
        if self._take_word(b"int"):
            return Type.INT, None
        if self._take_word(b"float"):
            return Type.FLOAT, None
        is_set: cython.bint = self._take_word(b"set") and self._take_word(b"of")
        if is_set and self._take_word(b"int"):
            return Type.SET, None
        first: uint8 = self._characters[self._at]
        if not (_is_digit(first) or first == ord("-") or first == ord("{")):
            raise self._unexpected("a declaration, a constraint or a solve item of FlatZinc")
        domain = self._expression(0, False)
        if type(domain) is not Interval and type_of(domain) != Type.SET:
            raise refusal(self._line, "a domain must be a range, or a set of integers.")
        return Type.SET if is_set else Type.FLOAT if type(domain) is Interval else Type.INT, domain

    @cython.cfunc
    def _variable(self, name: str, line: int32, of_type: int32, domain: Any, value: Any) -> FlatVariable:
        self._require_room(1)
        self._budget.spend(len(domain) if type(domain) is frozenset else 1)
        variable: FlatVariable = FlatVariable(name, line, of_type, domain)
        self._variables.append(variable)
        if value is not None:
            equation = "bool_eq" if of_type == Type.BOOL else "int_eq" if of_type == Type.INT else "float_eq"
            self._constraints.append(FlatConstraint(equation, line, [value, variable], variable))
        return variable

    @cython.cfunc
    def _require_room(self, count: Any) -> cython.void:
        if len(self._variables) + count > self._limits.max_variables:
            error = past_limit("the number of variables", self._limits.max_variables, "max_variables")
            raise refusal(self._line, f"{error.detail}.")

    @cython.cfunc
    def _annotations(self) -> list[Any]:
        found = []
        while self._take(b"::"):
            if type(annotation := self._expression(0, True)) is Annotation:
                found.append(annotation)
        return found

    @cython.cfunc
    def _list(self, closing: bytes, depth: int32, is_annotation: cython.bint) -> list[Any]:
        items = []
        while not self._take(closing):
            items.append(self._expression(depth + 1, is_annotation))
            if not self._take(b","):
                self._expect(closing)
                break
        return items

    @cython.cfunc
    def _expression(self, depth: int32, is_annotation: cython.bint) -> Any:
        self._budget.spend(1)
        if depth > self._deepest:
            raise refusal(self._line, f"{past_limit('the nesting', self._deepest, 'max_expression_depth').detail}.")
        first: uint8 = self._characters[self._at]
        if _is_letter(first) and not self._is_at_word(b"infinity"):
            return self._named(depth, is_annotation)
        if self._take(b"["):
            return FlatArray(self._list(b"]", depth, is_annotation))
        if self._take(b"{"):
            members: list[Any] = self._list(b"}", depth, False)
            if not fits(FlatArray(members), Type.ARRAY | Type.INT):
                raise refusal(self._line, "a set can hold only integers.")
            return frozenset(members)
        if first == ord('"') and is_annotation:
            return self._string()
        lower = self._number()
        if not self._take(b".."):
            return lower
        upper = self._number()
        if type(lower) is int and type(upper) is int:
            return range(lower, upper + 1)
        if (type(lower) is int and upper == inf) or (lower == -inf and type(upper) is int):
            return range(max(lower, -LARGEST), min(upper, LARGEST) + 1)
        return Interval(float(lower), float(upper))

    @cython.cfunc
    def _named(self, depth: int32, is_annotation: cython.bint) -> Any:
        line: int32 = self._line
        name: str = self._name()
        if is_annotation and self._take(b"("):
            return Annotation(name, self._list(b")", depth, True))
        value = None if is_annotation and not depth else self._names.get(name)
        if value is None:
            if is_annotation:
                return Annotation(name, [])
            raise refusal(line, f"{quote(name)} is not declared.")
        if not self._take(b"["):
            return value
        index = self._expression(depth + 1, False)
        if type(value) is not FlatArray or type(index) is not int or not 1 <= index <= len(value.items):
            raise refusal(line, f"{quote(name)} has no such item.")
        self._expect(b"]")
        return value.items[index - 1]

    @cython.cfunc
    def _number(self) -> Any:
        characters: p_uint8 = self._characters + self._at
        is_negative: cython.bint = characters[0] == ord("-")
        length: int64 = is_negative
        value: int64 = 0
        while _is_digit(characters[length]) and length < 18:
            value = 10 * value + (characters[length] - ord("0"))
            length += 1
        if length > is_negative and not _goes_on(characters + length):
            self._advance(length)
            return -value if is_negative else value
        while _goes_on(characters + length) or (length and _is_exponents_sign(characters + length)):
            length += 1
        word: str = self._text[self._at : self._at + length]
        try:
            is_based = "x" in word or "o" in word
            number = int(word, 0) if is_based else int(word) if word.lstrip("-").isdigit() else float(word)
        except ValueError:
            raise self._unexpected("a value") from None
        if number != number or (type(number) is int and number.bit_length() > 64):
            raise refusal(self._line, f"{quote(word)} is not a number that 64 bits can hold.")
        self._advance(length)
        return number

    @cython.cfunc
    def _string(self) -> str:
        characters: p_uint8 = self._characters + self._at
        length: int64 = 1
        while characters[length] != ord('"'):
            length += characters[length] == ord("\\")
            if characters[length] == 0 or characters[length] == ord("\n"):
                raise refusal(self._line, "this string is never closed.")
            length += 1
        self._advance(length + 1)
        return ""

    @cython.cfunc
    def _name(self) -> str:
        start: int64 = self._at
        if not _is_letter(self._characters[start]):
            raise self._unexpected("a name")
        end: int64 = start + 1
        while _is_letter(self._characters[end]) or _is_digit(self._characters[end]):
            end += 1
        self._advance(end - start)
        return self._text[start:end]

    @cython.cfunc
    @cython.exceptval(check=False)
    def _is_at(self, token: bytes) -> cython.bint:
        wanted: p_uint8 = cython.cast(p_uint8, token)
        i: int64 = 0
        while wanted[i] and wanted[i] == self._characters[self._at + i]:
            i += 1
        return not wanted[i]

    @cython.cfunc
    def _is_at_word(self, word: bytes) -> cython.bint:
        if not self._is_at(word):
            return False
        following: uint8 = self._characters[self._at + len(word)]
        return not _is_letter(following) and not _is_digit(following)

    @cython.cfunc
    def _take(self, token: bytes) -> cython.bint:
        if not self._is_at(token):
            return False
        self._advance(len(token))
        return True

    @cython.cfunc
    def _take_word(self, word: bytes) -> cython.bint:
        return self._is_at_word(word) and self._take(word)

    @cython.cfunc
    def _expect(self, token: bytes) -> cython.void:
        if not self._take(token):
            raise self._unexpected(quote(token.decode()))

    @cython.cfunc
    @cython.exceptval(check=False)
    def _advance(self, length: int64) -> cython.void:
        """Past so many characters, and then past spaces and comments."""
        self._at += length
        is_comment: cython.bint = False
        while self._characters[self._at]:
            character: uint8 = self._characters[self._at]
            if character == ord("\n"):
                self._line += 1
                is_comment = False
            elif character == ord("%"):
                is_comment = True
            elif character > ord(" ") and not is_comment:
                return
            self._at += 1

    def _unexpected(self, wanted: str) -> ProblemError:
        rest = self._text[self._at : self._at + 30].splitlines()
        return refusal(self._line, f"expected {wanted}, but found {quote(rest[0]) if rest else 'the end of the file'}.")


@cython.ccall
def fits(value: Any, wanted: int32) -> cython.bint:
    """A constant fits where a variable does, and an integer where a float does."""
    found: int32 = type_of(value)
    allowed: int32 = wanted | (Type.INT if wanted & Type.FLOAT else 0)
    return not found & ~allowed and found & Type.ARRAY == wanted & Type.ARRAY


def _shaped(name: str, line: int, array: FlatArray, annotation: Annotation) -> Output:
    [axes] = annotation.arguments if len(annotation.arguments) == 1 else [None]
    size: int = 1
    axes = [range(1, 1) if each == frozenset() else each for each in axes.items] if type(axes) is FlatArray else []
    for axis in axes:
        size *= max(0, axis.stop - axis.start) if type(axis) is range else 1 + len(array.items)
    if not 0 < len(axes) <= 32 or size != len(array.items) or not all([type(axis) is range for axis in axes]):
        raise refusal(line, f"the ranges in the output_array of {quote(name)} do not fit its items.")
    return Output(name, array.items, axes)


@cython.cfunc
@cython.exceptval(check=False)
def _is_digit(character: uint8) -> cython.bint:
    return ord("0") <= character <= ord("9")


@cython.cfunc
@cython.exceptval(check=False)
def _is_letter(character: uint8) -> cython.bint:
    return ord("a") <= character <= ord("z") or ord("A") <= character <= ord("Z") or character == ord("_")


@cython.cfunc
@cython.exceptval(check=False)
def _goes_on(at: p_uint8) -> cython.bint:
    """Whether a number does, there."""
    return _is_digit(at[0]) or _is_letter(at[0]) or (at[0] == ord(".") and at[1] != ord("."))


@cython.cfunc
@cython.exceptval(check=False)
def _is_exponents_sign(at: p_uint8) -> cython.bint:
    return (at[0] == ord("-") or at[0] == ord("+")) and (at[-1] == ord("e") or at[-1] == ord("E"))
