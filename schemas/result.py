"""What solving and checking return. The solver writes these as plain JSON; the schemas describe them."""

from marshmallow import INCLUDE, Schema, fields

from schemas.errors import FaultSchema
from schemas.fields import Choice, Either, about


class OpenSchema(Schema):
    """An answer, to which later versions may add keys."""

    class Meta:
        unknown = INCLUDE


class ViolationSchema(OpenSchema):
    constraint = fields.String(required=True, allow_none=True, **about("The constraint's name."))
    pointer = fields.String(required=True)
    at = fields.Dict(**about("The values of the loop variables."))
    hard = fields.Boolean(required=True)
    cost = fields.Float(allow_none=True)
    items = fields.List(fields.Raw(allow_none=True), **about("The items of a global constraint that collide."))
    message = fields.String()


class LevelSchema(Schema):
    priority = fields.Integer(required=True)
    cost = fields.Float(required=True)


class ScoreSchema(OpenSchema):
    objective = fields.Float(allow_none=True, **about("The objective's expression together with the soft costs."))
    levels = fields.List(fields.Nested(LevelSchema), **about("The costs at priorities above 0, highest first."))
    costs = fields.Dict(values=fields.Float(), **about("The soft costs, by constraint."))
    violations = fields.List(fields.Nested(ViolationSchema))
    warnings = fields.List(fields.Nested(FaultSchema))
    max_violation = fields.Float(allow_none=True, **about("With real variables: the worst miss of a hard constraint."))


class ResultSchema(ScoreSchema):
    outcome = Choice(["optimal", "feasible", "infeasible", "unbounded", "unknown"], required=True)
    stop_reason = Choice(
        ["finished", "time_limit", "stall_limit", "gap", "step_limit", "cancelled"],
        required=True,
        allow_none=True,
        **about("Null while the job runs."),
    )
    solver = fields.String(required=True)
    solution = fields.Dict(allow_none=True, **about("Satisfies every hard constraint, or is null."))
    bound = fields.Float(allow_none=True, **about("No solution has a better objective than this."))
    closest = fields.Dict(allow_none=True, **about("Without a solution: the assignment that breaks the fewest."))
    output = fields.Dict(allow_none=True, **about("The definitions that `output` named."))
    solutions = fields.List(fields.Dict())
    count = Either("", {float: fields.Integer(), str: fields.String()}, **about("A string past 2^53."))
    exhausted = fields.Boolean(**about("There are no more solutions."))
    domains = fields.Dict(allow_none=True, **about("From `ac3`: the values left, shaped as a solution."))
    multipliers = fields.Dict(**about("With real variables: Lagrange multipliers, by constraint."))
    trace = fields.Raw(**about("The method's steps, when its `trace` setting is on."))
    stats = fields.Dict(required=True, **about("Times, and whatever the method counts."))


class CheckResultSchema(ScoreSchema):
    name = fields.String()
    feasible = fields.Boolean(required=True)
    unassigned = fields.List(
        fields.List(fields.Raw()), **about("Each variable that was given no value: its name, then its keys.")
    )
