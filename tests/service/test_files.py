"""The writers of CSV and iCalendar, read back by other code than theirs."""

import csv
import io
from datetime import UTC, datetime
from zoneinfo import ZoneInfo

import icalendar
import pytest

from schemas.templates.template import Event
from service.export.calendar import write_calendar
from service.export.spreadsheet import write_csv

PLANNED = datetime(2027, 1, 1, tzinfo=UTC)


def cell(value):
    _, [read] = csv.reader(io.StringIO(write_csv(["a"], [{"a": value}]).decode("utf-8-sig"), newline=""))
    return read


def lines(*events, name="Plan", planned=PLANNED):
    return write_calendar(name, events, planned).replace(b"\r\n ", b"").decode().split("\r\n")


def event(**fields):
    usual = {"key": ("a", 1), "title": "A", "start": datetime(2027, 1, 4, 8), "end": datetime(2027, 1, 4, 9)}
    return Event(**usual | fields)


@pytest.mark.parametrize("text", ["=1+1", "+1", "-1+2", "@SUM(A1)", "\t7A", "\r7A", "  =1", "＝1"])
def test_text_that_begins_as_a_formula_gets_an_apostrophe(text):
    assert cell(text) == "'" + text


def test_a_formula_cannot_hide_behind_a_separator():
    assert cell("a;=1") == "a;'=1"
    assert cell(["t1", "=1"]) == "t1;' =1"


@pytest.mark.parametrize("text", ["7A", "part-time", 'say "hi", then\r\ngo', "2027-01-04T08:00:00+01:00", "Über 日本"])
def test_other_text_comes_back_as_it_is(text):
    assert cell(text) == text


def test_numbers_lists_and_null_in_cells():
    assert [cell(value) for value in (-3, 7.5, ["t1", 2], [], None)] == ["-3", "7.5", "t1; 2", "", ""]


def test_only_a_file_that_needs_it_has_a_byte_order_mark():
    assert write_csv(["a"], [{"a": "x"}]) == b"a\r\nx\r\n"
    assert write_csv(["a"], [{"a": "é"}]) == b"\xef\xbb\xbfa\r\n\xc3\xa9\r\n"


def test_semicolons_come_with_decimal_commas_and_no_formula_behind_a_comma():
    row = {"a": 7.5, "b": "x;y", "=c": "x,=1", "d": [[1, 2], [3, 4]]}
    assert write_csv(list(row), [row], ";") == b'a;b;\'=c;d\r\n7,5;"x;y";x,\'=1;"1/2; 3/4"\r\n'


def test_a_backslash_and_an_n_are_no_line_break():
    written = write_calendar("A\\N", [event(title="Ward\\North\\n")], PLANNED)
    assert b"X-WR-CALNAME:A\\\\N\r\n" in written
    assert icalendar.Calendar.from_ical(written).events[0]["SUMMARY"] == "Ward\\North\\n"


def test_a_calendar_without_events_still_has_a_component():
    assert "BEGIN:VTIMEZONE" in lines()


def test_text_cannot_add_a_line_to_a_calendar():
    text = "a;b,c\\d\r\nEND:VEVENT\rX\x00"
    written = lines(event(title=text, place=text), name=text)
    escaped = "a\\;b\\,c\\\\d\\nEND:VEVENT X "
    assert {f"SUMMARY:{escaped}", f"LOCATION:{escaped}", f"X-WR-CALNAME:{escaped}"} <= set(written)
    assert written.count("END:VEVENT") == 1


def test_long_lines_are_folded_between_characters():
    written = write_calendar("Plan", [event(title="é" * 200)], PLANNED)
    assert all(len(line.decode().encode()) <= 75 for line in written.split(b"\r\n"))


def test_a_local_time_stays_local_and_a_zoned_one_becomes_utc():
    assert "DTSTART:20270104T080000" in lines(event())
    berlin = ZoneInfo("Europe/Berlin")
    night = event(start=datetime(2026, 3, 28, 22, tzinfo=berlin), end=datetime(2026, 3, 29, 6, tzinfo=berlin))
    assert {"DTSTART:20260328T210000Z", "DTEND:20260329T040000Z"} <= set(lines(night))


def test_a_moved_event_keeps_its_uid_and_has_a_higher_sequence():
    def identity(written):
        fields = dict(line.split(":", 1) for line in written if line)
        return fields["UID"], int(fields["SEQUENCE"])

    uid, sequence = identity(lines(event()))
    moved = event(start=datetime(2027, 1, 5, 8), end=datetime(2027, 1, 5, 9))
    assert identity(lines(moved, planned=PLANNED.replace(minute=1))) == (uid, sequence + 60)
    assert identity(lines(event(key=("a", 2))))[0] != uid
