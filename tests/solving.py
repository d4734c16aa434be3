"""Runs a request, written as JSON, in this process."""

import solver
from schemas.request import load_submission
from solver.language.expansion import Expansion
from solver.native.budget import Budget
from solver.transform.pins import with_pins_fixed


def load_json(document):
    return load_submission(document, max_time_limit=3600).request


def solve_json(document, **options):
    return solver.solve(load_json(document), **options)


def check_json(document, solution):
    return solver.check(load_json(document).problem, solution)


def build_json(document):
    """The model as an engine gets it, without preprocessing."""
    expansion = Expansion(load_json(document), solver.Limits(), Budget())
    return with_pins_fixed(expansion.model, expansion.pins)
