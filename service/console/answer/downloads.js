// The answer as a file: a spreadsheet, a calendar or JSON.

import {api} from "../api.js";
import {fill, html} from "../dom.js";
import {showDialog} from "../shell/dialog.js";
import {once} from "../shell/toasts.js";
import {capitalised} from "../words.js";

// The export's filters, by template, and the key of a row that holds each one's ids.
const FILTERS = {
  timetable: {teacher: "teachers", group: "groups", room: "room"},
  roster: {person: "person"},
  schedule: {machine: "machine", job: "job"},
};

/** `onView` is the filter for the part that the picture shows, such as `{teacher: "t1"}`. */
export function showDownloads(job, request, onView) {
  const rows = job.result?.rows ?? [];
  const whose = whoseField(FILTERS[request.template] ?? {}, rows, onView);
  const refusal = html("div", {role: "alert"});
  const offer = (title, purpose, extension, fetchFile) => html("li", html("span", html("b", title), html("br"), html("span", {class: "muted small"}, purpose)),
    html("button", {
      "aria-label": `Download ${title}`,
      onclick: once(async () => {
        fill(refusal);
        const filter = extension === "json" ? {} : JSON.parse(whose.value);
        save(await fetchFile(filter), [job.name || "answer", ...Object.values(filter)].join(" "), extension);
      }, error => fill(refusal, html("p", {class: "notice bad"}, error.message))),
    }, "Download"));
  showDialog("Download", () => [
    rows.length > 0 && html("label", {class: "field"}, "Part of the plan", whose),
    html("ul", {class: "calls"},
      rows.length > 0 && [
        offer("CSV", "For a spreadsheet.", "csv", filter => api.exported(job.id, {format: "csv", ...filter})),
        offer("iCalendar", "For a calendar.", "ics", filter => api.exported(job.id, {format: "ics", ...filter})),
      ],
      offer("JSON", "The whole job, as the API gives it.", "json", () => new Blob([JSON.stringify(job)], {type: "application/json"}))),
    refusal,
  ]);
}

function whoseField(filters, rows, onView) {
  const groups = Object.entries(filters).map(([filter, key]) => {
    const ids = new Set([...rows.flatMap(row => row[key]), onView[filter]].filter(id => id != null).map(String));
    return ids.size > 0 && html("optgroup", {label: capitalised(filter)},
      [...ids].sort(new Intl.Collator(undefined, {numeric: true}).compare).map(id => (
        html("option", {value: JSON.stringify({[filter]: id}), selected: filter in onView && id === String(onView[filter])},
          `${capitalised(filter)} ${id}`))));
  });
  return html("select", html("option", {value: "{}"}, "Everything"), groups);
}

function save(blob, name, extension) {
  const href = URL.createObjectURL(blob);
  const stem = name.toLowerCase().replace(/[^\p{L}\p{N}]+/gu, "-").slice(-80).replace(/^-|-$/g, "");
  html("a", {href, download: `${stem || "answer"}.${extension}`}).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
