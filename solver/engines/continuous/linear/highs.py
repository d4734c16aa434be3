"""HiGHS, through the binding inside SciPy.

`scipy.optimize.milp` wraps the same binding, but shows no solution before it ends, takes no start, and reports a
malformed model as an infeasible one. The binding is not public, so pyproject.toml holds SciPy to one minor version.
"""

from collections.abc import Callable
from enum import Enum, auto
from typing import Any

import numpy as np
from scipy.optimize._highspy import _core
from scipy.sparse import csr_array

from solver.engines.continuous.arrays import Indices, Reals
from solver.engines.continuous.linear.program import ONE, Affine, Program

_WIDEST_RANGE = 1e12  # of the coefficients of one row, or of the costs
_INFINITE = 1e20  # HiGHS reads a bound from here up as none
_TIGHT = 1e-9


class Status(Enum):
    OPTIMAL = auto()
    INFEASIBLE = auto()
    UNBOUNDED = auto()
    INFEASIBLE_OR_UNBOUNDED = auto()
    FAILED = auto()


_STATUSES = {
    _core.HighsModelStatus.kOptimal: Status.OPTIMAL,
    _core.HighsModelStatus.kInfeasible: Status.INFEASIBLE,
    _core.HighsModelStatus.kUnbounded: Status.UNBOUNDED,
    _core.HighsModelStatus.kUnboundedOrInfeasible: Status.INFEASIBLE_OR_UNBOUNDED,
}


class Highs:
    """Rows and costs are scaled on the way in, since HiGHS drops tiny coefficients, and unscaled on the way out."""

    def __init__(self, program: Program, seed: int, threads: int) -> None:
        self._highs = highs = _core._Highs()
        options = {"output_flag": False, "mip_rel_gap": 0.0, "random_seed": seed % 2**31, "threads": threads}
        for name, value in options.items():
            highs.setOptionValue(name, value)
        self.is_faithful = True  # the program lies within the range of numbers that HiGHS can tell apart
        self.has_lost_bounds = False
        self._lower, self._upper = np.array(program.lower, float), np.array(program.upper, float)
        self._integers = np.flatnonzero(program.is_integer)
        self._row_lower, self._row_upper, self._row_scales = np.zeros((3, 0))
        self._cost_scale, self._offset = 1.0, 0.0
        self._note(highs.addVars(len(self._lower), self._lower, self._upper), self._lower, self._upper)
        self._set_integrality(True)
        shape = len(program.row_lower), len(self._lower)
        matrix = csr_array((np.array(program.coefficients, float), program.columns, program.starts), shape)
        self._add_rows(matrix, np.array(program.row_lower, float), np.array(program.row_upper, float))

    @property
    def has_integers(self) -> bool:
        return bool(self._integers.size)

    def set_cost(self, cost: Affine) -> None:
        row, self._offset = self._row_of(cost), cost.get(ONE, 0.0)
        self._cost_scale = float(self._scales(row, 1e-2, 1e6)[0])
        self._highs.changeColsCost(row.shape[1], np.arange(row.shape[1]), self._cost_scale * row.toarray()[0])

    def limit(self, cost: Affine, ceiling: float) -> None:
        self._add_rows(self._row_of(cost), np.array([-np.inf]), np.array([ceiling - cost.get(ONE, 0.0)]))

    def widen(self, rows: list[int], margin: float) -> None:
        for row in rows:
            scale = self._row_scales[row]
            self._highs.changeRowBounds(
                row, scale * (self._row_lower[row] - margin), scale * (self._row_upper[row] + margin)
            )

    def tighten_tolerances(self) -> None:
        for name in ("mip_feasibility_tolerance", "primal_feasibility_tolerance"):
            self._highs.setOptionValue(name, _TIGHT)
        self._highs.clearSolver()

    def suggest(self, columns: Indices, values: Reals) -> None:
        if self.has_integers and columns.size:
            self._highs.setSolution(len(columns), columns, values)

    def solve(self, on_progress: Callable[[Reals | None, float], None] | None = None) -> Status:
        """While it branches, `on_progress` is given each better solution or None, and the bound."""
        kinds = _core.cb.HighsCallbackType

        def relay(kind: int, _message: str, state: Any, _reply: Any, _context: None) -> None:
            is_solution = kind == int(kinds.kCallbackMipImprovingSolution)
            if on_progress:
                on_progress(np.array(state.mip_solution) if is_solution else None, self._cost(state.mip_dual_bound))

        self._highs.setCallback(relay, None)
        self._highs.startCallback(kinds.kCallbackMipImprovingSolution)
        self._highs.startCallback(kinds.kCallbackMipInterrupt)
        self._highs.run()
        return _STATUSES.get(self._highs.getModelStatus(), Status.FAILED)

    def solve_around(self, x: Reals) -> tuple[Status, Reals, Reals]:
        """The best columns, and the rows' prices, with the integer columns held at the whole numbers nearest to x."""
        integers, held = self._integers, np.rint(x[self._integers])
        self._set_integrality(False)
        self._highs.changeColsBounds(len(integers), integers, held, held)
        status = self.solve()
        if status in (Status.INFEASIBLE, Status.INFEASIBLE_OR_UNBOUNDED):  # presolve may confuse the two
            self._highs.setOptionValue("presolve", "off")
            status = self.solve()
            self._highs.setOptionValue("presolve", "choose")
        result = status, self.solution(), self._prices()
        self._highs.changeColsBounds(len(integers), integers, self._lower[integers], self._upper[integers])
        self._set_integrality(True)
        return result

    def solution(self) -> Reals:
        return np.array(self._highs.getSolution().col_value)

    def bound(self) -> float:
        info = self._highs.getInfo()
        return self._cost(info.mip_dual_bound if self.has_integers else info.objective_function_value)

    def counts(self) -> dict[str, int]:
        info = self._highs.getInfo()
        return {"nodes": max(0, info.mip_node_count), "iterations": max(0, info.simplex_iteration_count)}

    def _prices(self) -> Reals:
        duals: Reals = np.array(self._highs.getSolution().row_dual)
        return duals * self._row_scales[: len(duals)] / self._cost_scale

    def _cost(self, objective: float) -> float:
        return objective / self._cost_scale + self._offset

    def _set_integrality(self, is_on: bool) -> None:
        if count := len(self._integers):
            self._highs.changeColsIntegrality(count, self._integers, np.full(count, is_on, np.uint8))

    def _row_of(self, term: Affine) -> Any:
        entries = {column: coefficient for column, coefficient in term.items() if column != ONE and coefficient}
        arrays = np.array(list(entries.values()), float), np.array(list(entries), np.intp), [0, len(entries)]
        return csr_array(arrays, (1, len(self._lower)))

    def _add_rows(self, matrix: Any, lower: Reals, upper: Reals) -> None:
        scales = self._scales(matrix, 1e-5, 1e9)
        data, least, most = matrix.data * np.repeat(scales, np.diff(matrix.indptr)), scales * lower, scales * upper
        self._note(
            self._highs.addRows(len(lower), least, most, len(data), matrix.indptr, matrix.indices, data), least, most
        )
        self._row_lower, self._row_upper = np.append(self._row_lower, lower), np.append(self._row_upper, upper)
        self._row_scales = np.append(self._row_scales, scales)

    def _scales(self, matrix: Any, small: float, large: float) -> Reals:
        """For each row, a power of 2 that centres its coefficients, if any is outside the given range."""
        scales, is_filled = np.ones(matrix.shape[0]), np.diff(matrix.indptr) > 0
        if matrix.nnz:
            sizes, firsts = np.abs(matrix.data), matrix.indptr[:-1][is_filled]
            least, most = np.minimum.reduceat(sizes, firsts), np.maximum.reduceat(sizes, firsts)
            centring = 2.0 ** -np.rint((np.log2(least) + np.log2(most)) / 2)
            scales[is_filled] = np.where((least < small) | (most > large), centring, 1.0)
            self.is_faithful &= bool((most <= _WIDEST_RANGE * least).all())
        return scales

    def _note(self, status: Any, *bounds: Reals) -> None:
        sizes = np.abs(np.concatenate(bounds))
        self.is_faithful &= status != _core.HighsStatus.kError
        self.has_lost_bounds |= bool(((sizes >= _INFINITE) & np.isfinite(sizes)).any())
