"""`regular`: a deterministic automaton accepts the sequence."""

from collections import Counter
from collections.abc import Collection

from solver.model.globals.base import Builder, DecomposedGlobal, Item

Transitions = dict[tuple[int, int], int]  # a state and a value, to the next state


class Regular(DecomposedGlobal):
    """The automaton is data, and `transitions` is flat: a state, a value and the next state, again and again."""

    name = "regular"
    fields = ("value",)
    arguments = (("transitions", list), ("start", int), ("accepting", list))

    def holds(self, items: list[Item], transitions: list[int], start: int, accepting: list[int]) -> bool:
        following = _by_state_and_value(transitions)
        state: int | None = start
        for (value,) in items:
            state = None if state is None else following.get((state, value))
        return state in accepting

    def decompose(
        self, build: Builder, items: list[Item], transitions: list[int], start: int, accepting: list[int]
    ) -> int:
        following = _by_state_and_value(list(map(build.low, transitions)))
        return accepts(build, [value for (value,) in items], following, build.low(start), {*map(build.low, accepting)})


def accepts(build: Builder, values: list[int], following: Transitions, start: int, accepting: Collection[int]) -> int:
    """Each state is a function of the last state and value, and a table on the three says that the step is allowed.

    The tables form a chain, so propagating them is domain consistent. After a step that is not allowed, the state is
    the one to which that value most often leads, so that local search counts each fault once.
    """
    layers = _unrolled(build, values, following, start, accepting)
    if not all(layers) or (not layers and start not in accepting):
        return build.constant(0)
    state, ranks, allowed = build.constant(0), {start: 0}, []
    for value, layer in zip(values, layers, strict=True):
        next_ranks = {target: rank for rank, target in enumerate(sorted(set(layer.values())))}
        steps = {(ranks[source], symbol): next_ranks[target] for (source, symbol), target in layer.items()}
        by_frequency = Counter((symbol, target) for (_, symbol), target in steps.items()).most_common()
        usual = dict(pair for pair, _ in reversed(by_frequency))
        recoveries = {(rank, symbol): target for rank in ranks.values() for symbol, target in usual.items()}
        next_state = build.look_up(state, value, recoveries | steps)
        allowed.append(build.table([state, value, next_state], [(*step, target) for step, target in steps.items()]))
        state, ranks = next_state, next_ranks
    return build.all_of(allowed)


def _unrolled(
    build: Builder, values: list[int], following: Transitions, start: int, accepting: Collection[int]
) -> list[Transitions]:
    """At each position, the transitions that lie on a path from the start to an accepting state."""
    layers, states = [], {start}
    for value in values:
        build.spend(len(following))
        low, high = build.low(value), build.high(value)
        layers.append({step: to for step, to in following.items() if step[0] in states and low <= step[1] <= high})
        states = set(layers[-1].values())
    states = {state for state in states if state in accepting}
    for position in reversed(range(len(layers))):
        layers[position] = {step: to for step, to in layers[position].items() if to in states}
        states = {source for source, _ in layers[position]}
    return layers


def _by_state_and_value(flat: list[int]) -> Transitions:
    return dict(zip(zip(flat[::3], flat[1::3], strict=True), flat[2::3], strict=True))
