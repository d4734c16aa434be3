"""What a template's problem gains from `now`, and from a `change_cost` that counts people or nearness."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable
from typing import Any, TypeVar

from marshmallow import ValidationError

from schemas.templates.builder import Json, ProblemBuilder
from schemas.templates.replanning import Decision, GivenPlan, Replanning, plan_in
from schemas.templates.rules import Rule

K = TypeVar("K", bound=Hashable)

_OWN_KEYS = ("each", "per_person", "near")


def now_of(replanning: Replanning, request: Json) -> float | None:
    """Raises ValidationError."""
    return None if request.get("now") is None else _time(replanning, request["now"], "now")


def begun_in(replanning: Replanning, request: Json) -> list[Decision]:
    if (now := now_of(replanning, request)) is None:
        return []
    decisions = replanning.decisions(plan_in(request))
    return [each for each in decisions if each.begins is not None and each.begins < now]


def write_past(builder: ProblemBuilder, replanning: Replanning, begun: list[Decision]) -> None:
    if (now := now_of(replanning, builder.request)) is not None:
        replanning.hold_back(builder, now, begun)
    if begun:
        builder.state_past(
            _stays(_families(begun), replanning.activity[-1]),
            for_=_each_activity(builder, replanning, "begun", begun),
            message=f"{replanning.activity_phrase} began before now, and stays as it was",
        )


def write_change_costs(builder: ProblemBuilder, replanning: Replanning) -> Any:
    """Returns the plain problem's `change_cost`."""
    request = builder.request
    given = request.get("change_cost")
    if isinstance(given, int | float) and not builder.variables.keys().isdisjoint(replanning.followers):
        given = {"each": given}
    if not isinstance(given, dict) or given.keys().isdisjoint(_OWN_KEYS) or request.get("start") is None:
        return request.get("change_cost")
    families = [each for each in builder.variables | request.get("variables", {}) if each not in replanning.followers]
    weights = dict.fromkeys(families, given["each"]) if "each" in given else {}
    weights |= {family: weight for family, weight in given.items() if family not in _OWN_KEYS}
    decisions = list(replanning.decisions(GivenPlan(request["start"])))
    now, priority = now_of(replanning, request), int(request.get("change_priority", 0))
    coming = [each for each in decisions if now is None or each.begins is None or each.begins >= now]
    if "per_person" in given:
        if not any(each.people or each.takers for each in decisions):
            raise ValidationError({"change_cost": {"per_person": "This plan has no people to disturb."}})
        rule = _rule("people disturbed", "per_person", given["per_person"], priority)
        _charge_people(builder, rule, coming)
    if "near" in given:
        if not any(weights.values()):
            raise ValidationError({"change_cost": {"near": 'This multiplies the cost of a change. Give "each".'}})
        until = _time(replanning, given["near"]["until"], "change_cost", "near", "until")
        near = [each for each in coming if each.begins is not None and each.begins < until]
        for family, members in _grouped(near, lambda decision: [decision.variable[0]]).items():
            extra = round(weights.get(family, 0) * (given["near"]["times"] - 1), 9)
            _charge_each(builder, replanning, _rule("near changes", "near", extra, priority), members)
    return weights


def _rule(name: str, key: str, weight: float, priority: int) -> Rule:
    return Rule(kind=name, pointer=f"/change_cost/{key}", weight=weight, priority=priority)


def _charge_people(builder: ProblemBuilder, rule: Rule, decisions: list[Decision]) -> None:
    own, offered = _grouped(decisions, lambda each: each.people), _grouped(decisions, lambda each: each.takers)
    families, takeable = _families(decisions), _families(each for each in decisions if each.takers)
    table = [
        _record(person, own[person], families)
        | {"offered": {f: [list(d.variable[1:]) for d in offered[person] if d.variable[0] == f] for f in takeable}}
        for person in dict.fromkeys([*own, *offered])
    ]
    spared = [
        f'all({_variable(family, arity)} != person.id for was in person.offered["{family}"])'
        for family, arity in takeable.items()
    ]
    if table:
        builder.measure(
            rule,
            holds=" and ".join([_stays(families, "person"), *spared]),
            for_=f"person in {builder.store('undisturbed', table)}",
            message="The plan changes for {person}",
        )


def _charge_each(builder: ProblemBuilder, replanning: Replanning, rule: Rule, decisions: list[Decision]) -> None:
    """They are of one family."""
    record, [(family, arity)] = replanning.activity[-1], _families(decisions).items()
    builder.measure(
        rule,
        amount=f'sum({_variable(family, arity)} != was[{arity}] for was in {record}.was["{family}"])',
        for_=_each_activity(builder, replanning, "near", decisions),
        message=f"{replanning.activity_phrase} changes at short notice",
    )


def _each_activity(builder: ProblemBuilder, replanning: Replanning, stem: str, decisions: list[Decision]) -> str:
    """A loop whose last variable is a record with `was`."""
    families, groups = _families(decisions), _grouped(decisions, lambda decision: [decision.activity])
    table = [[*key[:-1], _record(key[-1], members, families)] for key, members in groups.items()]
    items = table if len(replanning.activity) > 1 else [record for [record] in table]
    return f"{', '.join(replanning.activity)} in {builder.store(stem, items)}"


def _time(replanning: Replanning, value: Any, *path: str) -> float:
    try:
        return replanning.read_time(value)
    except ValidationError as error:
        raise ValidationError({path: error.messages}) from None


def _grouped(decisions: Iterable[Decision], keys_of: Callable[[Decision], Iterable[K]]) -> dict[K, list[Decision]]:
    groups: dict[K, list[Decision]] = defaultdict(list)
    for decision in decisions:
        for key in keys_of(decision):
            groups[key].append(decision)
    return groups


def _families(decisions: Iterable[Decision]) -> dict[str, int]:
    """With the number of each one's keys."""
    return {each.variable[0]: len(each.variable) - 1 for each in decisions}


def _record(id_: Any, decisions: list[Decision], families: dict[str, int]) -> Json:
    """`was` has, for each family, each variable's keys and then its value."""
    was: Json = {family: [] for family in families}
    for decision in decisions:
        was[decision.variable[0]].append([*decision.variable[1:], decision.value])
    return {"id": id_, "was": was}


def _variable(family: str, arity: int) -> str:
    return f"{family}[{', '.join(f'was[{axis}]' for axis in range(arity))}]"


def _stays(families: dict[str, int], record: str) -> str:
    return " and ".join(
        f'all({_variable(family, arity)} == was[{arity}] for was in {record}.was["{family}"])'
        for family, arity in families.items()
    )
