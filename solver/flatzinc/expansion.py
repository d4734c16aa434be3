"""A FlatZinc file as a model, and its solutions in the file's own names."""

from collections.abc import Callable
from dataclasses import replace
from functools import cached_property
from typing import Any

from solver.errors import ProblemError
from solver.flatzinc import annotations
from solver.flatzinc.builtins import resolve
from solver.flatzinc.definitions import choose_definitions
from solver.flatzinc.syntax import POINTER, FlatArray, FlatModel, FlatVariable, Output, Type, parse, type_of
from solver.flatzinc.translation import Translation
from solver.flatzinc.variables import DecisionVariables
from solver.language.expansion import Expansion
from solver.language.faults import ExpressionError
from solver.language.garbage import without_garbage_collection
from solver.language.given_values import GivenValue
from solver.language.nodes import Nodes
from solver.model.assignment import Assignment
from solver.model.evaluator import Evaluator
from solver.model.family import Family
from solver.model.model import Model
from solver.model.phases import Phase
from solver.native.budget import Budget
from solver.request import Limits, Problem, Request

_DECODERS: dict[int, Callable[[Any], Any]] = {Type.BOOL: bool, Type.INT: int, Type.FLOAT: lambda value: value + 0.0}


def read(text: str, limits: Limits, budget: Budget) -> FlatModel:
    """Finds every fault in the syntax, the names and the types."""
    with without_garbage_collection():
        flat = parse(text, limits, budget)
        for constraint in flat.constraints:
            resolve(constraint)
    return flat


def has_floats(flat: FlatModel) -> bool:
    return (
        type(flat.objective) is float
        or any(variable.type == Type.FLOAT for variable in flat.variables)
        or any("float" in name for name in {constraint.name for constraint in flat.constraints})
    )


class FlatExpansion(Expansion):
    """To the language it is an empty problem, without definitions, loops or pins."""

    def __init__(self, request: Request, limits: Limits, budget: Budget) -> None:
        assert request.problem.flatzinc is not None
        super().__init__(replace(request, problem=Problem(variables={})), limits, budget)
        try:
            with without_garbage_collection():
                flat = read(request.problem.flatzinc, limits, budget)
                self.model = self._build(flat, Nodes(budget, limits.max_nodes), request.problem)
        except ExpressionError as error:
            raise ProblemError(error.as_fault(POINTER)) from None
        self.model.graph.drop_index()

    def _build(self, flat: FlatModel, nodes: Nodes, problem: Problem) -> Model:
        searches, has_reals = list(annotations.searches(flat.annotations)), has_floats(flat)
        searched = {item for items, _, _ in searches for item in items if type(item) is FlatVariable}
        computed = choose_definitions(flat, searched, nodes.budget)
        decisions = DecisionVariables(flat, nodes, problem.variables)
        translation = Translation(flat, computed, nodes, has_reals)
        self.declarations = decisions.unbounded
        self.has_false_instance = translation.has_false_instance

        def nodes_of(items: list[Any]) -> list[int]:
            nodes.budget.spend(len(items))
            return [nodes.concrete(translation.terms.node(item)) for item in items]

        shown = {item for output in flat.outputs for item in output.items}
        self._others = [variable for variable in decisions.variables if variable not in shown]
        self._shown = [(output, nodes_of(output.items), _decoder(output)) for output in flat.outputs]
        model = Model(nodes.graph, nodes.domains, translation.instances)
        model.families, model.has_reals = decisions.families, has_reals
        model.is_optimisation, model.is_maximised = flat.objective is not None, flat.goal == "maximize"
        model.phases = [Phase(nodes_of(items), *choices) for items, *choices in searches]
        model.start = _codes(model, annotations.warm_starts(flat.annotations))
        return model

    @cached_property
    def _evaluator(self) -> Evaluator:
        """Made on first use, once the solver's tolerance is known."""
        return Evaluator(self.model.graph, self.model.has_reals, self.model.tolerance)

    def decode(self, assignment: Assignment) -> dict[str, Any]:
        """The output variables, and then any decision variable that is none."""
        solution = {}
        for output, values in self._output_values(assignment):
            shape = tuple(max(0, axis.stop - axis.start) for axis in output.axes) if values else (0,)
            solution[output.name] = Family(output.name, 0, len(values), shape).nest(values)
        for variable in self._others:
            solution[variable.name] = _DECODERS[variable.type](self._evaluator.value_of(variable.node))
        return solution

    def read_solution(self, assignment: Assignment) -> dict[str, Any]:
        """Also as a FlatZinc solver prints it."""
        lines = []
        for output, values in self._output_values(assignment):
            text = ", ".join(map(_literal, values))
            if output.axes:
                axes = ", ".join(f"{axis.start}..{axis.stop - 1}" for axis in output.axes)
                text = f"array{len(output.axes)}d({axes}, [{text}])"
            lines.append(f"{output.name} = {text};\n")
        return super().read_solution(assignment) | {"dzn": "".join(lines)}

    def read_values(self, document: dict[str, Any], root: str) -> tuple[dict[int, Any], list[GivenValue]]:
        """Only for what `decode` gave."""
        given = [(variable, document.get(variable.name)) for variable in self._others]
        for output, _, _ in self._shown:
            values = [document.get(output.name)]
            for _ in output.axes:
                values = [item for row in values for item in row or ()]
            given += zip(output.items, values, strict=False)
        return _codes(self.model, given), []

    def _output_values(self, assignment: Assignment) -> list[tuple[Output, list[Any]]]:
        self._evaluator.evaluate_all(assignment)
        value_of = self._evaluator.value_of
        return [(output, [decode(value_of(node)) for node in nodes]) for output, nodes, decode in self._shown]


def _decoder(output: Output) -> Any:
    found = type_of(FlatArray(output.items))
    return _DECODERS[Type.FLOAT if found & Type.FLOAT else Type.BOOL if found & Type.BOOL else Type.INT]


def _literal(value: Any) -> str:
    return repr(value).lower()


def _codes(model: Model, given: Any) -> dict[int, Any]:
    """Of those items that are decision variables, and are given a value in their domain."""
    codes = {}
    for item, value in given:
        is_decision = type(item) is FlatVariable and item.definition is None and item.lower < item.upper
        if is_decision and isinstance(value, int | float) and item.lower <= value <= item.upper:
            domain = model.domains[item.node]
            if domain.is_real or (
                isinstance(value, int) and domain.lower <= value <= domain.upper and domain.contains(value)
            ):
                codes[item.node] = +value
    return codes
