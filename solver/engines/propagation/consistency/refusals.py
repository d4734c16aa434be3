"""What the discrete methods say of a variable that they cannot take."""

import json

from solver.errors import Fault, ProblemError
from solver.model.model import Model


def name_of(model: Model, variable: int) -> str:
    """As an expression would write it."""
    family, *keys = model.path_of(variable)
    return f"{family}[{', '.join(json.dumps(key, ensure_ascii=False) for key in keys)}]" if keys else str(family)


def require_discrete(model: Model, solver: str) -> None:
    if model.has_reals:
        real = next((variable for variable, domain in enumerate(model.domains) if domain.is_real), None)
        cause = "this problem has real terms" if real is None else f"{name_of(model, real)} is real"
        raise ProblemError(Fault("/solver", f'"{solver}" takes only discrete problems, and {cause}. Use "penalty".'))
