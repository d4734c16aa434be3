"""What solving and checking return. The solver writes these as plain JSON; the schemas describe them."""

from marshmallow import INCLUDE, Schema, fields

from schemas.errors import FaultSchema
from schemas.fields import Choice, Either, about


class OpenSchema(Schema):
    """An answer, to which later versions may add keys."""

    class Meta:
        unknown = INCLUDE


class InstanceSchema(OpenSchema):
    constraint = fields.String(required=True, allow_none=True, **about("The constraint's name."))
    pointer = fields.String(required=True)
    at = fields.Dict(**about("The values of the loop variables."))
    items = fields.List(fields.Dict(), **about("The items of a global constraint that take part, by their bindings."))
    message = fields.String()


class ViolationSchema(InstanceSchema):
    hard = fields.Boolean(required=True)
    cost = fields.Float(allow_none=True)
    past = fields.Boolean(**about("A hard rule that the past alone breaks. It is reported, and no longer required."))
    new = fields.Boolean(**about("In a check of a job: the job's own plan did not have it, or not so badly."))
    actual = fields.Float(**about("Of a limit: the figure that the plan has."))
    limit = fields.Float()
    target = fields.Float(**about("Of a roster's `balance` or `contract`: the figure that is aimed for."))


class ChangeSchema(OpenSchema):
    variable = fields.List(fields.Raw(allow_none=True), required=True, **about("Its name, then its keys."))
    before = fields.Raw(data_key="from", required=True, allow_none=True)
    to = fields.Raw(required=True, allow_none=True)


class LevelSchema(Schema):
    priority = fields.Integer(required=True)
    cost = fields.Float(required=True)


class ImprovementSchema(OpenSchema):
    seconds = fields.Float(required=True, **about("Into the job, when the solution was found."))
    objective = fields.Float(required=True, allow_none=True)
    levels = fields.List(fields.Nested(LevelSchema))


class ScoreSchema(OpenSchema):
    objective = fields.Float(allow_none=True, **about("The objective's expression together with the soft costs."))
    levels = fields.List(fields.Nested(LevelSchema), **about("The costs at priorities above 0, highest first."))
    costs = fields.Dict(values=fields.Float(), **about("The soft costs, by constraint."))
    violations = fields.List(fields.Nested(ViolationSchema))
    changes = fields.List(fields.Nested(ChangeSchema), **about("The variables that differ from `start`."))
    warnings = fields.List(fields.Nested(FaultSchema))
    shifts = fields.List(fields.Dict(), **about("Of a roster: its shifts, with those that `demand` makes."))
    coverage = fields.List(fields.Dict(), **about("Of a roster: the people at work in each step of each curve."))
    targets = fields.List(fields.Dict(), **about("Of a roster: each person's figures for `balance` and `contract`."))
    origin = fields.String(allow_none=True, **about("Of a schedule or routes with dates: when minute 0 is."))
    jobs = fields.List(fields.Dict(), **about("Of a schedule with dates or calendars, as are the next four."))
    closed = fields.Dict(**about("When each machine, resource and worker is closed."))
    unavailable = fields.Dict(**about("The part of that which is its own `unavailable`."))
    capacity = fields.Dict(**about("Of each resource whose capacity varies, from each time on."))
    usage = fields.Dict(**about("Of each resource, from each time on."))
    tours = fields.List(fields.Dict(), **about("Of routes: each vehicle's day."))
    windows = fields.Dict(**about("Of routes: each visit's windows, in the plan's unit."))
    max_violation = fields.Float(allow_none=True, **about("With real variables: the worst miss of a hard constraint."))


class AlternativeSchema(ScoreSchema):
    solution = fields.Dict(required=True)
    rows = fields.List(fields.Dict())
    output = fields.Dict()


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
    improvements = fields.List(fields.Nested(ImprovementSchema), **about("The cost over time, if it fell."))
    dzn = fields.String(**about("Of a FlatZinc model: the solution as a FlatZinc solver prints it."))
    closest = fields.Dict(allow_none=True, **about("Without a solution: the assignment that breaks the fewest."))
    closest_minimal = fields.Boolean(**about("With `relax`: it is proved that no assignment breaks fewer."))
    conflict = fields.List(fields.Nested(InstanceSchema), **about("With `infeasible`: what cannot hold together."))
    conflict_minimal = fields.Boolean(**about("Without any one of them, the rest of the conflict can hold."))
    conflict_message = fields.String(**about("The conflict as a sentence."))
    rows = fields.List(fields.Dict(), **about("With `template` or `rows`: `solution` or `closest` as a list."))
    output = fields.Dict(allow_none=True, **about("The definitions that `output` named."))
    alternatives = fields.List(fields.Nested(AlternativeSchema), **about("Best first. The first is `solution`."))
    solutions = fields.List(fields.Dict())
    count = Either("", {float: fields.Integer(), str: fields.String()}, **about("A string past 2^53."))
    exhausted = fields.Boolean(**about("There are no more solutions."))
    domains = fields.Dict(allow_none=True, **about("From `ac3`: the values left, shaped as a solution."))
    multipliers = fields.Dict(**about("With real variables: Lagrange multipliers, by constraint."))
    trace = fields.List(fields.Dict(), **about("The method's first steps, when its `trace` setting is on."))
    trace_truncated = fields.Boolean(**about("With `trace`: whether there were more steps."))
    stats = fields.Dict(required=True, **about("Times, and whatever the method counts."))


class EffectSchema(OpenSchema):
    delta = fields.Float(required=True, allow_none=True, **about("The change in the objective."))
    level_deltas = fields.List(fields.Nested(LevelSchema), **about("The change at each priority above 0."))
    violations = fields.List(
        fields.Nested(ViolationSchema), required=True, **about("What is broken afterwards, and what costs more.")
    )


class SuggestionSchema(EffectSchema):
    value = fields.Raw(required=True, allow_none=True)
    also = fields.List(fields.Nested(ChangeSchema), required=True, **about("What else moves."))
    feasible = fields.Boolean(required=True, **about("No hard instance is broken afterwards."))


class CandidateSchema(EffectSchema):
    """It also has the template's own words for it, such as `person`, or `time` and `room`."""

    set = fields.Dict(required=True, **about("The edits that take it, for a check or a re-plan."))
    feasible = fields.Boolean(required=True, **about("It takes part in breaking no hard instance."))


class MovedRowSchema(Schema):
    before = fields.Dict(data_key="from", required=True)
    to = fields.Dict(required=True)


class DiffSchema(OpenSchema):
    added = fields.List(fields.Dict(), required=True, **about("The rows that only the other job has."))
    removed = fields.List(fields.Dict(), required=True, **about("Those that only this job has."))
    moved = fields.List(fields.Nested(MovedRowSchema), required=True)
    costs = fields.Dict(values=fields.Float(), required=True, **about("How much more each rule costs in the other."))
    objective = fields.Float(required=True, allow_none=True, **about("The same for the objective."))
    levels = fields.List(fields.Nested(LevelSchema), required=True, **about("And for each priority above 0."))
    changes = fields.List(fields.Nested(ChangeSchema), required=True, **about("The variables that differ."))


class CheckResultSchema(ScoreSchema):
    rows = fields.List(fields.Dict(), **about("The checked plan as a flat list, if it is complete."))
    candidates = fields.List(fields.Nested(CandidateSchema), **about("Best first."))
    suggestions = fields.List(fields.Nested(SuggestionSchema), **about("One for each value, best first."))
    name = fields.String()
    feasible = fields.Boolean(required=True)
    unassigned = fields.List(
        fields.List(fields.Raw()), **about("Each variable that was given no value: its name, then its keys.")
    )
