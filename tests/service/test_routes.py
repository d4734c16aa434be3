"""A technician's day over HTTP: re-planned at midday, and exported."""

import csv
import io

import icalendar

DAY = "2099-03-02T"
REQUEST = {
    "template": "routes",
    "data": {
        "origin": f"{DAY}00:00Z",
        "places": ["depot", {"id": "mill", "name": "The Mill"}, "farm"],
        "travel": {"duration": [[0, 30, 20], [30, 0, 15], [20, 15, 0]]},
        "vehicles": [{"id": id_, "start": "depot", "hours": [f"{DAY}08:00", f"{DAY}17:00"]} for id_ in ("ana", "ben")],
        "visits": [
            {"id": "boiler", "place": "mill", "duration": "PT1H", "windows": [f"{DAY}09:00", f"{DAY}09:00"]},
            {"id": "tap", "place": "farm", "duration": 30, "windows": [f"{DAY}13:00", f"{DAY}14:00"]},
        ],
    },
    "pin": {"vehicle": {"boiler": "ana"}},
}


def test_a_technician_who_falls_ill_at_noon_keeps_the_morning_and_hands_over_the_rest(embedded):
    job = embedded.solve(REQUEST)
    assert [row["vehicle"] for row in job["result"]["rows"]] == ["ana", "ana"]
    ill = {"now": f"{DAY}12:00:30", "patch": {"vehicles": {"ana": {"hours": [f"{DAY}08:00", f"{DAY}12:00"]}}}}
    child = embedded.post(f"/v1/jobs/{job['id']}/replan?wait=60", json=ill).json()
    export = f"/v1/jobs/{child['id']}/export"
    rows = csv.DictReader(io.StringIO(embedded.get(export).text))
    assert [(row["visit"], row["vehicle"], row["starts_at"][11:16]) for row in rows] == [
        ("boiler", "ana", "09:00"),
        ("tap", "ben", "13:00"),
    ]
    [moved] = embedded.get(f"/v1/jobs/{job['id']}/diff/{child['id']}").json()["moved"]
    assert moved["to"]["visit"] == "tap"
    events = icalendar.Calendar.from_ical(embedded.get(f"{export}?format=ics&vehicle=ana").content).events
    assert [(each["summary"], each.get("status", "")) for each in events] == [("boiler", ""), ("tap", "CANCELLED")]
    assert events[0]["location"] == "The Mill"
