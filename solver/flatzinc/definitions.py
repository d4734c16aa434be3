"""Chooses the variables that are computed from others, and an order in which to compute them."""

from collections.abc import Iterator
from typing import Any

import cython

from solver.flatzinc.builtins import SOLVED
from solver.flatzinc.syntax import FlatArray, FlatConstraint, FlatModel, FlatVariable, Type
from solver.native.budget import Budget

_SYMMETRIC = frozenset({"bool_eq", "bool_not", "float_eq", "int_eq"})


def choose_definitions(model: FlatModel, searched: set[FlatVariable], budget: Budget) -> list[FlatVariable]:
    """Sets each variable's `definition`, and returns those that have one, each after all that it reads.

    MiniZinc's `defines_var` comes first. Any other function then defines its result, and an equation its widest
    variable, unless the author searches on that.
    """
    constraint: FlatConstraint
    for constraint in model.constraints:
        if constraint.defines is not None:
            _define(constraint, constraint.defines)
    for constraint in model.constraints:
        budget.spend(4)
        if constraint.builtin.result is not None:
            variable = constraint.arguments[constraint.builtin.result]
        else:
            variable = _widest(constraint, searched, model.objective, budget) if constraint.name in SOLVED else None
        if type(variable) is FlatVariable and (constraint.name not in _SYMMETRIC or variable not in searched):
            _define(constraint, variable)
    return _in_order(model.variables, budget)


@cython.cfunc
def _define(constraint: FlatConstraint, variable: FlatVariable) -> cython.void:
    if variable.definition is not None or variable.lower >= variable.upper:
        return
    arguments: list[Any] = constraint.arguments
    if constraint.builtin.result is None:
        if constraint.name in SOLVED and _solve_for(constraint, variable):
            variable.definition = constraint
        return
    result = arguments[constraint.builtin.result]
    if type(result) is FlatVariable and cython.cast(FlatVariable, result).definition is constraint:
        return
    if constraint.name in _SYMMETRIC and arguments[0] is variable:
        arguments.reverse()
    if arguments[constraint.builtin.result] is variable and variable.type & constraint.builtin.result_type:
        variable.definition = constraint


@cython.cfunc
def _solve_for(equation: FlatConstraint, variable: FlatVariable) -> cython.bint:
    """Rewrites it as `sum(coefficients * others) + constant = variable`, if that needs no rounding."""
    coefficients, items = equation.arguments[0].items, equation.arguments[1].items
    if items.count(variable) != 1 or not variable.type & SOLVED[equation.name].result_type:
        return False
    position = items.index(variable)
    own = coefficients[position]
    if own == 0 or (variable.type == Type.INT and abs(own) != 1):
        return False
    inverse = own if variable.type == Type.INT else 1 / own
    others = [-inverse * each for each in coefficients[:position] + coefficients[position + 1 :]]
    rest = FlatArray(items[:position] + items[position + 1 :])
    equation.arguments = [FlatArray(others), rest, inverse * equation.arguments[2], variable]
    equation.builtin = SOLVED[equation.name]
    return True


def _widest(equation: FlatConstraint, searched: set[FlatVariable], objective: Any, budget: Budget) -> Any:
    """The objective, or else a variable that can make up for a change in any other term."""
    terms = list(zip(equation.arguments[0].items, equation.arguments[1].items, strict=True))
    budget.spend(len(terms))
    widths = {item: abs(own) * (item.upper - item.lower) for own, item in terms if own and type(item) is FlatVariable}
    if objective in widths:
        return objective
    free = [item for own, item in terms if item in widths and abs(own) == 1 and item.definition is None]
    best = max([item for item in free if item not in searched], key=widths.__getitem__, default=None)
    return best if best is not None and widths[best] > 1 and widths[best] == max(widths.values()) else None


def _in_order(variables: list[FlatVariable], budget: Budget) -> list[FlatVariable]:
    """Depth first. A variable whose definition would close a cycle loses it."""
    order: list[FlatVariable] = []
    is_finished: dict[Any, bool] = {}  # false while it is on the stack
    root: FlatVariable
    for root in variables:
        if root.definition is None or root in is_finished:
            continue
        is_finished[root] = False
        stack: list[tuple[Any, Iterator[Any]]] = [(root, _inputs(root))]
        while stack:
            budget.spend(16)
            owner, inputs = stack[-1]
            for each in inputs:
                if type(each) is FlatVariable and cython.cast(FlatVariable, each).definition is not None:
                    if each not in is_finished:
                        is_finished[each] = False
                        stack.append((each, _inputs(each)))
                        break
                    if not is_finished[each]:
                        cython.cast(FlatVariable, each).definition = None
            else:
                stack.pop()
                is_finished[owner] = True
                if cython.cast(FlatVariable, owner).definition is not None:
                    order.append(owner)
    return order


@cython.cfunc
def _inputs(variable: FlatVariable) -> Any:
    definition: FlatConstraint = variable.definition
    inputs = []
    for position in range(len(definition.arguments)):
        argument = definition.arguments[position]
        if type(argument) is not FlatArray:
            if position != definition.builtin.result:
                inputs.append(argument)
        elif cython.cast(FlatArray, argument).type & Type.VAR:
            inputs += cython.cast(FlatArray, argument).items
    return iter(inputs)
