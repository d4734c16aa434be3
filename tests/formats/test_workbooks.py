"""A request as a workbook, and back."""

import io
import zipfile
from datetime import date, datetime, time

import pytest

from schemas.formats.xlsx.cells import Sheet
from schemas.formats.xlsx.records import workbook_of
from tests.formats.workbooks import EXAMPLES, ROUND, address, edited, imported, in_short, opened, refusal, shown

WARD = {
    "template": "roster",
    "data": {
        "from": "2026-03-02",
        "people": [
            {"id": "ada", "tags": ["senior", "nurse"], "share": 0.5, "fields": {"wage": 21.5}},
            {"id": "ben", "unavailable": [["2026-03-02", "2026-03-03"], ["2026-03-04T12:00", "2026-03-04T18:00"]]},
        ],
        "shifts": [{"id": "early", "start": "2026-03-02T06:00", "end": "2026-03-03T00:00", "min": 1}],
        "rules": [{"rule": "hours", "people": ["senior"], "except": {"people": ["ben"]}, "max": 40, "weight": 2}],
    },
    "time_limit": 5,
}
FILE = workbook_of(WARD)
AWKWARD = ["007", "1E3", "12", "=1+1", "+A1", "1-2", "2026-03-02", "TRUE", "all", "(none)", "a, b", 'a"b', "a: 1", "[x"]
AWKWARD += ["a to b", "<r>x</r>", "http://x", "_x0041_", "日本", "(long text 1)", "two\nlines", "tab\t\x01"]


def shop(**task):
    return {"template": "schedule", "data": {"tasks": [{"id": "a", "duration": 1} | task, {"id": "b", "duration": 2}]}}


def school(**lesson):
    data = {"days": ["Mon"], "periods": 4, "rooms": ["r1", "r2"], "lessons": [{"id": "a"} | lesson]}
    return {"template": "timetable", "data": data}


@pytest.mark.parametrize("name", EXAMPLES)
def test_each_example_comes_back_from_a_workbook_that_has_no_json(name):
    file = workbook_of(EXAMPLES[name])
    assert in_short(imported(edited(file, {})).request) == in_short(EXAMPLES[name])
    assert [each for rows in shown(file).values() for row in rows for each in row if str(each)[0] in "[{"] == []


def test_the_sheets_read_as_a_planner_would_write_them():
    book = shown(FILE)
    assert book["People"][1:] == [
        ["ada", "senior, nurse", 0.5, 21.5],
        ["ben", "2026-03-02 to 2026-03-03, 2026-03-04 12:00 to 2026-03-04 18:00"],
    ]
    assert book["Shifts"][1] == ["early", datetime(2026, 3, 2, 6), datetime(2026, 3, 3), 1]
    assert "except people" in book["Rules"][0]


def test_text_stays_text_in_a_cell_and_in_a_list():
    tasks = [{"id": word, "name": word, "duration": 1, "fields": {word: word}} for word in AWKWARD]
    tasks.append({"id": 5, "tags": AWKWARD, "after": AWKWARD, "machines": dict.fromkeys(AWKWARD, 3)})
    request = {
        "template": "schedule",
        "data": {"tasks": tasks, "rules": [{"rule": "makespan", "tasks": ["all"], "max": 99}]},
    }
    file = workbook_of(request)
    assert imported(file).request == request
    assert [each.data_type for each in opened(file)["Tasks"]["A"][1:-1]] == ["s"] * len(AWKWARD)
    archive = zipfile.ZipFile(io.BytesIO(file))
    assert not any(b"<f>" in archive.read(part) or b"<hyperlink" in archive.read(part) for part in archive.namelist())


@pytest.mark.parametrize(
    "request_",
    [
        school(rooms=[], tags=[]),
        school(rooms=None, subject=None, length=[2], room_optional=False),
        school(meta=[1, {"a": None}], fields={"a.b": {"c": "12", "d": True, "e": [], "F": 1 / 3}}),
        shop(after=["b", {"task": "b", "min": -1, "max": None}]),
        shop(meta="x" * 40_000),
        shop() | {"solver": {"name": "annealing", "max_steps": 5}, "pin": {"start": {"a": 3}, "machine": {"b": None}}},
        shop() | {"define": {"x": 'start["a"] + 1'}, "constraints": ["x > 1", {"cost": "x", "weight": "2"}]},
        shop() | {"variables": {"y": {"min": 0, "max": 3}, "z": [1, "b"]}, "objective": {"minimize": "y"}},
    ],
    ids=["empty", "null", "fields", "lags", "long", "pins", "constraints", "variables"],
)
def test_what_is_seldom_used_comes_back_too(request_):
    assert in_short(imported(workbook_of(request_)).request) == in_short(request_)


def test_an_id_with_more_digits_than_a_cell_holds_is_written_as_text():
    assert imported(workbook_of(shop(id=2**53))).request["data"]["tasks"][0]["id"] == "9007199254740992"


def _as_text(sheet):
    for row in sheet.iter_rows():
        for each in row:
            if isinstance(each.value, datetime) and ":" not in each.number_format:
                each.value = f"{each.value:%d.%m.%Y}"
            elif each.value is not None:
                each.value = f" {each.value} "


def _reversed_columns(sheet):
    for row in sheet.iter_rows():
        moved = [(each.value, each.number_format) for each in reversed(row)]
        for each, (value, number_format) in zip(row, moved, strict=True):
            each.value, each.number_format = value, number_format


def _shouted_headers(sheet):
    sheet.title = f"{sheet.title.upper()} "
    for each in sheet[1]:
        each.value = each.value.upper().replace("_", " ")


def _title_and_gaps(sheet):
    sheet.insert_rows(2, 2)
    sheet.insert_rows(1, 3)
    sheet.insert_cols(1)
    sheet["A1"], sheet["A2"], sheet["B2"] = "Ward 7", "Name", "Ada"
    sheet.merge_cells("A1:D1")


@pytest.mark.parametrize("change", [_as_text, _reversed_columns, _shouted_headers, _title_and_gaps])
def test_a_workbook_as_people_save_it_gives_the_same_request(change):
    book = opened(FILE)
    for sheet in book:
        change(sheet)
    assert imported(book).request == WARD


@pytest.mark.parametrize(
    ("column", "typed", "read"),
    [
        ("tags", "a;b\nc，senior", ["a", "b", "c", "senior"]),
        ("name", 7, "7"),
        ("share", "0,75", 0.75),
        ("unavailable", "2.3.2026 – 2026/3/3 9:00", [["2026-03-02", "2026-03-03T09:00"]]),
        ("fields.wage", "12.50", 12.5),
        ("fields.wage", "007", "007"),
        ("fields.wage", date(2026, 3, 2), "2026-03-02"),
        ("name", time(8), "08:00"),
        ("contract", time(7, 30), 7.5),
        ("unavailable", "2 Mar 2026 1:00 pm to 13/03/2026", [["2026-03-02T13:00", "2026-03-13"]]),
    ],
)
def test_a_cell_is_read_as_people_type_it(column, typed, read):
    person = imported(edited(FILE, {f"People!{column} 2": typed})).request["data"]["people"][0]
    assert (person["fields"]["wage"] if column == "fields.wage" else person[column]) == read


def test_a_merged_cell_holds_for_each_of_its_rows_and_a_number_keeps_the_zeros_it_shows():
    book = opened(FILE)
    people = book["People"]
    people.merge_cells("C2:C3")
    people["A2"], people["A2"].number_format = 7, "000"
    read = imported(book).request["data"]["people"]
    assert [(each["id"], each["tags"]) for each in read] == [("007", ["senior", "nurse"]), ("ben", ["senior", "nurse"])]


@pytest.mark.parametrize(
    ("sheet", "column", "typed", "cause"),
    [
        ("People", "share", "1,234", 'Must be a number, not the string "1,234".'),
        ("People", "unavailable", "2026-03-02, 2026-03-05", 'Must be written "start to end".'),
        ("Shifts", "start", "02/03/2026 06:00", "Must be a time such as"),
        ("Shifts", "end", None, 'The key "end" is required.'),
        ("Rules", "people", "seniors", 'No id or tag in "people" is "seniors". Did you mean "senior"?'),
        ("Rules", "during", "x", 'Unknown key "during".'),
    ],
)
def test_an_error_names_the_sheet_and_the_cell(sheet, column, typed, cause):
    place = address(FILE, f"{sheet}!{column} 2")
    assert refusal(edited(FILE, {place: typed})).startswith(f"{place}: {cause}")


def test_an_error_or_a_formula_without_a_value_is_no_blank():
    book = opened(FILE)
    book["People"]["B2"], book["People"]["B3"] = "#REF!", "=A3"
    assert refusal(book).startswith("People!B2: This cell has the error #REF!.\nPeople!B3: This formula has no value")


def test_a_matrix_is_read_by_its_labels():
    book = opened(file := workbook_of(ROUND))
    for change in (_reversed_columns, _as_text, _title_and_gaps):
        change(book["Travel distance"]), change(book["Travel duration"])
    assert imported(book).request == ROUND
    assert refusal(edited(file, {"Travel distance!C4": -1})).startswith("Travel distance!C4: ")
    assert refusal(edited(file, {"Travel distance!C4": None})).startswith(
        "Travel distance!C4: This cell needs a figure"
    )
    assert refusal(edited(file, {"Places!A5": "inn"})).startswith('Travel distance: "inn" needs a row and a column')


def test_a_repeated_id_names_both_cells():
    assert refusal(edited(FILE, {"People!A3": "ada"})) == 'People!A3: The id "ada" is already that of People!A2.'


def test_a_row_of_totals_is_no_record():
    book = edited(FILE, {"People!A4": "Total", "People!share 4": 0.5})
    assert refusal(book) == "People, row 4: This is a row of totals, and no record. Delete it."


def test_an_unknown_column_is_refused_unless_it_is_to_be_skipped():
    book = edited(FILE, {"People!X1": "Shares", "People!X2": 1, "People!Y1": "Notes", "People!Y2": "x"})
    assert refusal(book).startswith('People!X1: There is no column "Shares". Did you mean "share"?')
    skipped = imported(book, skip_unknown=True)
    assert (skipped.request, len(skipped.warnings)) == (WARD, 1)


def test_a_sheet_of_ones_own_is_passed_over_but_a_misnamed_one_is_not():
    book = [Sheet("Sums", {1: {1: 1}}), *edited(FILE, {})]
    assert [each.detail[:30] for each in imported(book).warnings] == ["Sums: This sheet was not read."]
    book = [Sheet("Rule", sheet.rows) if sheet.name == "Rules" else sheet for sheet in book]
    assert refusal(book) == 'Rule: No sheet of this name is read. Did you mean "Rules"?'


def test_what_is_no_workbook_is_refused_with_the_cause():
    assert refusal(b"id,name\n").startswith("This file is damaged, or is no .xlsx workbook.")
    assert refusal(FILE[:-200]).startswith("This file is damaged")
    assert "old .xls format" in refusal(b"\xd0\xcf\x11\xe0" + bytes(600))


def test_a_far_cell_or_a_vast_merged_range_is_not_filled_in():
    book = opened(FILE)
    book["People"]["XFD1048576"] = "x"
    assert refusal(book) == "People!XFD1048576: This cell is in a column that has no name."
    book["People"].merged_cells.add("A3:XFD1048575")
    assert refusal(book) == "People: With this sheet, the workbook has more than 2,000,000 cells."
