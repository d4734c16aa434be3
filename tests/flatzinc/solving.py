import solver
from solver.flatzinc.expansion import FlatExpansion
from solver.native.budget import Budget


def solve_text(text, *, options=None, **keys):
    problem = solver.Problem(variables={}, flatzinc=text)
    return solver.solve(solver.Request(problem=problem, **{"conflict_time_limit": 0} | keys), **options or {})


def model_of(text):
    request = solver.Request(problem=solver.Problem(variables={}, flatzinc=text))
    return FlatExpansion(request, solver.Limits(), Budget()).model
