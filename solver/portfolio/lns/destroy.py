"""Destroy operators: ways to choose the variables to free, given the solution and roughly how many to choose."""

from collections.abc import Callable, Iterable, Sequence
from functools import partial
from random import Random

from solver.analysis.analysis import Analysis
from solver.check.checker import Checker
from solver.model.assignment import Assignment
from solver.model.cones import Cone
from solver.model.family import Key
from solver.model.model import Model

DestroyOperator = Callable[[Assignment, int], set[int]]
Groups = list[list[int]]

_MOST_SCOPE_ENTRIES = 3_000_000


class DestroyOperators:
    def __init__(self, model: Model, random: Random) -> None:
        self._model, self._random = model, random
        self._cone, self._checker = Cone(model.graph), Checker(model)
        self.dependent: set[int] = set()  # freed in every step
        self.variables = self._movable_among(range(model.variable_count()))
        self.dependent = self._dependent_variables()
        self.movable = [variable for variable in self.variables if variable not in self.dependent]
        analysis = Analysis(model)
        starts = analysis.scheduling.starts if analysis.scheduling else []
        circuits = analysis.routing.maintained if analysis.routing else []
        self.start_variables = {node: self._variables_below(node) for node in starts}
        self._circuits = [model.graph.children_of(node) for node in circuits]
        self._families = [
            members
            for family in model.families
            if len(members := self._movable_among(range(family.first, family.first + family.size))) > 1
        ]
        self._keys = {
            variable: tuple(model.path_of(variable)[1:]) for members in self._families for variable in members
        }
        self._by_keys: dict[tuple[Key, ...], list[int]] = {}
        for variable, keys in self._keys.items():
            self._by_keys.setdefault(keys, []).append(variable)
        self._scopes_of: dict[int, Groups] = {}
        self._gather_scopes()

    def all(self) -> dict[str, DestroyOperator]:
        found: dict[str, DestroyOperator] = {"scattered": self._scattered, "around a cost": self._around_a_cost}
        if self._circuits:
            found["stretches"] = self._stretches
        if self.start_variables:
            return found | {"time window": self._time_window}
        if self._families:
            found["same values"] = self._same_values
        axes = [
            rows for axis in range(max(map(len, self._keys.values()), default=0)) if len(rows := self._rows(axis)) > 2
        ]
        for number, rows in enumerate(axes):
            found[f"rows {number}"] = partial(self._some_rows, rows)
            found[f"band {number}"] = partial(self._band, rows)
            if len(axes) > 1:
                found[f"block {number}"] = partial(self._block, rows, axes[number - 1])
        return found

    def without_order(self) -> list[DestroyOperator]:
        """For a schedule among other decisions: the operators to use too with all the rest fixed, tasks included."""
        is_mixed = self.start_variables and self._model.phases
        return [self._around_a_cost, self._time_window] if is_mixed else []

    def _dependent_variables(self) -> set[int]:
        """Those that the model's own search leaves to follow from the rest, and one that stands for the whole cost."""
        if not self._model.phases:
            return set()
        self._cone.clear()
        for phase in self._model.phases:
            for node in phase.nodes:
                self._cone.add(node)
        decisions = set(self._movable_among(self._cone.variables.to_list()))
        for amount in self._model.instances.amount.to_list():
            if amount >= 0 and len(below := self._variables_below(amount)) == 1:
                decisions -= set(below)
        return set(self.variables) - decisions if len(decisions) > 1 else set()

    def _scattered(self, solution: Assignment, count: int) -> set[int]:
        return set(self._random.sample(self.movable, min(count, len(self.movable))))

    def _some_rows(self, rows: Groups, solution: Assignment, count: int) -> set[int]:
        return _first(self._random.sample(rows, len(rows)), count)

    def _band(self, rows: Groups, solution: Assignment, count: int) -> set[int]:
        """Rows that lie side by side."""
        width = max(1, round(count * len(rows) / sum(map(len, rows))))
        first = max(0, min(self._random.randrange(-(width // 2), len(rows)), len(rows) - width))
        return {variable for row in rows[first : first + width] for variable in row}

    def _block(self, rows: Groups, across: Groups, solution: Assignment, count: int) -> set[int]:
        share = min(1.0, count / len(self.movable)) ** self._random.uniform(0.3, 0.7)
        band = self._band(rows, solution, round(share * len(self.movable)))
        return band & self._some_rows(across, solution, round(count / share))

    def _same_values(self, solution: Assignment, count: int) -> set[int]:
        """The members of a family that have one of a few values, and those with their keys in the other families."""
        by_value: dict[int, list[int]] = {}
        for variable in self._random.choice(self._families):
            by_value.setdefault(solution.get(variable), []).extend(self._by_keys[self._keys[variable]])
        return self._some_rows(list(by_value.values()), solution, count)

    def _time_window(self, solution: Assignment, count: int) -> set[int]:
        self._checker.run(solution)
        in_time = sorted(self.start_variables, key=self._checker.evaluator.value_of)
        return self._band([self.start_variables[node] or [-1] for node in in_time], solution, count) - {-1}

    def _stretches(self, solution: Assignment, count: int) -> set[int]:
        """A few runs of stops that follow each other on a circuit, and the variables with their keys, such as times."""
        self._checker.run(solution)
        chosen: set[int] = set()
        stretch_count = self._random.randint(1, 4)
        for _ in range(stretch_count):
            successors, stretch = self._random.choice(self._circuits), set[int]()
            position = self._random.randrange(len(successors))
            for _ in successors:
                for variable in self._variables_below(successors[position]):
                    stretch.update(self._with_same_keys(variable))
                if len(stretch) * stretch_count >= count:
                    break
                following = int(self._checker.evaluator.value_of(successors[position]))
                position = self._random.randrange(len(successors)) if following == position else following
            chosen |= stretch
        return chosen

    def _with_same_keys(self, variable: int) -> list[int]:
        return self._by_keys.get(self._keys.get(variable, ()), [variable])

    def _around_a_cost(self, solution: Assignment, count: int) -> set[int]:
        """The variables of something that costs, and then those that share a constraint with them."""
        self._checker.run(solution)
        costly = self._checker.costly.to_list()
        amounts = self._model.instances.amount.to_list()
        seeds = self._variables_below(amounts[self._random.choice(costly)]) if costly else []
        order = self._random.sample(seeds, min(len(seeds), max(1, count // 4))) or [self._random.choice(self.movable)]
        chosen = set(order)
        for _ in range(4 * count):
            if len(chosen) >= count:
                break
            variable = self._random.choice(order)
            scope = self._random.choice(self._scopes_of.get(variable) or [self.movable])
            for other in self._random.sample(scope, min(len(scope), 1 + count // 4)):
                fresh = [twin for twin in self._with_same_keys(other) if twin not in chosen]
                chosen.update(fresh)
                order += fresh
        return chosen

    def _rows(self, axis: int) -> Groups:
        rows: dict[Key, list[int]] = {}
        for variable, keys in self._keys.items():
            if axis < len(keys):
                rows.setdefault(keys[axis], []).append(variable)
        return list(rows.values())

    def _gather_scopes(self) -> None:
        instances, room = self._model.instances, _MOST_SCOPE_ENTRIES
        for condition, amount in zip(instances.condition.to_list(), instances.amount.to_list(), strict=True):
            scope = self._variables_below(condition if amount < 0 else amount)
            if (room := room - len(scope)) < 0:
                return
            if len(scope) > 1:
                for variable in scope:
                    self._scopes_of.setdefault(variable, []).append(scope)

    def _variables_below(self, node: int) -> list[int]:
        self._cone.clear()
        self._cone.add(node)
        return self._movable_among(self._cone.variables.to_list())

    def _movable_among(self, variables: Iterable[int]) -> list[int]:
        domains = self._model.domains
        return [variable for variable in variables if domains[variable].size > 1 and variable not in self.dependent]


def _first(groups: Sequence[list[int]], count: int) -> set[int]:
    chosen: set[int] = set()
    for group in groups:
        if chosen and len(chosen) + len(group) // 2 > count:
            break
        chosen.update(group)
    return chosen
