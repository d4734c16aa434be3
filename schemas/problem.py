"""The problem's own keys: data, variables, define, constraints and objective."""

from typing import Any

from marshmallow import ValidationError, fields, validate

from schemas.fields import AnyList, AnyObject, Choice, Either, Flag, Integer, ListOf, Number, ObjectOf, Text, about
from schemas.strict import Object, StrictSchema
from schemas.templates.catalog import TEMPLATES
from schemas.templates.instantiation import Instantiation
from solver.request import Constraint, Definition, Figure, Objective, Problem, Variable

_WITH_FLATZINC = {
    *("flatzinc", "name", "solver", "time_limit", "stall_limit", "gap", "seed", "threads", "solutions", "keep"),
    *("preprocess", "relax", "conflict_time_limit", "webhook", "parent", "source"),
}


def _amount(**options: Any) -> Either:
    return Either("a number or an expression", {float: Number(), str: Text()}, **options)


def _list_or_expression(description: str) -> Either:
    return Either("a list or an expression", {list: AnyList(), str: Text()}, **about(description))


def _loop(description: str) -> Text:
    return Text(data_key="for", allow_none=True, **about(description))


def _given(loaded: dict[str, Any], *names: str) -> list[str]:
    return [name for name in names if loaded.get(name) is not None]


class VariableSchema(StrictSchema):
    values = _list_or_expression("The values that it may take.")
    type = Choice(["integer", "boolean", "real"], allow_none=True)
    min = _amount(allow_none=True, **about("The least value, included."))
    max = _amount(allow_none=True, **about("The greatest value, included."))
    max_is_assumed = Flag(**about("`max` only limits the search, so that no proof may rest on it."))
    left_justified = Flag(**about("They are start times, and none is left later than it need be."))
    shape = ListOf(_amount(), allow_none=True, **about("Makes an array of variables with these dimensions."))
    for_ = _loop("Makes one variable for each binding of these comprehension clauses.")
    key = Text(allow_none=True, **about("The loop variables that index the family; all of them by default."))
    default = fields.Raw(allow_none=True, **about("What a key that `for` leaves out reads as."))

    @classmethod
    def build(cls, loaded: dict[str, Any]) -> Variable:
        range_keys = _given(loaded, "type", "min", "max")
        if "values" in loaded and range_keys:
            raise ValidationError(f'Give either "values" or "{range_keys[0]}", not both.')
        if "values" not in loaded and not range_keys:
            raise ValidationError('A variable needs a domain: "values", "min" and "max", or "type".')
        if loaded.get("type") == "boolean" and len(range_keys) > 1:
            raise ValidationError({range_keys[1]: "A Boolean variable takes no bounds."})
        if loaded.get("max_is_assumed") and (loaded.get("max") is None or loaded.get("type") == "real"):
            raise ValidationError({"max_is_assumed": 'This goes with the "max" of an integer variable.'})
        if loaded.get("left_justified") and ("values" in loaded or loaded.get("type") in ("real", "boolean")):
            raise ValidationError({"left_justified": "This goes with an integer variable that has a range."})
        if len(_given(loaded, "shape", "for_")) == 2:
            raise ValidationError('Give either "shape" or "for", not both.')
        if loaded.get("shape") == []:
            raise ValidationError({"shape": "Needs at least one dimension. Leave it out for a single variable."})
        if "default" in loaded and not _given(loaded, "for_"):
            raise ValidationError({"default": '"default" goes with "for": it stands in for the keys left out.'})
        _check_key(loaded)
        return Variable(**loaded)


class DefinitionSchema(StrictSchema):
    expr = Text(required=True)
    for_ = _loop("Makes one definition for each binding of these comprehension clauses.")
    key = Text(allow_none=True, **about("The loop variables that index the family; all of them by default."))

    @classmethod
    def build(cls, loaded: dict[str, Any]) -> Definition:
        _check_key(loaded)
        return Definition(**loaded)


def _check_key(loaded: dict[str, Any]) -> None:
    if _given(loaded, "key", "for_") == ["key"]:
        raise ValidationError({"key": '"key" goes with "for": it picks among the loop variables.'})


class FigureSchema(StrictSchema):
    actual = _amount(required=True, **about("What is measured. The constraint's expression may read it as `actual`."))
    limit = _amount(required=True)
    message = Text(allow_none=True, **about("For violations, with `{actual}`, `{limit}` and `{excess}` filled in too."))

    @classmethod
    def build(cls, loaded: dict[str, Any]) -> Figure:
        return Figure(**loaded)


class ConstraintSchema(StrictSchema):
    expr = Text(**about("A condition that must hold."))
    cost = Text(**about("An amount to keep low. It costs amount times weight."))
    scope = ListOf(Text(), **about("The columns of `allowed` or `forbidden`: variables or expressions."))
    allowed = _list_or_expression("The tuples that `scope` may take.")
    forbidden = _list_or_expression("The tuples that `scope` may not take.")
    name = Text(allow_none=True, **about("What results call this constraint."))
    for_ = _loop("Makes one instance for each binding of these comprehension clauses.")
    weight = _amount(allow_none=True, **about("Makes it soft: the cost of breaking it. Null keeps it hard."))
    priority = Integer(validate=validate.Range(min=0), **about("A cost at a higher priority outweighs all below."))
    message = Text(allow_none=True, **about("Returned with each violation, with `{loop variables}` filled in."))
    figure = Object(FigureSchema, allow_none=True, **about("Gives each violation its `actual` and `limit`."))
    names = ObjectOf(Text(), **about("For a loop variable, the list in `data` whose records' `name` messages show."))
    past = Flag(**about("States what has happened. A hard constraint that this alone breaks is only reported."))
    origin = Text(allow_none=True, **about("What results give as its `pointer`: for generated constraints."))

    @classmethod
    def build(cls, loaded: dict[str, Any]) -> Constraint:
        forms, tables = _given(loaded, "expr", "cost", "scope"), _given(loaded, "allowed", "forbidden")
        if len(forms) > 1:
            raise ValidationError(f'Give either "{forms[0]}" or "{forms[1]}", not both.')
        if tables and forms != ["scope"]:
            raise ValidationError({tables[0]: f'"{tables[0]}" goes with "scope", which names its columns.'})
        if not forms:
            raise ValidationError('A constraint needs "expr", "cost", or "scope" with "allowed" or "forbidden".')
        if forms == ["scope"] and len(tables) != 1:
            raise ValidationError('"scope" needs exactly one of "allowed" and "forbidden".')
        if forms == ["cost"]:
            loaded.setdefault("weight", 1)
        if loaded.get("past") and loaded.get("weight") is not None:
            raise ValidationError({"past": "What has happened is a fact, so it has no weight or cost."})
        if loaded.get("priority") and "weight" not in loaded:
            raise ValidationError({"priority": 'Only a soft constraint has a priority: add a "weight".'})
        if isinstance(loaded.get("weight"), int | float) and loaded["weight"] < 0:
            raise ValidationError({"weight": "A weight must not be negative."})
        return Constraint(**loaded)


class ObjectiveSchema(StrictSchema):
    minimize = Text()
    maximize = Text()

    @classmethod
    def build(cls, loaded: dict[str, Any]) -> Objective:
        if len(loaded) != 1:
            raise ValidationError('Give exactly one of "minimize" and "maximize".')
        sense: Any = next(iter(loaded))
        return Objective(sense=sense, expr=loaded[sense])


class ProblemSchema(StrictSchema):
    data = AnyObject(**about("Your own records and numbers, which expressions read by name."))
    variables = ObjectOf(
        Either("a list of values or an object", {list: AnyList(), dict: Object(VariableSchema)}),
        **about("Each variable's name and domain. Required, unless there is a `template`, to which they add."),
    )
    define = ObjectOf(
        Either("an expression or an object", {str: Text(), dict: Object(DefinitionSchema)}),
        **about("Named expressions, built once and shared."),
    )
    constraints = ListOf(Either("an expression or an object", {str: Text(), dict: Object(ConstraintSchema)}))
    objective = Object(ObjectiveSchema, allow_none=True)
    loose_ids = Flag(**about('Takes 7 and "7" as equal, as every template does.'))
    template = Choice(TEMPLATES, **about("A ready model. `data` then holds its records."))
    flatzinc = Text(**about("A whole model in FlatZinc, in place of all the other keys of a problem."))

    @classmethod
    def read(cls, value: Any) -> Any:
        """Whether "variables" is required depends on "template", and is reported along with every other fault."""
        errors = _misplaced_keys(value) if isinstance(value, dict) else {}
        try:
            loaded = super().read(value)
        except ValidationError as error:
            raise (ValidationError(error.messages_dict | errors) if errors else error) from None
        if errors:
            raise ValidationError(errors)
        return loaded


def _misplaced_keys(document: dict[str, Any]) -> dict[str, str]:
    if "flatzinc" in document:
        return dict.fromkeys([key for key in document if key not in _WITH_FLATZINC], 'Does not go with "flatzinc".')
    if "template" not in document:
        return (
            {} if "variables" in document else {"variables": 'The key "variables" is required, or else a "template".'}
        )
    if document.get("loose_ids") is False:
        return {"loose_ids": 'In a template, 7 and "7" are always one id. Leave this key out.'}
    if document.get("rows") is not None:
        return {"rows": 'A template makes its own rows. Use "output" to read other values.'}
    return {} if "data" in document else {"data": 'The key "data" is required: it holds the records.'}


PROBLEM_KEYS = frozenset(ProblemSchema().fields)


def take_problem(loaded: dict[str, Any], document: dict[str, Any]) -> tuple[Problem, Instantiation | None]:
    """Removes the problem's keys from what a `ProblemSchema` loaded. Raises ValidationError or ProblemError."""
    instantiation = None
    if loaded.pop("now", None) is not None and "template" not in loaded:
        raise ValidationError({"now": 'Only a template knows when things begin. In a plain model, use "pin".'})
    if "template" in loaded:
        instantiation = Instantiation(TEMPLATES[loaded.pop("template")], document, read_plain_problem)
        loaded |= _read_plain(instantiation.plain)
    return _take_plain_problem(loaded), instantiation


def read_plain_problem(plain: dict[str, Any]) -> Problem:
    return _take_plain_problem(_read_plain(plain))


def _read_plain(plain: dict[str, Any]) -> Any:
    return ProblemSchema.read({key: plain[key] for key in PROBLEM_KEYS & plain.keys()})


def _take_plain_problem(loaded: dict[str, Any]) -> Problem:
    """Spells out the short forms."""
    return Problem(
        data=loaded.pop("data", {}),
        variables={
            name: Variable(values=entry, bare=True) if isinstance(entry, list) else entry
            for name, entry in loaded.pop("variables", {}).items()
        },
        define={
            name: Definition(expr=entry, bare=True) if isinstance(entry, str) else entry
            for name, entry in loaded.pop("define", {}).items()
        },
        constraints=[
            Constraint(expr=entry, bare=True) if isinstance(entry, str) else entry
            for entry in loaded.pop("constraints", [])
        ],
        objective=loaded.pop("objective", None),
        loose_ids=loaded.pop("loose_ids", False),
        flatzinc=loaded.pop("flatzinc", None),
    )
