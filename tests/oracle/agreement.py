"""Holds a result against brute force. A failure shows the request, ready to paste."""

import json
import math
from contextlib import contextmanager

from tests.oracle.enumeration import arc_consistent_domains, brute_force
from tests.oracle.interpreter import Problem

MOST_KEPT = 10_000


def assert_agrees(request, result):
    """The result is what a complete solver, or `ac3` with arc consistency, must return when it has time to finish."""
    assert_never_lies(request, result)
    with showing(request, result):
        if solver_name(request) == "ac3":
            check_largest_domains(request, result)
        else:
            check_complete(request, result)


def assert_never_lies(request, result):
    """Whatever the result claims is true, though it may claim little: for local search, and any run cut short."""
    with showing(request, result):
        solutions = brute_force(request)
        by_text = {canonical(solution.solution): solution for solution in solutions}
        assert result["outcome"] in ("optimal", "feasible", "infeasible", "unknown")
        assert result["outcome"] != "infeasible" or not solutions, f"missed {solutions[0].solution}"
        listed = [canonical(solution) for solution in result.get("solutions") or []]
        assert len(set(listed)) == len(listed), "a solution is listed twice"
        assert set(listed) <= set(by_text), f"no solutions: {set(listed) - set(by_text)}"
        if result.get("solution") is not None:
            assert canonical(result["solution"]) in by_text, "that is no solution"
            check_worth(request, result, by_text[canonical(result["solution"])], solutions[0])
        elif solver_name(request) != "ac3" and request.get("keep") != 0:
            assert result["outcome"] in ("infeasible", "unknown"), "the solution is missing"
        if result.get("domains") is not None:
            check_no_solution_is_lost(request, result["domains"], solutions)
        elif start := by_text.get(canonical(request.get("start"))):
            found = by_text.get(canonical(result.get("solution")))
            assert found and found.rank <= start.rank, "the feasible start was lost"


@contextmanager
def showing(request, result):
    try:
        yield
    except AssertionError as failure:
        failure.add_note(f"request: {json.dumps(request)}\nresult: {json.dumps(result)[:2000]}")
        raise


def canonical(solution):
    """As text, in which true is not 1 and 1.0 is not 1."""
    return json.dumps(solution, sort_keys=True)


def solver_name(request):
    solver = request.get("solver", "auto")
    return solver["name"] if isinstance(solver, dict) else solver


def same_number(got, wanted):
    return got == wanted if isinstance(wanted, int) else math.isclose(got, wanted, rel_tol=1e-12)


def same_costs(got, wanted):
    """A cost of 0 may be left out."""
    return all(same_number(got.get(key, 0), wanted.get(key, 0)) for key in {*got, *wanted})


def by_priority(levels):
    return {level["priority"]: level["cost"] for level in levels or []}


def check_worth(request, result, found, best):
    assert result["outcome"] in ("optimal", "feasible"), "a solution comes with the wrong outcome"
    assert result["outcome"] != "optimal" or found.rank == best.rank, f"not optimal: {best}"
    assert same_number(result.get("objective") or 0, found.objective), f"the objective is {found.objective}"
    assert same_costs(by_priority(result.get("levels")), by_priority(found.levels)), f"the levels are {found.levels}"
    assert same_costs(result.get("costs") or {}, found.costs), f"the costs are {found.costs}"
    if result.get("bound") is not None and not found.levels:
        sign = -1 if "maximize" in request.get("objective", {}) else 1
        assert sign * result["bound"] <= sign * best.objective, f"the bound cuts off {best}"


def check_complete(request, result):
    solutions, wanted = brute_force(request), request.get("solutions", 1)
    if not solutions:
        assert result["outcome"] == "infeasible", "there is no solution"
    elif "objective" in request or solutions[0].rank != solutions[-1].rank:
        assert result["outcome"] == "optimal", f"the optimum is {solutions[0]}"
    else:
        assert result["outcome"] in ("feasible", "optimal"), f"missed {solutions[0].solution}"
    if wanted == 1:
        return
    due = [s for s in solutions if s.rank == solutions[0].rank] if wanted == "all" else solutions[:wanted]
    assert int(result["count"]) == len(due), f"the count is {len(due)}"
    ranks = {canonical(solution.solution): solution.rank for solution in solutions}
    listed = [ranks[canonical(solution)] for solution in result.get("solutions") or []]
    kept = [solution.rank for solution in due[: request.get("keep", MOST_KEPT)]]
    assert listed == kept, f"the ranks listed are {listed}, not {kept}"
    if wanted != len(solutions):  # with exactly as many as were asked for, it need not look further
        assert result["exhausted"] == (wanted == "all" or wanted > len(solutions)), "`exhausted` is wrong"


def check_no_solution_is_lost(request, domains, solutions):
    problem = Problem(request)
    left = problem.flattened(domains)
    for solution in solutions:
        values = problem.flattened(solution.solution)
        assert all(value in left[index] for index, value in values.items()), f"lost {solution.solution}"


def check_largest_domains(request, result):
    wanted = arc_consistent_domains(request)
    if wanted is None:
        assert result["outcome"] == "infeasible", "arc consistency empties a domain"
        return
    problem = Problem(request)
    sides = problem.flattened(wanted)
    if all(len(side) == 1 for side in sides.values()):
        assert (result.get("solution") is not None) == bool(brute_force(request)), f"the domains are {wanted}"
        if result["outcome"] == "infeasible":  # the one assignment left has an undefined cost
            return
        assert result["outcome"] == "feasible", "ac3 does not optimise"
    else:
        assert result["outcome"] == "unknown", f"the domains are {wanted}"
    got = problem.flattened(result["domains"])
    assert all(sorted(map(canonical, got[index])) == sorted(map(canonical, sides[index])) for index in sides), (
        f"the domains are {wanted}"
    )
