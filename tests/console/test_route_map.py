"""Routes on the map and the timeline, and moving a visit between them."""

import pytest
from playwright.sync_api import expect

from tests.console.plans import as_it_stands, centre

# A degree east is half as long here as a degree north. Every leg takes 10 minutes.
PLACES = {"depot": (60, 10), "mill": (60, 10.2), "farm": (60.1, 10.2), "dock": (60.1, 10)}
DATA = {
    "origin": "2026-03-02T00:00+01:00",
    "places": [{"id": id_, "name": id_.title(), "lat": lat, "lon": lon} for id_, (lat, lon) in PLACES.items()],
    "travel": {"duration": [[10 * (one != other) for other in PLACES] for one in PLACES]},
    "vehicles": [
        {"id": id_, "name": name, "start": "depot", "end": "depot", "hours": [480, 720]}
        for id_, name in [(1, "<b>Ana</b>"), (2, "Ben")]
    ],
    "visits": [
        {"id": "a", "name": "Boiler", "place": "mill", "duration": 30, "windows": [[490, 500]]},
        {"id": "b", "name": "Pump", "place": "farm", "duration": 30, "windows": [[540, 700]]},
        {"id": "c", "name": "Crane", "place": "dock", "duration": 20},
    ],
}
PLAN = {
    "vehicle": {"a": 1, "b": 1, "c": None},
    "position": {"a": 1, "b": 2, "c": 0},
    "start": {"a": 490, "b": 540, "c": 480},
}


@pytest.fixture
def job(console):
    return console.show(as_it_stands("routes", DATA, PLAN, name="Monday's calls"))


def test_routes_are_drawn_to_scale_on_a_map_and_a_timeline_and_printed_for_each_driver(picture, job):
    depot = centre(picture.locator(".depot"))
    mill, farm = (centre(picture.locator(".visit", has_text=number)) for number in "12")
    assert (mill[0] - depot[0], mill[1], farm[0]) == pytest.approx((mill[1] - farm[1], depot[1], mill[0]), abs=2)
    expect(picture.locator(".tours small")).to_have_text(["2 stops · distance 30 · 1 h 40 min", "stays in"])
    expect(picture.locator(".tray .bar")).to_contain_text("Crane")
    assert picture.locator("b").count() == 0
    _, stops, left_out = picture.printed()
    assert "Leave Depot 08:00 1 Boiler Mill 08:10 08:10 08:40 08:10–08:20 2 Pump Farm 08:50 09:00 09:30" in stops
    assert left_out.startswith("Left out Monday's calls")

    picture.button("Timeline").click()
    boiler, waiting = picture.part("visit", "a").bounding_box(), picture.locator(".waiting-time").bounding_box()
    minute = boiler["width"] / 30
    assert ((waiting["x"] - boiler["x"]) / minute, waiting["width"] / minute) == pytest.approx((40, 10), abs=0.5)


def test_a_visit_is_dragged_to_an_exact_place_and_another_is_given_its_best_by_keyboard(picture, job):
    picture.button("Timeline").click()
    picture.lift(picture.part("visit", "c"))
    picture.place('["1",1,1]').hover()
    expect(picture.place('["1",1,1]')).to_contain_class("blocked")  # Boiler would miss its window
    picture.drop('["1",1,3]')
    expect(picture.locator(".tour .bar")).to_have_text(["Boiler", "Pump", "Crane"])

    picture.part("visit", "b").focus()
    picture.press("Enter")
    expect(picture.ranking.filter(has_text="Ben, first")).to_contain_text("Cost +10")
    picture.ranking.filter(has_text="Ben, first").press("Enter")
    picture.await_edits(2)
    assert picture.replan(job)["result"]["solution"]["vehicle"] == {"a": 1, "b": 2, "c": 1}
    expect(picture.moves).to_have_text(["Pump <b>Ana</b> → Ben, pinned", "Crane left out → <b>Ana</b>, pinned"])
