"""What the records' fields mean, and how their faults and violations are worded."""

import pytest

import arcwise
from solver import ProblemError
from tests.solving import solve_json
from tests.templates.routes.fleets import annealed, column, messages, road

A, B = {"id": "a", "place": 1}, {"id": "b", "place": 2}


def test_a_vehicle_leaves_as_late_as_helps_and_then_waits_no_longer_than_it_must():
    visits = [A | {"windows": [0, 40]}, B | {"duration": 5}, {"id": "c", "place": 3, "windows": [100, 110]}]
    result = annealed(road(visits, [{"end": None}]))
    assert column(result, "start") == {"a": 40, "b": 50, "c": 100}
    assert [result["tours"][0][key] for key in ("leaves", "returns", "distance")] == [30, 100, 30]


def test_a_break_interrupts_a_drive_and_never_a_visit():
    vehicles = [{"hours": [0, 85], "breaks": [{"duration": 15, "window": [10, 27]}]}]
    result = annealed(road([B | {"duration": 30}], vehicles))
    assert (column(result, "start"), result["tours"][0]["breaks"]) == ({"b": 35}, [[10, 25]])


def test_each_day_is_a_tour_with_its_own_capacity_and_positions():
    result = annealed(
        road(
            [A | {"load": 3}, B | {"load": 3, "windows": [100, 200]}],
            [{"hours": [[0, 50], [100, 150]], "capacity": 4, "fixed_cost": 7}],
        )
    )
    assert (column(result, "day"), column(result, "position")) == ({"a": 1, "b": 2}, {"a": 1, "b": 1})
    assert result["costs"] == {"fixed_cost": 7, "served": 0, "distance": 60}


def test_a_delivery_follows_its_pickup_and_frees_the_room():
    visits = [
        {
            "id": f"{kind} {n}",
            "place": place,
            "load": {"kg": load},
            "same_vehicle_as": f"pick {n}" if load < 0 else None,
        }
        for n, places in enumerate([(3, 1), (4, 2)])
        for kind, place, load in zip(("pick", "drop"), places, (5, -5), strict=True)
    ]
    roomy, tight = (annealed(road(visits, [{"capacity": {"KG": most}}])) for most in (10, 5))
    assert (roomy["objective"], tight["objective"], tight["tours"][0]["load"]) == (80, 100, {"KG": 5})


def test_osrms_metres_and_seconds_become_decimals_and_whole_minutes():
    travel = {"distance": [[0, 1500.5], [1400.2, 0]], "duration": [[0, 121.3], [120.0, 0]], "unit": "seconds"}
    dated = {"origin": "2027-03-28T00:00", "zone": "Europe/London", "travel": travel}
    result = annealed(road([A | {"duration": "PT1H", "windows": ["2027-03-28T08:00", "2027-03-28T09:00"]}], **dated))
    assert (result["objective"], result["tours"][0]["duration"]) == (2900.7, 3 + 60 + 2)
    assert (column(result, "start"), column(result, "starts_at")) == ({"a": 420}, {"a": "2027-03-28T08:00:00+01:00"})


def test_a_degree_of_latitude_is_111_km_without_a_matrix():
    places = [{"id": 0, "lat": 50, "lon": 0}, {"id": 1, "lat": 51, "lon": 0}]
    [row] = annealed(road([A], places=places, travel={"speed": 30}))["rows"]
    assert (row["distance"], row["start"]) == (111.195, 223)


def test_a_leg_without_a_road_is_never_driven():
    travel = {"distance": [[0, 1, 50], [None, 0, 50], [50, 1, 0]]}
    assert column(solve_json(road([A, B], travel=travel)), "position") == {"a": 1, "b": 2}
    assert column(solve_json(road([A], travel=travel, places=[0, 1, 2])), "vehicle") == {"a": None}


@pytest.mark.parametrize(("visits", "vehicles"), [([], [{}]), ([A], [])])
def test_an_empty_list_is_a_plan_too(visits, vehicles):
    result = solve_json(road(visits, vehicles))
    assert (result["outcome"], result["objective"], len(result["rows"])) == ("optimal", 0, len(visits))


@pytest.mark.parametrize(
    ("visit", "reason"),
    [
        ({"needs": ["gas"]}, 'No vehicle has the tag "gas".'),
        ({"load": 11}, "Its load is more than any vehicle that may take it can carry."),
        ({"windows": [0, 19]}, "No vehicle that may take it can be there within its windows."),
        ({"duration": 61}, "No vehicle that may take it can serve it and be back in time."),
        ({"load": 6, "skip_cost": 99}, "Every vehicle that may take it is full."),
        ({"duration": 20, "skip_cost": 99}, "No vehicle that may take it has time for it."),
        ({"skip_cost": 19}, "No place was found for it that costs less than its skip_cost."),
    ],
)
def test_a_visit_that_is_left_out_says_why(visit, reason):
    result = annealed(road([A | {"load": 5, "duration": 50}, B | visit], [{"capacity": 10, "hours": [0, 100]}]), 50)
    assert column(result, "reason") == {"a": None, "b": reason}


@pytest.mark.parametrize(
    ("last", "sentence"),
    [
        ({"windows": [0, 5]}, "Mill must be served, but no vehicle that may take it can be there within its windows"),
        ({"load": 2}, "have a load of 201, but the vehicles can carry only 200"),
    ],
)
def test_a_large_fleet_that_must_serve_the_impossible_has_a_conflict(last, sentence):
    visits = [{"id": n, "place": 1, "load": 1} for n in range(199)] + [A | {"name": "Mill"} | last]
    result = solve_json(road(visits, [{"capacity": 200}], rules=[{"rule": "served"}]))
    assert (result["outcome"], sentence in result["conflict_message"]) == ("infeasible", True)


def test_a_conflict_names_the_two_windows_that_one_van_cannot_keep():
    visits = [A | {"windows": [30, 30]}, B | {"windows": [35, 35]}]
    result = solve_json(road(visits, rules=[{"rule": "served"}]))
    named = {(each["constraint"], each["at"]["visit"]) for each in result["conflict"] if each["at"]}
    assert {("served", "a"), ("served", "b"), ("windows", "a"), ("windows", "b")} <= named


@pytest.mark.slow
def test_relax_leaves_out_the_fewest():
    visits = [{"id": n, "place": 1, "load": 1} for n in range(120)]
    result = solve_json(
        road(visits, [{"capacity": 118}], rules=[{"rule": "served"}]) | {"relax": True, "time_limit": 4}
    )
    assert 1 <= len(messages(result)) <= 2


def test_a_check_gives_each_figure_with_its_limit():
    request = road(
        [A | {"load": 7, "duration": 5}, B | {"load": 5.5}], [{"name": "Ada", "capacity": 10, "hours": [0, 40]}]
    )
    plan = {"vehicle": {"a": "van", "b": "van"}, "position": {"a": 1, "b": 2}, "start": {"a": 10, "b": 22}}
    assert messages(arcwise.check(request | {"solution": plan})) == [
        "b starts 3 before its vehicle is there and free",
        "Ada is back 2 after its hours",
        "Ada carries 12.5, 2.5 more than 10",
    ]


def test_own_constraints_may_ask_for_any_time_and_have_variables():
    own = {
        "variables": {"hired": {"type": "boolean"}},
        "constraints": ["start['a'] >= 5000", "hired or vehicle['b'] is None", {"cost": "3 * hired + duration['van']"}],
    }
    result = annealed(road([A, B]) | own, 1000)
    assert (result["objective"], result["solution"]["hired"], result["solution"]["start"]["a"]) == (83, True, 5000)


@pytest.mark.parametrize(
    ("request_", "pointer", "words"),
    [
        (road([A | {"windows": [9, 5]}]), "/data/visits/0/windows", "Must not end before it begins"),
        (road([A], travel={"distance": [[0, 1], [1]]}), "/data/travel/distance/1", "each of the 2 places, not 1"),
        (road([A], travel={"distance": [[0, "1"], [1, 0]]}), "/data/travel/distance/0/1", "without quotes"),
        (road([A], travel={"distances": []}), "/data/travel/distances", 'Did you mean "distance"'),
        (road([A], travel=None), "/data/places/0", 'needs "lat" and "lon"'),
        (road([A | {"after": "a"}]), "/data/visits/0/after", "names a itself"),
        (road([A | {"load": -1}]), "/data/visits/0/load", "same_vehicle_as"),
        (road([A | {"load": 1}], [{"capacity": {"kg": 1}}]), "/data/visits/0/load", "Must be an object"),
        (road([A | {"load": {"m3": 1}}], [{"capacity": {"kg": 1}}]), "/data/vehicles/0/capacity", 'load "m3"'),
        (road([A], [{"hours": [[0, 9], [5, 20]]}]), "/data/vehicles/0/hours/1", "the day before"),
        (road([A], [{"breaks": [{"duration": 9, "window": [0, 5]}]}]), "/data/vehicles/0/breaks/0/window", "is 5 long"),
        (road([A], rules=[{"rule": "distance"}]), "/data/rules/0", 'Needs a "weight" or a "max"'),
    ],
)
def test_a_fault_names_its_place_and_cause(request_, pointer, words):
    with pytest.raises(ProblemError) as refusal:
        arcwise.validate(request_)
    fault = refusal.value.faults[0]
    assert (fault.pointer.startswith(pointer), words in fault.detail) == (True, True), fault
