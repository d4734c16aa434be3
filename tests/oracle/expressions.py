"""Expression text as a function of a scope: a dict of loop variables, with every other name under WORLD."""

import ast
import keyword
import re
from functools import lru_cache

from tests.oracle.functions import FUNCTIONS, METHODS
from tests.oracle.values import OPERATORS, UNDEFINED, from_json, is_missing, look_up, truth

WORLD = ""
FIELD_MARK = "_field_"
RESPELT = {"≤": "<=", "≥": ">=", "≠": "!=", "\n": " ", "true": "True", "false": "False", "null": "None"}
TOKEN = re.compile(r"""'(?:\\.|[^'\\])*'|"(?:\\.|[^"\\])*"|\.?\w+|.""", re.DOTALL)


def parse(text):
    """Python's tree of an expression, once the spellings that Python lacks are replaced."""

    def respell(match):
        token = match.group()
        return token + FIELD_MARK if token[0] == "." and keyword.iskeyword(token[1:]) else RESPELT.get(token, token)

    return ast.parse(f"({TOKEN.sub(respell, text)})", mode="eval").body


@lru_cache(maxsize=4096)
def expression(text):
    return translate(parse(text))


@lru_cache(maxsize=4096)
def loops(text):
    """The clauses of a `for` key."""
    return [Loop(clause) for clause in parse(f"0 for {text}").generators]


class UndefinedListError(Exception):
    pass


class Loop:
    """One `for` clause with its filters."""

    def __init__(self, clause):
        self.target = clause.target
        self.names = [node.id for node in ast.walk(clause.target) if isinstance(node, ast.Name)]
        self.items = translate(clause.iter)
        self.filters = [translate(condition) for condition in clause.ifs]

    def scopes(self, scope):
        """Each item that passes the filters: its position, and the scope in which it is bound."""
        if is_missing(items := self.items(scope)):
            raise UndefinedListError
        for position, item in enumerate(items):
            inner = scope.copy()
            bind(self.target, item, inner)
            if all(truth(condition(inner)) for condition in self.filters):
                yield position, inner


def bind(target, value, scope):
    if isinstance(target, ast.Name):
        scope[target.id] = value
    else:
        for part, item in zip(target.elts, value, strict=True):
            bind(part, item, scope)


def bindings(clauses, scope):
    """Each binding of nested loops: the positions that lead to it, and its scope."""
    found = [((), scope)]
    for loop in clauses:
        found = [((*path, position), inner) for path, outer in found for position, inner in loop.scopes(outer)]
    return found


def translate(node):
    match node:
        case ast.Constant(value):
            value = from_json(value)
            return lambda scope: value
        case ast.Name(name):
            return lambda scope: scope[name] if name in scope else scope[WORLD][name]
        case ast.List(items) | ast.Tuple(items):
            return applied(lambda *values: list(values), *items)
        case ast.ListComp(item, clauses) | ast.GeneratorExp(item, clauses):
            return comprehension(translate(item), [Loop(clause) for clause in clauses])
        case ast.UnaryOp(ast.Not(), operand):
            return applied(lambda value: not truth(value), operand)
        case ast.UnaryOp(sign, operand):
            return applied(OPERATORS["Mult"], ast.Constant(-1 if isinstance(sign, ast.USub) else 1), operand)
        case ast.BinOp(left, operator, right) | ast.Compare(left, [operator], [right]):
            return applied(OPERATORS[type(operator).__name__], left, right)
        case ast.Compare(first, operators, rest):
            links = zip([first, *rest], operators, rest, strict=False)
            return translate(ast.BoolOp(ast.And(), [ast.Compare(a, [link], [b]) for a, link, b in links]))
        case ast.BoolOp(operator, operands):
            combine, operands = all if isinstance(operator, ast.And) else any, [*map(translate, operands)]
            return lambda scope: combine(truth(operand(scope)) for operand in operands)
        case ast.IfExp(test, then, otherwise):
            test, then, otherwise = map(translate, (test, then, otherwise))
            return lambda scope: (then if truth(test(scope)) else otherwise)(scope)
        case ast.Attribute(record, field):
            return applied(look_up, record, ast.Constant(field.removesuffix(FIELD_MARK)))
        case ast.Subscript(items, ast.Slice(lower, upper, step)):
            return applied(sliced, items, *(bound or ast.Constant(None) for bound in (lower, upper, step)))
        case ast.Subscript(container, key):
            return applied(look_up, container, key)
        case ast.Call(ast.Name("var"), [ast.Constant(name)]):
            return lambda scope: scope[WORLD][name]
        case ast.Call(ast.Name("circuit"), [ast.GeneratorExp(item, [clause])]):
            return circuit_over(translate(item), Loop(clause))
        case ast.Call(ast.Name(name), arguments, options):
            return call(FUNCTIONS[name], arguments, options)
        case ast.Call(ast.Attribute(owner, name), arguments):
            return applied(METHODS[name], owner, *arguments)
    raise NotImplementedError(ast.dump(node))


def comprehension(item, clauses):
    def evaluate(scope):
        try:
            return [item(inner) for _, inner in bindings(clauses, scope)]
        except UndefinedListError:
            return UNDEFINED

    return evaluate


def circuit_over(item, loop):
    """A stop that is filtered out follows itself. The filters are taken to be on variables."""

    def evaluate(scope):
        kept = {position: item(inner) for position, inner in loop.scopes(scope)}
        return FUNCTIONS["circuit"]([kept.get(position, position) for position, _ in enumerate(loop.items(scope))])

    return evaluate


def applied(function, *operands):
    operands = [*map(translate, operands)]
    if len(operands) == 2:  # the commonest case, spelt out for speed
        left, right = operands
        return lambda scope: function(left(scope), right(scope))
    return lambda scope: function(*[operand(scope) for operand in operands])


def call(function, arguments, options):
    if not options:
        return applied(function, *arguments)
    arguments, options = [*map(translate, arguments)], {option.arg: translate(option.value) for option in options}
    return lambda scope: function(
        *[argument(scope) for argument in arguments], **{name: option(scope) for name, option in options.items()}
    )


def sliced(items, lower, upper, step):
    return UNDEFINED if is_missing(items) else list(items)[lower:upper:step]
