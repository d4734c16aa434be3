from playwright.sync_api import expect

from benchmarks.service.cluster import SMALL_JOB


def test_a_job_is_shown_at_its_address(console):
    assert console.show(SMALL_JOB)["result"]["solution"] == {"x": 2, "y": 3}
    expect(console.picture).to_contain_text("x")
    assert console.page.evaluate("document.title").endswith("Arcwise")
