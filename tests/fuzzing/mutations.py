"""Damage to a valid request: to the tokens of an expression, or to the JSON around it."""

import copy
import re

TOKEN = re.compile(r"""'[^']*'|\d+\.\d+|\w+|\*\*|//|[<>=!]=|\S""")
EXPRESSION_KEYS = {
    "expr",
    "cost",
    "for",
    "minimize",
    "maximize",
    "scope",
    "constraints",
    "define",
    "min",
    "max",
    "values",
}
EXTREMES = [0, -1, 63, 64, 65, 1000, 2**31 - 1, 2**31, -(2**31), 2**32, 10**12, 2**53, -(2**53), 2**62, 2**63, 10**30]
DECIMALS = [0.5, -0.1, 1e-9, 1e-300, 1e300, 0.123456789012345]
ALIKE = [
    "+ - * / // % **",
    "== != < <= > >= in",
    "and or",
    "sum prod min max abs all any len list set sorted count_distinct gaps runs all_different no_overlap enumerate zip "
    "product range round floor ceil by_id sqrt log exp sin circuit setup_time",
    "count implies cumulative combinations min max zip",
    "x y z u w n price rate grid flags pairs colours paint rooms travel shifts pay tasks None True pi 'red' [] () 0.5 "
    "after stops ids start times kind length",
    "id seats features floor wing hours minutes away weight get keys values items",
]
FAMILIES = [words.split() for words in ALIKE]
STRAY = [
    *"()[]{},.:'\"\\=!@#&|~;`\n\0é🙂",
    "\ud800",
    "for",
    "if",
    "else",
    "not",
    "is",
    "lambda",
    "default=",
    "setup=",
    "1e",
    "0x1",
]
ODD_JSON = [None, True, "", "x", [], {}, [[]], [None], {"id": 1}, {"id": None}, [1, "a"], [{"id": "A"}, {"id": "A"}]]


def mutated(rng, request):
    request = copy.deepcopy(request)
    for _ in range(rng.choice([1, 1, 1, 2, 3])):
        rng.choice([change_expression] * 6 + [change_number] * 2 + [change_json])(rng, request)
    return request


def places(holder, key=None):
    """Each value inside, as its holder, its key or index there, and the nearest key above it."""
    for step, value in holder.items() if isinstance(holder, dict) else enumerate(holder):
        nearest = key if isinstance(step, int) or key == "define" else step
        yield holder, step, nearest
        if isinstance(value, dict | list):
            yield from places(value, nearest)


def change_expression(rng, request):
    texts = [
        (holder, step) for holder, step, key in places(request) if key in EXPRESSION_KEYS and type(holder[step]) is str
    ]
    if texts:
        (holder, step), (other_holder, other_step) = rng.choice(texts), rng.choice(texts)
        holder[step] = " ".join(changed_tokens(rng, TOKEN.findall(holder[step]) or ["0"], other_holder[other_step]))


def changed_tokens(rng, tokens, other_expression):
    """Mostly a swap for a token of the same sort, which keeps the syntax and so reaches past the parser."""
    operands = [at for at, token in enumerate(tokens) if token[0].isdigit() or token in FAMILIES[5]]
    alike = [(at, family) for at, token in enumerate(tokens) for family in FAMILIES if token in family]
    at, roll = rng.randrange(len(tokens)), rng.random()
    if roll < 0.45 and alike:
        at, family = rng.choice(alike)
        tokens[at] = rng.choice(family)
    elif roll < 0.8 and operands:
        options = [rng.choice(EXTREMES), rng.choice(DECIMALS), rng.choice(FAMILIES[5]), other_expression]
        tokens[rng.choice(operands)] = f"({rng.choice(options)})"
    elif roll < 0.9:
        tokens.insert(at, rng.choice(STRAY))
    else:
        end = at + rng.randint(1, 4)
        tokens[at:end] = tokens[at:end] * rng.choice([0, 0, 2, 300])
    return tokens


def change_number(rng, request):
    part = request.get(rng.choice(["data", "variables", "variables", "constraints", "pin"]))
    inside = places(part) if isinstance(part, dict | list) else []
    if numbers := [(holder, step) for holder, step, _ in inside if type(holder[step]) in (int, float)]:
        holder, step = rng.choice(numbers)
        holder[step] = rng.choice(EXTREMES + DECIMALS)


def change_json(rng, request):
    if not request:
        return
    everywhere = list(places(request))
    (holder, step, _), (other_holder, other_step, _) = rng.choice(everywhere), rng.choice(everywhere)
    if rng.random() < 0.25:
        del holder[step]
    else:
        holder[step] = copy.deepcopy(rng.choice([*ODD_JSON, *[other_holder[other_step]] * 6]))
