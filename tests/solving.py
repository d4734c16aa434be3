"""Runs a request, written as JSON, in this process."""

from dataclasses import replace

import solver
from schemas.check import PlanChecker
from schemas.request import load_submission
from solver.language.expansion import Expansion
from solver.native.budget import Budget
from solver.transform.pins import with_pins_fixed


def load_json(document):
    return load_submission(document, max_time_limit=3600).request


def solve_json(document, **options):
    submission = load_submission(document, max_time_limit=3600)
    return submission.solve(submission.request, **options)


def check_json(document, solution, suggest=None):
    """Of the problem alone, without the request's pins and waivers."""
    submission = load_submission(document, max_time_limit=3600)
    problem_alone = replace(submission, request=solver.Request(problem=submission.request.problem))
    return PlanChecker(problem_alone, solver.Limits()).check(solution, None, suggest and solver.Suggest(**suggest))


def build_json(document):
    """The model as an engine gets it, without preprocessing."""
    expansion = Expansion(load_json(document), solver.Limits(), Budget())
    return with_pins_fixed(expansion.model, expansion)
