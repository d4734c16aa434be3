"""The page as a whole: its policy, keys, the list of jobs, the keyboard and a narrow screen."""

import re

import pytest
from playwright.sync_api import Error, expect

from benchmarks.service.cluster import LONG_JOB, ROOT, SMALL_JOB, Cluster
from tests.console.driver import Console, example


def test_the_policy_stops_inline_script_style_and_markup(console):
    policy = console.service.get("/").headers["Content-Security-Policy"]
    assert policy.startswith("default-src 'none'")
    assert not any(source in policy for source in ("unsafe", "*", "http", "data:"))
    console.visit()
    with pytest.raises(Error, match="TrustedHTML"):
        console.page.evaluate("document.body.innerHTML = '<b>7A</b>'")
    with console.page.expect_console_message(lambda message: "inline style" in message.text):
        console.page.evaluate("document.body.setAttribute('style', 'display: none')")
    expect(console.page.locator("body")).to_be_visible()
    console.page.evaluate("document.body.removeAttribute('style')")
    assert console.complaints, "the fixture must notice what the browser logs"
    console.complaints.clear()


def test_only_the_consoles_own_files_are_served(service):
    assert service.get("/console/examples/queens.json").content == (ROOT / "examples/queens.json").read_bytes()
    assert service.get("/console/%2e%2e/config.py").status_code == 404


def test_no_address_in_the_source_leaves_a_path_prefix_out():
    sources = [path for path in (ROOT / "service/console").rglob("*") if path.suffix in (".js", ".css", ".html")]
    absolute = re.compile(r"""["'`(]/(v1|console|docs|healthz)\b""")
    assert len(sources) > 50
    assert [path.name for path in sources if absolute.search(path.read_text("utf-8"))] == []


@pytest.mark.slow
def test_it_works_under_a_path_prefix(console):
    prefix, asked = f"{console.service.url}/tools/arcwise/", []

    def strip_prefix(route):
        asked.append(route.request.url)
        route.continue_(url=route.request.url.replace("/tools/arcwise/", "/"))

    console.page.route("**/*", strip_prefix)
    console.page.goto(prefix)
    console.page.locator("[data-example=queens] button").click()
    assert console.ended_job()["result"]["outcome"] == "feasible"
    assert [url for url in asked if not url.startswith(prefix)] == []


def test_a_key_is_asked_for_and_goes_nowhere_but_in_a_header(window, tmp_path):
    with Cluster("embedded", tmp_path, api_keys="first-secret,second-secret") as cluster:
        cluster.start("api")
        cluster.await_ready(workers=0)
        console, urls = Console(window.new_page(), cluster), []
        console.expect_refusal(401)
        console.page.on("request", lambda request: urls.append(request.url))
        dialog = console.page.get_by_role("dialog")

        def give(key):
            dialog.get_by_label("Key", exact=True).fill(key)
            console.page.keyboard.press("Enter")

        console.visit(f"jobs/{cluster.submit(SMALL_JOB)}")
        expect(dialog).to_contain_text("This service needs an API key.")
        give("wrong")
        expect(dialog).to_contain_text("not one that the service knows")
        assert console.page.evaluate("sessionStorage.length") == 0
        give("first-secret")
        console.button("Cancel").click()
        assert console.ended_job()["status"] == "cancelled"

        console.button("API calls").click()
        dialog.get_by_role("listitem").filter(has_text="/cancel").get_by_role("button").click()
        expect(dialog).to_contain_text("Copied")
        assert '-H "Authorization: Bearer $ARCWISE_API_KEY"' in console.clipboard()
        assert "secret" not in console.clipboard() + console.page.content() + "".join(urls)

        console.page.keyboard.press("Escape")
        console.visit("jobs")
        expect(console.page.get_by_text("Cancelled").last).to_be_visible()
        console.button("API key").click()
        give("wrong")
        expect(dialog).to_contain_text("not one that the service knows")
        give("second-secret")
        expect(console.page.get_by_text("There are no jobs here.")).to_be_visible()
        console.page.close()
        assert console.complaints == []


def test_the_list_pages_cancels_deletes_and_opens(console):
    ids = [console.service.submit(LONG_JOB | {"name": f"ruler {n}"}) for n in range(22)]
    console.visit("jobs")
    links = console.page.locator(".jobs").get_by_role("link")
    expect(links).to_have_text([f"ruler {n}" for n in range(21, 1, -1)])
    console.button("Cancel: ruler 21").click()
    expect(console.page.get_by_role("row", name="ruler 21")).to_contain_text("Cancelled")
    console.button("Delete: ruler 20").click()
    console.button("Delete").click()
    expect(links.nth(1)).to_have_text("ruler 19")
    assert console.service.get(f"/v1/jobs/{ids[20]}").status_code == 404
    console.button("Older").click()
    console.page.get_by_role("link", name="ruler 0").click()
    expect(console.answer).to_have_attribute("data-job", ids[0])

    console.expect_refusal(404)
    console.service.session.delete(f"{console.service.url}/v1/jobs/{ids[0]}")
    expect(console.answer).to_contain_text("There is no such job.")


def test_the_keyboard_alone_solves_and_edits_an_example(console):
    console.visit()
    console.tab_to(console.page.locator("[data-example=australia] button"))
    console.page.keyboard.press("Enter")
    job = console.ended_job()
    console.tab_to(console.button("Edit"))
    console.page.keyboard.press("Enter")
    expect(console.page.get_by_role("textbox")).to_be_focused()
    console.tab_to(console.page.get_by_label("Time limit"))
    console.page.keyboard.type("75")
    console.page.keyboard.press("Control+Enter")
    job = console.ended_job(after=job)
    assert console.service.get(f"/v1/jobs/{job['id']}/request").json() == example("australia") | {"time_limit": 75}
    expect(console.page.locator("#announcer")).to_contain_text("Every rule is kept.")


def test_each_page_fits_a_narrow_screen_and_names_its_controls(console):
    console.page.set_viewport_size({"width": 340, "height": 700})
    session = console.page.context.new_cdp_session(console.page)

    def look(landmark):
        expect(console.page.locator(landmark).first).to_be_visible()
        assert console.page.evaluate("document.documentElement.scrollWidth") <= 340, landmark
        controls = ("button", "link", "textbox", "combobox", "spinbutton", "slider", "image")
        nodes = session.send("Accessibility.getFullAXTree")["nodes"]
        nameless = [node for node in nodes if node["role"]["value"] in controls and not node["name"]["value"]]
        assert nameless == []

    console.visit()
    look(".models")
    console.show(SMALL_JOB | {"name": "W" * 100, "solver": {"name": "backtracking", "trace": True}})
    look(".domain")
    console.show(example("timetable"))
    console.button("Edit").click()
    look("#solver")
    console.visit("edit/school")
    look(".general")
    console.page.locator("#section-rules").click()
    console.button("Open spread").click()
    look("dialog .form")
    console.visit("jobs")
    look(".jobs")


def test_the_theme_follows_the_system_until_it_is_switched(console):
    def brightness():
        return console.page.evaluate("Number(getComputedStyle(document.body).backgroundColor.match(/\\d+/)[0])")

    console.visit()
    console.page.emulate_media(color_scheme="dark")
    expect(console.button("Dark theme")).to_have_attribute("aria-pressed", "true")
    assert brightness() < 50
    console.button("Dark theme").click()
    assert brightness() > 200


def test_an_outage_is_shown_while_it_lasts_and_the_list_then_goes_on(console):
    console.expect_outage()
    job_id = console.service.submit(LONG_JOB | {"name": "outlasts"})
    console.visit("jobs")
    row, banner = console.page.get_by_role("row", name="outlasts"), console.page.locator("#outage")
    expect(row).to_be_visible()
    console.page.context.set_offline(True)
    console.button("Refresh").click()
    expect(banner).to_contain_text("The service does not answer")
    assert banner.bounding_box()["y"] == 0
    console.service.post(f"/v1/jobs/{job_id}/cancel")
    console.page.context.set_offline(False)
    expect(banner).to_be_hidden()
    expect(row).to_contain_text("Cancelled")


def test_a_service_without_keys_says_that_it_needs_none(console):
    console.visit()
    console.button("API key").click()
    console.page.get_by_label("Key", exact=True).fill("anything")
    console.page.keyboard.press("Enter")
    expect(console.page.locator("#toasts")).to_contain_text("This service has no keys")
