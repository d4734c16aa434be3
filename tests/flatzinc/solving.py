import solver


def solve_text(text, *, options=None, **keys):
    problem = solver.Problem(variables={}, flatzinc=text)
    return solver.solve(solver.Request(problem=problem, **{"conflict_time_limit": 0} | keys), **options or {})
