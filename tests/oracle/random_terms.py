"""Random expressions. Each term reads a variable, so that a division by zero or a bad index is no fault in the data."""

from dataclasses import dataclass, field, replace
from random import Random

from tests.oracle.random_variables import COLOURS, Declared

RELATIONS = ["==", "==", "!=", "!=", "<", "<=", "<=", ">", ">="] * 4 + ["≤", "≥", "≠"]
CONSTANTS = {
    "integer": ["-1", "0", "0", "1", "1", "2", "2", "3", "4"],
    "decimal": ["0.5", "0.1", "0.3", "1.5", "2.0", "rate[1]"],
    "boolean": ["True", "False", "true", "false"],
    "string": [repr(colour) for colour in COLOURS],
    "room": ["'A'", "'B'", "'C'", "rooms[0]"],
    "shift": ["0", "2", "10", "shifts[1]"],
}


@dataclass(frozen=True)
class Writer:
    """Writes terms over `declared`, nested at most `depth` deep. Every term can stand as an operand as it is."""

    rng: Random
    declared: list[Declared]
    depth: int
    bound: list[Declared] = field(default_factory=list)  # the members of enclosing loops
    numbers: tuple[str, ...] = ()  # whole numbers from the data of enclosing loops
    used: list[str] = field(default_factory=list)  # shared by all writers of a request, to keep `x != x` rare

    @property
    def inner(self):
        return replace(self, depth=self.depth - self.rng.choice([1, 1, 2]))

    def chance(self, probability):
        return self.rng.random() < probability

    def pick(self, *options):
        """One of the options; one that is a function is called, and passed over if it gives None."""
        while True:
            option = self.rng.choice(options)
            if (text := option() if callable(option) else option) is not None:
                return text

    def some(self, write, least, most):
        return [write() for _ in range(self.rng.randint(least, most))]

    def source(self, kind=None, having="members"):
        def fitting(sources):
            return [source for source in sources if kind in (None, source.kind) and getattr(source, having)]

        sources = (self.chance(0.7) and fitting(self.bound)) or fitting(self.declared + self.bound)
        return self.rng.choice(sources) if sources else None

    def variable(self, kind):
        if self.depth > 0 and self.chance(0.12) and (family := self.source(kind, "lookups")):
            return self.pick(*family.lookups).format(self.inner.integer(), self.inner.integer())
        if not self.source(kind):
            return None
        offered = [self.pick(*self.source(kind).members) for _ in range(4)]
        self.used.append(next((member for member in offered if member not in self.used[-2:]), offered[0]))
        return self.used[-1]

    def constant(self, kind="integer"):
        return self.pick(*self.numbers) if kind == "integer" and self.numbers else self.pick(*CONSTANTS[kind])

    def term(self, kind):
        writers = {"integer": self.integer, "decimal": self.number, "boolean": self.boolean}
        return writers[kind]() if kind in writers else self.variable(kind)

    def operand(self, kind="integer"):
        return self.constant(kind) if self.chance(0.4) else self.term(kind)

    def loop(self, family):
        """The clauses of a loop over a family, and a writer for its body."""
        clauses, member, number = (part.replace("@", str(len(self.bound))) for part in self.pick(*family.loops))
        bound = [*self.bound, Declared(member, family.kind, [member])]
        return clauses, replace(self.inner, bound=bound, numbers=(number, number, "1", "2"))

    def items(self, write, kind=None, optional=0.35):
        """A list, each of whose items is `write(writer)`, or is a variable of that kind."""

        def comprehension():
            if family := self.source(None, "loops"):
                clauses, body = self.loop(family)
                return f"[{write(body)} for {clauses}{f' if {body.condition()}' if self.chance(optional) else ''}]"

        def whole_family():
            return (family := kind and self.source(kind, "sequences")) and self.pick(*family.sequences)

        def written_out():
            return f"[{', '.join(self.some(lambda: write(self.inner), 2, 4))}]"

        def joined():
            if self.chance(optional):
                last = f"[{write(self.inner)} for _ in [0] if {self.inner.condition()}]"
                return f"({self.pick(comprehension, written_out)} + {last})"

        return self.pick(comprehension, comprehension, whole_family, whole_family, written_out, joined)

    def argument(self, write, kind=None):
        """Items as a call's only argument, where a comprehension needs no brackets."""
        text = self.items(write, kind)
        is_comprehension = text.startswith("[") and text.endswith("]") and " for " in top_level(text[1:-1])
        return text[1:-1] if is_comprehension and self.chance(0.7) else text

    def integer_leaf(self):
        source = self.source()
        x = self.variable(source.kind)
        return self.pick(
            *{
                "integer": [x],
                "boolean": [f"({x} + 0)", f"(2 * {x})"],
                "decimal": [f"({x} * 10 // 3)", f"({x} // 0.5)"],
                "string": [f"paint[{x}]", f"(1 * ({x} == 'red'))"],
                "room": [f"{x}.seats", f"{x}.floor", f"travel[{x}][{self.variable('room')}]", f"travel['A'][{x}]"],
                "shift": [f"pay[{x}]", f"{x}.id"],
            }[source.kind]
        )

    def integer(self):
        if self.depth <= 0 or self.chance(0.25):
            return self.integer_leaf()
        inner, kind = self.inner, self.source().kind
        leaf = replace(self, depth=0)
        return self.pick(
            lambda: f"({inner.integer()} {self.pick('+', '-')} {inner.operand()})",
            lambda: f"({inner.operand()} {self.pick('+', '-', '*')} {inner.integer()})",
            lambda: f"({inner.integer()} {self.pick('//', '%')} {self.pick('2', '3', '-2', inner.integer)})",
            lambda: f"({self.pick('6', '-7')} {self.pick('//', '%')} {inner.integer()})",
            lambda: self.pick(f"(-{inner.integer()})", f"({leaf.integer()} ** {self.pick('0', '2', '2', '3')})"),
            lambda: f"abs({inner.integer()} - {inner.operand()})",
            lambda: f"{self.pick('min', 'max')}({inner.integer()}, {', '.join(self.some(inner.operand, 1, 2))})",
            lambda: f"({inner.operand()} if {inner.condition()} else {inner.operand()})",
            lambda: self.pick(f"price[{inner.integer()}]", f"grid[{inner.integer()}][{leaf.integer()}]"),
            lambda: f"[{inner.integer()}, {inner.operand()}, {inner.operand()}][{leaf.integer()}]",
            lambda: f"sum({self.argument(Writer.integer, 'integer')})",
            lambda: f"sum({self.argument(Writer.boolean, 'boolean')})",
            lambda: f"{self.pick('min', 'max')}({self.argument(Writer.integer, 'integer')})",
            lambda: (
                f"{self.pick('min', 'max')}({self.items(Writer.integer, optional=0.9)}, default={inner.constant()})"
            ),
            lambda: f"count({self.items(lambda writer: writer.term(kind), kind)}, {inner.operand(kind)})",
            lambda: f"count_distinct({self.argument(lambda writer: writer.term(kind), kind)})",
            lambda: self.pick(
                lambda: f"prod({leaf.argument(Writer.integer, 'integer')})",
                lambda: f"len([0 for _ in [0] if {inner.condition()}] + {leaf.items(Writer.integer)})",
            ),
            lambda: self.pick(self.of_chosen_list, lambda: f"pay.get({inner.integer()}, {inner.operand()})"),
            lambda: self.pick(self.of_runs, lambda: f"gaps({self.argument(Writer.boolean, 'boolean')})"),
        )

    def of_chosen_list(self):
        """A term over a list that a variable selects, and may leave undefined."""
        row = f"grid[{self.inner.integer()}]"
        choice = f"({self.inner.items(Writer.integer)} if {self.inner.condition()} else price)"
        wordings = ["sum({})", "len({})", "max({})", "count({}, 1)", "count_distinct({})", "(1 * all_different({}))"]
        loops = ["sum(2 * e for e in {} if e > 0)", "(1 * all(e < 4 for e in {}))", "(1 * (2 not in {}))"]
        return self.pick(*wordings, *loops).format(self.pick(row, row, choice))

    def runs(self):
        return f"runs({self.items(Writer.boolean, 'boolean', optional=0.2)}{self.pick('', '', ', edges=False')})"

    def of_runs(self):
        wordings = ["max({})", "min({}, default=0)", "len({})", "sum(max(0, r - 1) for r in {})", "count({}, 1)"]
        return self.pick(*wordings, "sum(r * r for r in {} if r != 2)").format(self.runs())

    def number(self):
        """A term that need not be whole."""
        inner, leaf = self.inner, replace(self, depth=0)
        simple = [
            lambda: self.variable("decimal"),
            lambda: self.variable("decimal"),
            lambda: (shift := self.variable("shift")) and f"{shift}.hours",
            lambda: f"({self.constant('decimal')} * {inner.integer()})",
        ]
        if self.depth <= 0:
            return self.pick(*simple)
        return self.pick(
            *simple,
            lambda: f"rate[{inner.integer()}]",
            lambda: f"({inner.integer()} / {self.pick('2', '3', '-4', '0.5', leaf.integer)})",
            lambda: f"({inner.number()} {self.pick('+', '-')} {inner.operand(self.pick('integer', 'decimal'))})",
            lambda: f"({leaf.number()} {self.pick('*', '%', '//')} {self.pick(leaf.number, '0.5')})",
            lambda: f"{self.pick('min', 'max')}(abs({inner.number()}), {inner.operand()})",
            lambda: f"({inner.number()} if {inner.condition()} else {inner.operand()})",
            lambda: f"sum({self.argument(Writer.number, 'decimal')})",
            lambda: (x := leaf.variable("integer")) and f"({self.pick('2', '(-1)', x)} ** ({leaf.integer()} % 4 - 1))",
        )

    def quantity(self):
        return self.number() if self.chance(0.2) else self.integer()

    def condition(self):
        """A Boolean, or now and then an integer that means "not zero"."""
        return self.integer() if self.chance(0.08) else self.boolean()

    def comparison(self):
        kind = self.source().kind
        x = self.variable(kind)
        equal, among = self.pick("==", "!="), self.pick("in", "not in")
        if kind in ("integer", "decimal") and self.chance(0.9):
            return f"({self.term(kind)} {self.pick(*RELATIONS)} {self.operand(kind)})"
        return self.pick(
            x if kind == "boolean" else f"({x} {equal} {self.constant(kind)})",
            x if kind == "boolean" else f"({x} {self.pick(*RELATIONS)} {self.variable(kind)})",
            lambda: f"({x} {equal} {self.inner.operand(kind)})",
            lambda: f"({x} {self.pick('is None', 'is not None', '!= null')})" if self.chance(0.6) else None,
            lambda: f"({x} {among} [{', '.join(self.some(lambda: self.constant(kind), 1, 3))}])",
            lambda: f"({self.integer()} {self.pick(*RELATIONS)} {self.operand()})",
            lambda: self.pick(f"('lab' {among} {x}.features)", f"({x}.wing {equal} 'red')") if kind == "room" else None,
        )

    def boolean(self):
        if self.depth <= 0 or self.chance(0.3):
            return self.comparison()
        inner, kind = self.inner, self.source().kind
        among, quantifier = self.pick("in", "not in"), self.pick("all", "any")
        return self.pick(
            lambda: f"({self.quantity()} {self.pick(*RELATIONS)} {self.pick(self.quantity, self.constant)})",
            lambda: f"({inner.operand()} {self.pick('<', '<=', '!=')} {inner.integer()} <= {inner.operand()})",
            lambda: f"({self.pick(' and ', ' or ', ' or ').join(self.some(inner.condition, 2, 3))})",
            lambda: f"(not {self.pick(inner.condition, self.global_constraint)})",
            lambda: f"implies({inner.condition()}, {self.pick(inner.condition, self.global_constraint)})",
            lambda: f"({inner.boolean()} {self.pick('==', '!=', '<=')} {inner.boolean()})",
            lambda: f"{quantifier}({self.argument(Writer.boolean, 'boolean')})",
            lambda: (
                f"{quantifier}(r {self.pick(*RELATIONS)} {self.pick('1', '2', inner.integer)} for r in {self.runs()})"
            ),
            lambda: f"({inner.operand(kind)} {among} {self.items(lambda writer: writer.term(kind))})",
            lambda: self.pick(
                lambda: f"({inner.boolean()} if {inner.condition()} else {inner.operand('boolean')})",
                lambda: f"flags[{inner.integer()}]",
                lambda: f"(({inner.integer()}, {inner.integer()}) {self.pick('==', '!=')} (1, {inner.operand()}))",
                lambda: (
                    (family := self.source(None, "key_tests"))
                    and f"(({self.pick(*family.key_tests)}) == {inner.boolean()})"
                ),
            ),
            self.global_constraint,
        )

    def task(self):
        start = self.number() if self.chance(0.05) else self.integer()
        return f"{start}, {self.pick('1', '2', '2', '3', self.constant, self.constant, self.integer)}"

    def global_constraint(self):
        kind, inner = self.source().kind, self.inner
        return self.pick(
            lambda: f"all_different({self.argument(lambda writer: writer.term(kind), kind)})",
            lambda: f"all_different({self.argument(lambda writer: f'({writer.term(kind)}, {writer.integer()})')})",
            lambda: f"no_overlap({self.argument(lambda writer: f'({writer.task()})')})",
            lambda: "cumulative({}, {})".format(
                self.items(lambda writer: f"({writer.task()}, {self.pick('1', '2', writer.operand)})"),
                self.pick("2", "3", inner.operand),
            ),
            lambda: f"(({inner.integer()}, {inner.integer()}) {self.pick('in', 'not in')} pairs)",
        )


def top_level(text):
    """The text that no bracket encloses."""
    depth, kept = 0, []
    for character in text:
        depth += (character in "([") - (character in ")]")
        if depth == 0:
            kept.append(character)
    return "".join(kept)
