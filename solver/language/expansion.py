"""A problem expanded over its data: the model, and what is needed to speak of it in the user's terms."""

from collections.abc import Callable, Iterator
from functools import cache
from typing import Any

from solver.errors import Fault, ProblemError, pointer_to
from solver.language.constraints import ConstraintExpander, add_objective
from solver.language.context import Context
from solver.language.data import from_json
from solver.language.decisions import Decisions, Distance
from solver.language.definitions import OutputReader, define, materialised
from solver.language.faults import ExpressionError, quote
from solver.language.figures import read_figure
from solver.language.formulas import PlacedAt
from solver.language.garbage import without_garbage_collection
from solver.language.given_values import GivenValue, ValueReader, code_for, equal_to
from solver.language.lookalikes import Lookalikes
from solver.language.model_builder import ModelBuilder
from solver.language.nodes import Nodes
from solver.language.origins import Origin, labelled
from solver.language.parsed_problem import ParsedProblem
from solver.language.rows import RowTable
from solver.language.start import Start
from solver.language.terms import FALSE
from solver.language.variables import VariableTable
from solver.language.waivers import Waivers
from solver.model.assignment import Assignment
from solver.model.domain import Domain
from solver.model.evaluator import Evaluator
from solver.model.family import family_of, label_of_variable
from solver.model.instances import Source
from solver.model.model import Model
from solver.native.budget import Budget
from solver.request import Limits, Request


class Expansion:
    def __init__(self, request: Request, limits: Limits, budget: Budget, distance: Distance | None = None) -> None:
        problem = request.problem
        if problem.flatzinc is not None:
            raise ProblemError(
                Fault("/flatzinc", "a FlatZinc model can be solved, but its solutions cannot be edited.")
            )
        self.declarations = problem.variables
        has_reals = any(variable.type == "real" for variable in problem.variables.values())
        with without_garbage_collection():
            parsed = ParsedProblem(problem, limits, budget, request.row_lists())
            lookalikes = Lookalikes(problem, parsed.literals)
            self._context = Context(Nodes(budget, limits.max_nodes), lookalikes, parsed.scope.slot_count, has_reals)
            self._variables = VariableTable(self._context, limits.max_variables)
            self._reader = ValueReader(self._context, self._variables)
            self._origins = parsed.scope.origins
            self.start = Start(self._context, self._variables)
            self.pins: dict[int, Any] = {}  # variable to code, or real
            self.facts: list[int] = []  # the instances that state the past
            self.past_domains: list[Domain] | None = None  # what they leave of the domains
            self.excused: dict[int, list[Any]] = {}  # the instances that they alone break, with the items at fault
            self.lacks_values = False  # some variable has an empty domain, or is pinned outside its domain
            self.has_false_instance = False  # the data alone breaks it
            try:
                self._evaluate_names(parsed)
                self._outputs = {name: self._output(parsed, name) for name in request.output}
                self._rows = {pointer: RowTable(self._context, entry) for pointer, entry in parsed.rows.items()}
                self.decisions = Decisions(self._context, self._rows.get("/alternatives/of"))
                self.model = self._expand(parsed, request, distance)
            except ExpressionError as error:
                raise ProblemError(error.as_fault("")) from None
        self._context.slots, self._context.memo, self._context.variables = [], {}, {}
        self._origins.close()
        self.model.graph.drop_index()

    @property
    def nodes(self) -> Nodes:
        return self._context.nodes

    def decode(self, assignment: Assignment) -> dict[str, Any]:
        return self.model.decode(assignment)

    def read_solution(self, assignment: Assignment) -> dict[str, Any]:
        """The keys of a result that give it."""
        return {"solution": self.decode(assignment)}

    def read_outputs(self, evaluator: Evaluator) -> dict[str, Any]:
        reader = OutputReader(self._context.nodes, evaluator)
        return {name: reader.read(value) for name, value in self._outputs.items()}

    def read_rows(self, evaluator: Evaluator) -> list[dict[str, Any]]:
        return list(self._rows["/rows"].read(OutputReader(self._context.nodes, evaluator)).values())

    def figure_of(self, instance: int, evaluator: Evaluator, is_known: Callable[[int], bool]) -> dict[str, Any]:
        """Its `actual` and `limit`, if it has them."""
        figure = self._figures.get(instance)
        return {} if figure is None else read_figure(figure, OutputReader(self._context.nodes, evaluator), is_known)

    def read_values(self, document: dict[str, Any], root: str) -> tuple[dict[int, Any], list[GivenValue]]:
        """The codes of what a document shaped as a solution gives, and the values that lie outside their domains."""
        codes: dict[int, Any] = {}
        return codes, self.edit_values(codes, document, root)

    def edit_values(self, codes: dict[int, Any], document: dict[str, Any], root: str) -> list[GivenValue]:
        """Lays a document over `codes`, and returns the values that lie outside their domains.

        Under a key, a null that is not in the domain takes the value away. In a list it only holds a place.
        """
        outside = []
        for given in self._reader.read(document, root):
            if given.code is not None:
                codes[given.variable] = given.code
            elif given.value is not None or isinstance(given.path[-1], str):
                codes.pop(given.variable, None)
                outside += [] if given.value is None else [given]
        return outside

    def code_of(self, variable: int, value: Any) -> Any:
        """None if the value is outside the variable's domain."""
        return code_for(self._variables.declared_for(variable), value)

    def origins_of(self, node: int, instance: int) -> list[Origin] | None:
        """Of each item of a global constraint in that instance, if they were kept."""
        return self._origins.of(node, self.model.instances.source_of(instance).pointer)

    def share_origins(self, instance: int, node: int, other: int, positions: list[int]) -> None:
        """The items of `other` are those of `node` at these positions."""
        if origins := self.origins_of(node, instance):
            pointer = self.model.instances.source_of(instance).pointer
            self._origins.keep(other, pointer, [origins[position] for position in positions])

    def binding_of(self, origin: tuple[Any, ...]) -> dict[str, Any]:
        return labelled(self._context, origin)

    def assumed_bounds_reached(self, assignment: Assignment) -> Iterator[Fault]:
        if not any(declared.assumed_bounds for declared in self._variables.declared.values()):
            return
        for family in self.model.families:
            for variable in range(family.first, family.first + family.size):
                if (value := assignment.get(variable)) in self._variables.declared_for(variable).assumed_bounds:
                    label, end = self._label(variable), "min" if value < 0 else "max"
                    detail = f'{label} rests on {value:,}, the bound assumed for a missing "{end}".'
                    yield Fault(pointer_to("variables", family.name), f"{detail} The problem may be unbounded.")
                    break

    def _evaluate_names(self, parsed: ParsedProblem) -> None:
        """Data, then definitions over data, which domains may use, then variables, then the other definitions."""
        context, slots = self._context, parsed.scope.globals
        for name, value in parsed.problem.data.items():
            with PlacedAt(pointer_to("data", name)):
                context.slots[slots[name]] = from_json(value)
        for entry in parsed.definitions.values():
            entry.parts["expr"].expression.record_in(self._origins)
        for name in parsed.definition_order:
            if slots[name] not in parsed.varying:
                context.slots[slots[name]] = define(context, name, parsed.definitions[name])
        self._variables.require_within_limit(list(parsed.variables.values()))
        for name, variable in parsed.problem.variables.items():
            term = self._variables.declare(name, variable, parsed.variables[name])
            context.slots[slots[name]] = context.variables[name] = term
        context.nodes.close_variables()
        self._variables.warn_of_empty_domains()
        for name in parsed.definition_order:
            if slots[name] in parsed.varying:
                context.slots[slots[name]] = define(context, name, parsed.definitions[name])

    def _output(self, parsed: ParsedProblem, name: str) -> Any:
        with PlacedAt(pointer_to("define", name)):
            return materialised(self._context, self._context.slots[parsed.scope.globals[name]])

    def _expand(self, parsed: ParsedProblem, request: Request, distance: Distance | None) -> Model:
        context, problem = self._context, parsed.problem
        soft = [constraint for constraint in problem.constraints if constraint.weight is not None]
        priorities = {0, request.change_priority, *(constraint.priority for constraint in soft)}
        builder = ModelBuilder(context, sorted(priorities, reverse=True))
        waivers = Waivers(request.waive, parsed)
        context.lookalikes.add_texts([list(waiver.at.values()) for waiver in request.waive])
        names_in = cache(lambda records: _names_by_id(problem.data[records]))
        for constraint, entry in zip(problem.constraints, parsed.constraints, strict=True):
            ConstraintExpander(builder, constraint, entry, waivers.of(entry)).expand(context, names_in)
        waivers.warn_of_unused(context)
        if parsed.objective is not None:
            add_objective(context, builder, parsed.objective, problem.is_maximised)
        for pointer, variable, at in self._variables.empty:
            name, message = family_of(context.families, variable).name, f"{self._label(variable)} has no value to take"
            builder.begin_source(Source("domain", name, pointer, tuple(at), message))
            builder.add_hard(tuple(at.values()), FALSE)
            self.lacks_values = True
        with PlacedAt("/pin"):
            self._add_pins(builder, request.pin or {})
        if distance is not None:
            self.decisions.keep_away(builder, distance)
        self.start.read(request.start or {})
        if request.change_cost is not None:
            with PlacedAt("/change_cost"):
                self.start.charge_changes(builder, request.change_cost, request.change_priority)

        instances, scales = builder.finish()
        self.has_false_instance, self._figures = builder.has_false_instance, builder.figures
        model = Model(context.nodes.graph, context.nodes.domains, instances)
        model.families, model.warnings = context.families, context.warnings
        model.has_reals = context.has_reals
        model.is_optimisation = bool(soft) or problem.objective is not None or request.change_cost is not None
        model.is_maximised = problem.is_maximised
        model.priorities, model.scales = builder.priorities, scales
        model.start = self.start.codes | self.pins
        return model

    def _add_pins(self, builder: ModelBuilder, document: dict[str, Any]) -> None:
        for given in self._reader.read(document, "pin"):
            if given.is_left_out:
                continue
            label, value = self._label(given.variable), quote(given.value)
            code, message = given.code, f"{label} is pinned to {value}"
            if code is None:
                self._context.warn(given.fault(f"{label} cannot be {value}, so there is no solution."))
                holds, self.lacks_values = FALSE, True
                message += ", which is not in its domain"
            else:
                holds = equal_to(self._context.nodes, given.variable, code)
                self.pins[given.variable] = code
            builder.begin_source(Source("pin", "pin", pointer_to(*given.path), (), message))
            builder.add_hard((), holds)

    def _label(self, variable: int) -> str:
        return label_of_variable(self._context.families, variable)


def _names_by_id(records: list[Any]) -> dict[str, str]:
    named = (each for each in records if isinstance(each, dict) and "id" in each and each.get("name") is not None)
    return {str(each["id"]): str(each["name"]) for each in named}
