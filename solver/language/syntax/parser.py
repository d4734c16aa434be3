"""A precedence-climbing parser for the expression language."""

from typing import Any, Final

import cython

from solver.language.faults import ExpressionError, past_limit, quote
from solver.language.functions.catalog import FUNCTIONS, METHODS
from solver.language.functions.lists import lazy_range
from solver.language.syntax.expressions import (
    Call,
    Comparison,
    Conditional,
    Expression,
    Field,
    Index,
    Junction,
    List,
    Literal,
    Name,
    Not,
    Power,
    Product,
    Slice,
    Sum,
)
from solver.language.syntax.loops import Clause, Comprehension, Loop, Target
from solver.language.syntax.tokens import Token, tokenize
from solver.native.c import int32
from solver.request import Limits

_CONDITIONAL: Final = 0
_OR: Final = 1
_AND: Final = 2
_NOT: Final = 3
_COMPARISON: Final = 4
_SUM: Final = 5
_PRODUCT: Final = 6
_SIGN: Final = 7
_PRECEDENCE = {
    "or": _OR,
    "and": _AND,
    **dict.fromkeys(["==", "!=", "<", "<=", ">", ">=", "in", "not", "is"], _COMPARISON),
    **dict.fromkeys(["+", "-"], _SUM),
    **dict.fromkeys(["*", "/", "//", "%"], _PRODUCT),
}
_CHAINS = {_OR: Junction, _AND: Junction, _COMPARISON: Comparison, _SUM: Sum, _PRODUCT: Product}
_ADVICE = {
    "=": 'to compare, write "=="',
    "for": "a comprehension needs brackets of its own. For a rule on every item, write all(... for ...)",
    "name": "an operator is missing",
    "literal": "an operator is missing",
    "(": "an operator is missing",
}
# Operators nest without brackets too. Holding the tree to this many levels a bracket keeps recursion shallow.
_LEVELS_PER_BRACKET: Final = 4


def parse_expression(text: str, limits: Limits) -> Expression:
    parser: Parser = Parser(text, limits)
    first: Expression = parser.expression(_CONDITIONAL)
    whole = List(first.column, parser.more_items(first, "end")) if parser.peek().kind == "," else first
    parser.expect("end")
    return whole


def parse_loop(text: str, limits: Limits) -> Loop:
    parser: Parser = Parser(text, limits)
    parser.accept("for")
    loop: Loop = parser.loop()
    parser.expect("end")
    return loop


@cython.final
@cython.cclass
class Parser:
    _tokens: list[Token]
    _position: int32
    _open_brackets: list[Token]
    _depth: int32
    _most_brackets: int32

    def __init__(self, text: str, limits: Limits) -> None:
        if len(text) > limits.max_expression_length:
            raise past_limit("the length of this expression", limits.max_expression_length, "max_expression_length")
        self._tokens = tokenize(text)
        self._open_brackets = []
        self._most_brackets = limits.max_expression_depth

    @cython.cfunc
    def expression(self, least: int32) -> Expression:
        """Takes operators of at least this precedence."""
        self._depth += 1
        self._require_shallow(self._depth, _LEVELS_PER_BRACKET)
        left: Expression = self._prefixed(least)
        while _PRECEDENCE.get(self.peek().kind, -1) >= least:
            left = self._chain(left, _PRECEDENCE[self.peek().kind])
        if least == _CONDITIONAL and self.accept("if"):
            condition = self.expression(_OR)
            self.expect("else")
            left = Conditional(left.column, [left, condition, self.expression(_CONDITIONAL)])
        self._require_shallow(left.height, _LEVELS_PER_BRACKET)
        self._depth -= 1
        return left

    @cython.cfunc
    def _chain(self, first: Expression, precedence: int32) -> Expression:
        column = self.peek().column
        parts, operators = [first], ["+"]
        while _PRECEDENCE.get(self.peek().kind) == precedence:
            token = self._take()
            operator = token.kind
            if operator == "not":
                self.expect("in")
                operator = "not in"
            elif operator == "is":
                operator = "!=" if self.accept("not") else "=="
                if self.peek().text not in ("None", "null"):
                    raise ExpressionError('"is" only goes with None. To compare, write "=="', token.column)
            operand: Expression = self.expression(precedence + 1)
            is_last = _PRECEDENCE.get(self.peek().kind) != precedence
            parts.append(_without_listing(operand) if operator.endswith("in") and is_last else operand)
            operators.append(operator)
        return _CHAINS[precedence](column, parts, operators)

    @cython.cfunc
    def _prefixed(self, least: int32) -> Expression:
        token = self.peek()
        if least <= _NOT and self.accept("not"):
            return Not(token.column, [self.expression(_NOT)])
        if self.accept("-") or self.accept("+"):
            return Sum(token.column, [self.expression(_SIGN)], [token.kind])
        base: Expression = self._postfixed(self._atom())
        token = self.peek()
        return Power(token.column, [base, self.expression(_SIGN)]) if self.accept("**") else base

    @cython.cfunc
    def _atom(self) -> Expression:
        token = self.peek()
        if self.accept("literal"):
            return Literal(token.column, token.value)
        if self.accept("name"):
            return self._call(token, [], FUNCTIONS) if self.peek().kind == "(" else Name(token.column, token.text)
        if token.kind != "(" and token.kind != "[":
            raise self._unexpected("a value")
        closer = self._open()
        if self.peek().kind == closer:
            inside: Expression = List(token.column, [])
        else:
            inside = self._element()
            if self.peek().kind == "," or (closer == "]" and not self._was_comprehension(inside, token)):
                inside = List(token.column, self.more_items(inside, closer))
        self._close(closer)
        return inside

    @cython.cfunc
    def _was_comprehension(self, inside: Expression, opener: Any) -> cython.bint:
        """Whether the brackets just read hold a comprehension's clauses, and not one in brackets of its own."""
        return type(inside) is Comprehension and inside.column == opener.column

    @cython.cfunc
    def _element(self) -> Expression:
        """An expression directly inside brackets, where it may go on as a comprehension."""
        element: Expression = self.expression(_CONDITIONAL)
        if not self.accept("for"):
            return element
        return Comprehension(self._open_brackets[-1].column, element, self.loop())

    @cython.cfunc
    def more_items(self, first: Expression, closer: str) -> list[Expression]:
        items = [first]
        while self.accept(",") and self.peek().kind != closer:
            items.append(self.expression(_CONDITIONAL))
        return items

    @cython.cfunc
    def _postfixed(self, owner: Expression) -> Expression:
        while self.peek().kind in (".", "["):
            self._require_shallow(owner.height, _LEVELS_PER_BRACKET)
            if self.accept("."):
                if not self.peek().text.isidentifier():
                    raise self._unexpected("a field's name")
                name = self._take()
                is_call = self.peek().kind == "("
                owner = self._call(name, [owner], METHODS) if is_call else Field(name.column, owner, name.text)
            else:
                owner = self._subscript(owner)
        return owner

    @cython.cfunc
    def _subscript(self, container: Expression) -> Expression:
        column = self.peek().column
        self._open()
        first: Expression = self._slice_bound() if self.peek().kind == ":" else self.expression(_CONDITIONAL)
        if self.accept(":"):
            stop = self._slice_bound()
            step = self._slice_bound() if self.accept(":") else Literal(column, None)
            result: Expression = Slice(column, [container, first, stop, step])
        else:
            result = Index(column, [container, *self.more_items(first, "]")])
        self._close("]")
        return result

    @cython.cfunc
    def _slice_bound(self) -> Expression:
        token = self.peek()
        return Literal(token.column, None) if token.kind in (":", "]") else self.expression(_CONDITIONAL)

    @cython.cfunc
    def _call(self, name: Any, arguments: list[Expression], known: dict[str, Any]) -> Expression:
        keywords = []
        self._open()
        while self.peek().kind != ")":
            if self.peek().kind == "name" and self._tokens[self._position + 1].kind == "=":
                keywords.append(self._take().text)
                self._take()
            elif keywords:
                raise self._unexpected("a keyword argument")
            arguments.append(self._element())
            if not self.accept(","):
                break
        self._close(")")
        only = arguments[0] if len(arguments) == 1 and not keywords and known is FUNCTIONS else None
        if name.text == "var" and type(only) is Literal and type(only.value) is str:
            return Name(only.column, only.value)
        return Call(name.column, name.text, arguments, keywords, known)

    @cython.cfunc
    def loop(self) -> Loop:
        """What follows the first `for`."""
        clauses: list[Clause] = []
        while not clauses or self.accept("for"):
            self._require_shallow(len(clauses), 1)
            target = self._targets()
            self.expect("in")
            iterable = _without_listing(self.expression(_OR))
            filters = []
            while self.accept("if"):
                filters.append(self.expression(_OR))
            clauses.append(Clause(target, iterable, filters))
        return Loop(clauses)

    @cython.cfunc
    def _targets(self) -> Target:
        first: Target = self._target()
        if self.peek().kind != ",":
            return first
        targets = [first]
        while self.accept(",") and self.peek().kind in ("name", "(", "["):
            targets.append(self._target())
        return Target(None, targets)

    @cython.cfunc
    def _target(self) -> Target:
        if self.peek().kind == "name":
            return Target(self._take().text, [])
        if self.peek().kind not in ("(", "["):
            raise self._unexpected("a loop variable")
        closer = self._open()
        target: Target = self._targets()
        self._close(closer)
        return target

    @cython.cfunc
    def peek(self) -> Any:
        return self._tokens[self._position]

    @cython.cfunc
    def _take(self) -> Any:
        self._position += 1
        return self._tokens[self._position - 1]

    @cython.cfunc
    def accept(self, kind: str) -> cython.bint:
        if self.peek().kind != kind:
            return False
        self._position += 1
        return True

    @cython.cfunc
    def expect(self, kind: str) -> cython.void:
        if not self.accept(kind):
            raise self._unexpected("the end" if kind == "end" else quote(kind), _ADVICE.get(self.peek().kind))

    @cython.cfunc
    def _open(self) -> str:
        self._require_shallow(len(self._open_brackets) + 1, 1)
        self._open_brackets.append(self._take())
        return ")" if self._open_brackets[-1].kind == "(" else "]"

    @cython.cfunc
    def _close(self, closer: str) -> cython.void:
        self.expect(closer)
        self._open_brackets.pop()

    @cython.cfunc
    def _require_shallow(self, depth: int32, levels_per_bracket: int32) -> cython.void:
        if depth > levels_per_bracket * self._most_brackets:
            error = past_limit("the nesting of this expression", self._most_brackets, "max_expression_depth")
            error.locate(self.peek().column)
            raise error

    @cython.cfunc
    def _unexpected(self, wanted: str, advice: str | None = None) -> Any:
        token = self.peek()
        if token.kind == "end" and self._open_brackets:
            opener = self._open_brackets[-1]
            return ExpressionError(f"this {quote(opener.text)} is never closed", opener.column)
        found = "the expression ends" if token.kind == "end" else f"found {quote(token.text)}"
        return ExpressionError(f"expected {wanted}, but {found}{f': {advice}' if advice else ''}", token.column)


def _without_listing(expression: Expression) -> Expression:
    if type(expression) is Call and expression.apply is FUNCTIONS["range"].apply:
        expression.apply = lazy_range
    return expression
