"""Opening a FET file or a workbook, and getting the same back."""

import io
import re

import openpyxl
from playwright.sync_api import expect

from benchmarks.service.cluster import ROOT

FET = (ROOT / "examples/school.fet").read_text("utf-8")


def test_a_dropped_fet_file_is_solved_and_comes_back_locked(console):
    console.visit()
    console.drop("school.FET", FET.encode())
    console.button("Solve").click()
    rows = console.ended_job()["result"]["rows"]
    console.button("Download").click()
    solved = console.download("Download FET")
    assert solved.suggested_filename.endswith(".fet")
    assert solved.path().read_text("utf-8").count("<ConstraintActivityPreferredStartingTime>") == len(rows) > 0


def test_a_file_that_cannot_be_opened_says_where_and_a_rule_may_be_skipped(console):
    console.expect_refusal(422)
    dialog = console.page.get_by_role("dialog")
    console.visit()
    console.drop("rota.ods", b"PK")
    expect(dialog).to_contain_text("Save it as an Excel workbook")
    console.button("OK").click()

    end = "</Time_Constraints_List>"
    unknown = "<ConstraintTeacherOwl><Weight_Percentage>100</Weight_Percentage></ConstraintTeacherOwl>"
    line = FET[: FET.index(end)].count("\n") + 1
    console.drop("new.fet", FET.replace(end, unknown + end).encode())
    expect(dialog.get_by_role("listitem")).to_have_text(
        re.compile(f"^Line {line}: ConstraintTeacherOwl .*understood.$")
    )
    console.button("Open it without these rules").press("Enter")
    expect(dialog).to_contain_text("It is left out.")
    expect(console.page.locator("#section-lessons")).to_be_visible()


def test_a_workbook_is_fetched_refused_by_cell_opened_and_downloaded(console):
    def saved():
        book.save(file := io.BytesIO())
        return file.getvalue()

    console.expect_refusal(422)
    console.visit()
    console.button("Start a new plan").click()
    book = openpyxl.load_workbook(
        io.BytesIO(console.download("Get a workbook: Production schedule").path().read_bytes())
    )
    sheet = next(each for each in book if each.title.lower() == "tasks")
    heading = next(cell for row in sheet.iter_rows() for cell in row if str(cell.value).lower() == "duration")
    cell = heading.offset(row=1)
    duration, cell.value = cell.value, "soon"
    console.drop("shop.xlsx", saved())
    expect(console.page.get_by_role("dialog", name="shop.xlsx cannot be opened")).to_contain_text(cell.coordinate)
    console.button("OK").click()

    cell.value = duration
    console.drop("shop.xlsx", saved())
    console.page.get_by_label("Time limit").fill("600")
    console.button("Solve").click()
    expect(console.page.locator(".figures")).to_contain_text("Cost")
    console.service.post(f"/v1/jobs/{console.answer.get_attribute('data-job')}/cancel")
    task = console.ended_job()["result"]["rows"][0]
    console.button("Download").click()
    plan = openpyxl.load_workbook(io.BytesIO(console.download("Download Workbook").path().read_bytes()))
    assert any(task["task"] in row for each in plan for row in each.values)
