// The list of jobs.

import {badge, jobName, secondsRun, standing, versionOf} from "../answer/outcome.js";
import {api, hasEnded} from "../api.js";
import {announce, fill, html} from "../dom.js";
import {patiently} from "../shell/connection.js";
import {copyRequestAsCurl} from "../shell/curl.js";
import {confirmed} from "../shell/dialog.js";
import {attempt, once, refusalIn} from "../shell/toasts.js";
import {dataTable, select} from "../widgets.js";
import {amount, capitalised, duration, moment} from "../words.js";

const PAGE_SIZE = 20;
const [REFRESH_MS, IDLE_REFRESH_MS] = [2000, 15_000];
const STATUSES = ["queued", "running", "completed", "cancelled", "failed"];

export function jobsPage(signal) {
  const list = html("div", {class: "stack", tabindex: -1});
  const cursors = []; // of the pages after the first, up to the one on view
  let timer, latest;

  const refresh = () => attempt(async () => {
    clearTimeout(timer);
    const asked = latest = patiently(() => api.jobs({status: filter.value || null, limit: PAGE_SIZE, cursor: cursors.at(-1)}), signal);
    const {jobs, next} = await asked;
    if (asked !== latest || signal.aborted) return;
    const hadFocus = list.contains(document.activeElement);
    fill(list, jobs.length ? jobsTable(jobs, refresh) : nothingYet(), (next || cursors.length > 0) && pager(next));
    if (hadFocus && !list.contains(document.activeElement)) list.focus();
    timer = setTimeout(refresh, jobs.every(hasEnded) ? IDLE_REFRESH_MS : REFRESH_MS);
  }, error => {
    refusalIn(list)(error);
    if (error.status >= 500 && !signal.aborted) timer = setTimeout(refresh, REFRESH_MS);
  });

  const turn = change => () => {
    change();
    refresh();
  };
  const pager = next => html("div", {class: "toolbar"},
    html("button", {id: "newer-jobs", disabled: !cursors.length, onclick: turn(() => cursors.pop())}, "Newer"),
    html("button", {id: "older-jobs", disabled: !next, onclick: turn(() => cursors.includes(next) || cursors.push(next))}, "Older"));
  const filter = select({onchange: turn(() => cursors.splice(0))}, [["", "All"], ...STATUSES.map(each => [each, capitalised(each)])]);

  signal.addEventListener("abort", () => clearTimeout(timer));
  refresh();
  return html("div", {class: "page stack"},
    html("div", {class: "toolbar"}, html("h1", {class: "spacer"}, "Jobs"), html("label", "Status", filter),
      html("button", {onclick: refresh}, "Refresh")),
    list);
}

const nothingYet = () => html("p", {class: "card muted"}, "There are no jobs here. ", html("a", {href: "#/"}, "Solve an example"), ".");

function jobsTable(jobs, refresh) {
  const headings = ["Job", "Outcome", "Objective", "Time", "Submitted", html("span", {class: "visually-hidden"}, "Actions")];
  return html("div", {class: "card jobs"}, dataTable(headings, jobs.map(job => jobRow(job, refresh))));
}

function jobRow(job, refresh) {
  const name = jobName(job);
  const action = (label, act) => html("button", {
    id: `${label.split(" ")[0]}-${job.id}`, class: "quiet", "aria-label": `${label}: ${name}`, onclick: once(act),
  }, label);
  const cancel = async () => {
    await api.cancel(job.id);
    await refresh();
  };
  const remove = async () => {
    if (!await confirmed("Delete this job?", `“${name}” and its answer will be gone for good.`, "Keep it", "Delete")) return;
    await api.remove(job.id);
    announce(`Deleted ${name}.`);
    await refresh();
  };
  return html("tr",
    html("th", {scope: "row"}, html("a", {id: `open-${job.id}`, href: `#/jobs/${job.id}`}, name),
      job.generation > 0 && html("span", {class: "version"}, " ", versionOf(job))),
    html("td", badge(standing(job))),
    html("td", job.result?.objective != null && amount(job.result.objective)),
    html("td", job.started_at && duration(secondsRun(job))),
    html("td", {class: "muted"}, moment(job.created_at)),
    html("td", !hasEnded(job) && action("Cancel", cancel),
      action("Copy as curl", async () => copyRequestAsCurl(await api.requestText(job.id))), action("Delete", remove)));
}
