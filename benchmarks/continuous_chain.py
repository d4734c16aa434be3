"""A chain of length 2 hangs between hooks 1 apart, and its middle rests on a floor. Its mean height is minimised."""

import time
from dataclasses import dataclass
from math import acosh, sinh
from typing import Any

import numpy as np
from scipy import sparse
from scipy.optimize import Bounds, NonlinearConstraint, brentq, minimize

from solver import Constraint, Objective, Problem, Request, Variable

DEPTH = 0.7


def lowest_mean_height() -> float:
    """Of the continuous chain: two halves of a catenary, with a flat stretch between them."""

    def reach(a: float) -> float:
        return a * acosh(1 + DEPTH / a)

    a: float = brentq(lambda a: 2 * (a * sinh(reach(a) / a) - reach(a)) - 1, 1e-3, 10)
    turn = reach(a) / a
    return a * a * (turn / 2 + sinh(2 * turn) / 4 - sinh(turn)) - DEPTH


@dataclass(frozen=True)
class Chain:
    links: int
    is_rigid: bool  # a link has exactly its length, which is not convex; otherwise at most that

    def start(self) -> tuple[list[float], list[float]]:
        x = np.linspace(0, 1, self.links + 1)
        return x.tolist(), (-2.4 * x * (1 - x)).tolist()

    def request(self) -> Request:
        joints = Variable(type="real", shape=[self.links + 1])
        link = f"(x[i + 1] - x[i])**2 + (y[i + 1] - y[i])**2 {'==' if self.is_rigid else '<='} (2/n)**2"
        problem = Problem(
            data={"n": self.links, "depth": DEPTH},
            variables={"x": joints, "y": joints},
            constraints=[
                Constraint(expr="x[0] == 0 and y[0] == 0 and x[n] == 1 and y[n] == 0"),
                Constraint(for_="i in range(n)", expr=link),
                Constraint(for_="i in range(1, n)", expr="y[i] >= -depth"),
            ],
            objective=Objective(sense="minimize", expr="sum(y)/n"),
        )
        return Request(
            problem=problem, solver="penalty", start=dict(zip("xy", self.start(), strict=True)), time_limit=600
        )

    def run_trust_constr(self, seconds: float) -> tuple[float, float, float, bool]:
        """With exact sparse derivatives, links scaled to length 1, and the floor as bounds.

        Returns the seconds, the objective, the greatest relative error of a link, and whether it ended by itself.
        """
        n, inner = self.links, self.links - 1
        steps = (sparse.eye_array(n, inner) - sparse.eye_array(n, inner, k=-1)).tocsr() * (n / 2)
        hook = np.append(np.zeros(inner), n / 2)
        cost = np.repeat((0, 1 / n), inner)

        def spans(v: Any) -> tuple[Any, Any]:
            return steps @ v[:inner] + hook, steps @ v[inner:]

        links = NonlinearConstraint(
            lambda v: sum(span**2 for span in spans(v)),
            1 if self.is_rigid else -np.inf,
            1,
            jac=lambda v: sparse.hstack([sparse.diags_array(2 * span) @ steps for span in spans(v)], format="csr"),
            hess=lambda v, weights: sparse.block_diag([steps.T @ sparse.diags_array(2 * weights) @ steps] * 2, "csr"),
        )
        began = time.perf_counter()
        result = minimize(
            lambda v: cost @ v,
            np.concatenate([part[1:-1] for part in self.start()]),
            method="trust-constr",
            jac=lambda v: cost,
            hess=lambda v: sparse.csr_array((2 * inner, 2 * inner)),
            constraints=[links],
            bounds=Bounds(np.repeat((-np.inf, -DEPTH), inner), np.inf),
            callback=lambda v, state: time.perf_counter() - began > seconds,
            options={"maxiter": 10**9, "sparse_jacobian": True},
        )
        return time.perf_counter() - began, result.fun, result.constr_violation / 2, result.status in (1, 2)
