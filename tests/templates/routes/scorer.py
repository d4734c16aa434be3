"""Scores a plan from the words of docs/routes.md, minute by minute. It shares no code with the product."""

from collections import Counter
from dataclasses import dataclass, field
from fractions import Fraction
from itertools import accumulate, combinations, pairwise


@dataclass
class Score:
    broken: set = field(default_factory=set)
    costs: Counter = field(default_factory=Counter)
    levels: Counter = field(default_factory=Counter)

    def require(self, name, holds):
        if not holds:
            self.broken.add(name)

    def charge(self, rule, amount):
        if rule.get("weight") is None:
            self.require(rule["rule"], amount == 0)
        elif cost := exact(rule["weight"]) * amount:
            self.costs[rule["rule"]] += cost
            self.levels[rule.get("priority", 0)] += cost

    @property
    def rank(self):
        return self.levels[2], self.levels[1], self.levels[0]


def exact(number):
    return number if isinstance(number, int) else Fraction(str(number))


def listed(value):
    return value if isinstance(value, list) else [] if value is None else [value]


def days_of(vehicle):
    hours = vehicle.get("hours", [0, None])
    return hours if isinstance(hours[0], list) else [hours]


def day_at(vehicle, time):
    return max((day for day, (opens, _) in enumerate(days_of(vehicle)) if opens <= time), default=0)


def selected(rule, key, record):
    return key not in rule or bool({record["id"], *record.get("tags", ())} & set(rule[key]))


def by_kind(amounts):
    return amounts if isinstance(amounts, dict) else {} if amounts is None else {"": amounts}


class Scorer:
    """Takes whole records, with times as numbers, at least a distance matrix, and rules without `except`."""

    def __init__(self, data):
        self.data, self.rules = data, data.get("rules", [])
        self.visits = {visit["id"]: visit for visit in data["visits"]}
        self.rows = {place["id"] if isinstance(place, dict) else place: row for row, place in enumerate(data["places"])}
        self.carried = {
            id_
            for visit in data["visits"]
            if min(by_kind(visit.get("load")).values(), default=0) < 0
            for id_ in (visit["id"], *listed(visit["same_vehicle_as"]))
        }

    def leg(self, matrix, one, other):
        travel = self.data["travel"]
        return (
            0
            if None in (one, other)
            else exact(travel.get(matrix, travel["distance"])[self.rows[one]][self.rows[other]])
        )

    def rules_of(self, kind, key, record):
        return [rule for rule in self.rules if rule["rule"] == kind and selected(rule, key, record)]

    def score(self, solution):
        score, figures = Score(), {}
        vehicle_of, position, start = (
            {id_: solution[key][str(id_)] for id_ in self.visits} for key in ("vehicle", "position", "start")
        )
        for vehicle in self.data["vehicles"]:
            own = sorted((id_ for id_ in self.visits if vehicle_of[id_] == vehicle["id"]), key=position.get)
            starts = solution.get("break_start", {}).get(str(vehicle["id"]), {})
            breaks = [(starts[str(number)], each) for number, each in enumerate(vehicle.get("breaks", ()))]
            figures[vehicle["id"]] = totals = Counter(
                visits=len(own), work=sum(self.visits[i].get("duration", 0) for i in own)
            )
            for day in range(len(days_of(vehicle))):
                if tour := [id_ for id_ in own if day_at(vehicle, start[id_]) == day]:
                    score.require("order", [position[id_] for id_ in tour] == list(range(1, len(tour) + 1)))
                    totals.update(self._tour(score, vehicle, day, tour, start, breaks))
            score.charge({"rule": "fixed_cost", "weight": 1}, exact(vehicle.get("fixed_cost", 0)) * bool(own))
        for id_, visit in self.visits.items():
            self._visit(score, visit, vehicle_of, start)
            score.require("order", vehicle_of[id_] is not None or position[id_] == 0)
        for rule in self.rules:
            if rule["rule"] == "balance":
                self._balance(score, rule, figures)
        return score

    def _tour(self, score, vehicle, day, tour, start, breaks):
        (opens, closes), visits = days_of(vehicle)[day], [self.visits[id_] for id_ in tour]
        pauses = [(begins, begins + each["duration"]) for begins, each in breaks]
        for (begins, ends), (_, each) in zip(pauses, breaks, strict=True):
            score.require("breaks", each["window"][0] <= begins and ends <= each["window"][1])
        score.require("breaks", all(a[1] <= b[0] or b[1] <= a[0] for a, b in combinations(pauses, 2)))

        def driven(time, minutes, step):
            while pauses and minutes > 0:
                minutes -= not any(begins <= min(time, time + step) < ends for begins, ends in pauses)
                time += step
            return time + step * minutes

        legs = list(
            pairwise([vehicle["start"], *(visit["place"] for visit in visits), vehicle.get("end", vehicle["start"])])
        )
        free = opens
        for visit, leg in zip(visits, legs, strict=False):
            score.require("travel", driven(free, self.leg("duration", *leg), 1) <= start[visit["id"]])
            free = start[visit["id"]] + visit.get("duration", 0)
            score.require("travel", not any(begins < free and start[visit["id"]] < ends for begins, ends in pauses))
        returns = driven(free, self.leg("duration", *legs[-1]), 1)
        duration = returns - driven(start[tour[0]], self.leg("duration", *legs[0]), -1)
        figures = {"distance": sum(self.leg("distance", *leg) for leg in legs), "duration": duration}

        overtime = self.rules_of("overtime", "vehicles", vehicle)
        for rule in overtime if closes is not None else ():
            score.charge(rule, max(0, returns - closes - rule.get("max", 0)))
        last = next((opens for opens, _ in days_of(vehicle)[day + 1 :]), None) if overtime else closes
        score.require("hours", last is None or returns <= last)
        score.require("max_duration", duration <= vehicle.get("max_duration", duration))
        for kind, most in by_kind(vehicle.get("capacity")).items():
            loads = [(visit["id"] in self.carried, exact(by_kind(visit.get("load")).get(kind, 0))) for visit in visits]
            peak = max(accumulate((load for is_carried, load in loads if is_carried), initial=0))
            score.require("capacity", peak + sum(load for is_carried, load in loads if not is_carried) <= exact(most))
        for kind, figure in figures.items():
            rules = self.rules_of(kind, "vehicles", vehicle)
            if kind == "distance" and all("max" in rule for rule in rules):
                rules.append({"rule": "distance", "weight": 1})
            for rule in rules:
                score.charge(rule, max(0, figure - rule.get("max", 0)))
        return figures

    def _visit(self, score, visit, vehicle_of, start):
        id_ = visit["id"]
        for other in listed(visit.get("same_vehicle_as")):
            score.require("same_vehicle_as", vehicle_of[id_] == vehicle_of[other])
        for other in listed(visit.get("together_with")):
            both = vehicle_of[id_], vehicle_of[other]
            score.require(
                "together_with",
                both == (None, None) or (None not in both and both[0] != both[1] and start[id_] == start[other]),
            )
        if vehicle_of[id_] is None:
            default = [{"rule": "served", "weight": 1, "priority": 1}]
            priced = [{"rule": "skip_cost", "weight": visit.get("skip_cost")}]
            for rule in priced if "skip_cost" in visit else self.rules_of("served", "visits", visit) or default:
                score.charge(rule, 1)
            return
        vehicle = next(each for each in self.data["vehicles"] if each["id"] == vehicle_of[id_])
        score.require("needs", set(visit.get("needs", ())) <= set(vehicle.get("tags", ())))
        score.require("vehicles", selected(visit, "vehicles", vehicle))
        for kind in ("avoid", "only"):
            for rule in self.rules_of(kind, "visits", visit):
                score.charge(rule, int(selected(rule, "vehicles", vehicle) == (kind == "avoid")))
        if windows := visit.get("windows"):
            due, late = max(last for _, last in windows), self.rules_of("late", "visits", visit)
            score.require("windows", any(a <= start[id_] <= b for a, b in windows) or (late and start[id_] > due))
            for rule in late:
                score.charge(rule, max(0, start[id_] - due - rule.get("max", 0)))
        for lag in listed(visit.get("after")):
            lag = lag if isinstance(lag, dict) else {"visit": lag}
            gap = start[id_] - start[lag["visit"]] - self.visits[lag["visit"]].get("duration", 0)
            score.require(
                "after", vehicle_of[lag["visit"]] is not None and lag.get("min", 0) <= gap <= lag.get("max", gap)
            )

    def _balance(self, score, rule, figures):
        vehicles = [each for each in self.data["vehicles"] if selected(rule, "vehicles", each)]
        is_bounded = all(closes is not None for each in vehicles for _, closes in days_of(each))
        shares = [sum(closes - opens if is_bounded else 1 for opens, closes in days_of(each)) for each in vehicles]
        parts = [figures[each["id"]][rule.get("of", "duration")] // 1 for each in vehicles]
        for part, share in zip(parts, shares, strict=True):
            score.charge(rule, max(0, abs(part - sum(parts) * share // sum(shares)) - rule.get("tolerance", 0)) ** 2)
