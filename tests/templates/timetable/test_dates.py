"""The dates on which a timetable's meetings fall in a calendar, with any RRULE expanded by dateutil."""

from datetime import UTC

import icalendar
import pytest
from dateutil.rrule import rrulestr

import arcwise
from service.export.files import export

MONDAY = "2026-09-07"
TERM = {"from": "2026-09-09", "to": "2026-10-12"}  # from a Wednesday to a Monday
WEEK_OFF = [{"name": "harvest", "from": "2026-09-21", "to": "2026-09-25"}]


def calendar(days, **data):
    """Of a lesson on each day."""
    ids = [day["id"] if isinstance(day, dict) else day for day in days]
    data |= {"days": days, "periods": 1, "clock": [["08:00", "09:00"]], "lessons": ids}
    request = {"template": "timetable", "data": data}
    rows = [
        {"lesson": id_, "meeting": 1, "day": id_, "period": 1, "length": 1, "room": None, "teachers": [], "groups": []}
        for id_ in ids
    ]
    arcwise.validate(request)
    return icalendar.Calendar.from_ical(export(request, {"solution": {}, "rows": rows}, "ics", {}, 0))


def starts(event):
    rule = event["RRULE"].to_ical().decode() if "RRULE" in event else "FREQ=DAILY;COUNT=1"
    return [each for each in rrulestr(rule, dtstart=event.start) if each not in event.exdates]


def dates(days, **data):
    return [" ".join(f"{each:%d.%m}" for each in starts(event)) for event in calendar(days, **data).events]


@pytest.mark.parametrize(
    "days",
    [
        ["Mon", "Wed", "Fri"],
        ["monday", "WEDNESDAY", "Fri."],
        ["M", "W", "F"],
        ["Mo", "Mi", "Fr"],
        ["Lunes", "Miércoles", "Viernes"],
        [{"id": 1, "weekday": "Mon"}, {"id": 2, "weekday": "wednesday"}, "Fri"],
        ["2026-09-07", "2026-09-09", {"id": "last", "date": "2026-09-11"}],
    ],
    ids=str,
)
def test_fridays_lesson_is_on_friday(days):
    assert dates(days, first_day=MONDAY) == ["07.09", "09.09", "11.09"]


def test_days_that_name_no_weekday_follow_one_another():
    assert dates(["d1", "d2", "d3"], first_day="2026-09-11") == ["11.09", "12.09", "13.09"]


def test_a_weekday_keeps_to_itself_wherever_the_first_day_falls():
    assert dates(["Mon", "Thu"], first_day="2026-09-09") == ["14.09", "10.09"]
    assert dates(["Sun", "Mon", "Thu"], first_day="2026-09-06") == ["06.09", "07.09", "10.09"]


def test_a_second_week_follows_the_first():
    assert dates(["Mon A", "Fri A", "Mon B", "Fri B"], first_day=MONDAY) == ["07.09", "11.09", "14.09", "18.09"]


def test_a_term_repeats_without_its_holidays():
    holidays = [*WEEK_OFF, {"from": "2026-09-11"}]
    assert dates(["Mon", "Fri"], term=TERM, holidays=holidays) == ["14.09 28.09 05.10 12.10", "18.09 02.10 09.10"]


def test_weeks_alternate_through_a_holiday_unless_it_pauses_them():
    days = [{"id": "A", "weekday": "Thu", "week": 1}, {"id": "B", "weekday": "Thu", "week": 2}]
    assert dates(days, term=TERM, holidays=WEEK_OFF) == ["10.09 08.10", "17.09 01.10"]
    assert dates(days, term=TERM | {"pauses": True}, holidays=WEEK_OFF) == ["10.09 01.10", "17.09 08.10"]
    assert dates(days, term=TERM, first_day="2026-08-31") == ["17.09 01.10", "10.09 24.09 08.10"]


def test_a_zoned_lesson_keeps_its_local_time_when_the_clocks_change():
    read = calendar(["Mon"], term={"from": "2026-10-19", "to": "2026-10-26"}, zone="Europe/Berlin")
    assert [each.astimezone(UTC).hour for each in starts(read.events[0])] == [6, 7]
    assert ([each.tz_name for each in read.timezones], read.get_missing_tzids()) == (["Europe/Berlin"], set())


@pytest.mark.parametrize(
    ("days", "data", "cause"),
    [
        (["Mon am", "Mon pm"], {"first_day": MONDAY}, '/data/days/1: "Mon am" and "Mon pm" are one weekday'),
        (["d1", "d2"], {"term": TERM}, '/data/days/0: A calendar needs the "weekday" of "d1".'),
        ([{"id": "a", "date": MONDAY}, "Tue"], {"first_day": MONDAY}, '/data/days/1: Give each day a "date", or none.'),
        ([{"id": "a", "date": MONDAY, "weekday": "Tue"}], {}, "/data/days/0/weekday: 2026-09-07 is a Monday."),
        (["Mon"], {"first_day": "9999-12-27"}, "/data/first_day: A date in this plan lies outside"),
    ],
)
def test_days_whose_dates_are_in_doubt_are_refused(days, data, cause):
    with pytest.raises(arcwise.ProblemError) as raised:
        calendar(days, **data)
    assert str(raised.value).startswith(cause)
