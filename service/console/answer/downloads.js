// The plan on view as a file: a workbook, a spreadsheet, a calendar, the file that it came from, or JSON.

import {api} from "../api.js";
import {fill, html} from "../dom.js";
import {refusalWithRemedy} from "../plans/remedy.js";
import {subjectsOf, whoseField} from "../plans/whose.js";
import {offer, showDialog} from "../shell/dialog.js";
import {saveFile} from "../shell/saving.js";
import {once} from "../shell/toasts.js";

// Where the decimal sign is a comma, spreadsheets expect semicolons.
const DELIMITER = (0.5).toLocaleString().includes(",") ? ";" : null;

/** `onView` is the filter for the part that the picture shows, such as `{teacher: "t1"}`. */
export function showDownloads({job, request, jobOnView, isEdited, onView, edit}) {
  const rows = job.result.rows ?? [];
  const subjects = rows.length ? subjectsOf(request, rows) : [];
  const whose = whoseField(subjects, onView);
  const refusal = html("div", {role: "alert"});
  const file = (title, purpose, format, {isWhole, ...query} = {}) => {
    const download = once(async () => {
      fill(refusal);
      const [plan, filter] = [await jobOnView(), isWhole ? {} : JSON.parse(whose.value)];
      const blob = format === "json" ? new Blob([JSON.stringify(plan)]) : await api.exported(plan.id, {format, ...query, ...filter});
      const part = Object.entries(filter).map(([subject, id]) => new Map(subjects).get(subject).get(id) ?? id);
      saveFile(blob, [job.name || "answer", ...part].join(" "), format);
    }, refusalWithRemedy(refusal, edit));
    return offer(title, purpose, html("button", {"aria-label": `Download ${title}`, onclick: download}, "Download"));
  };
  showDialog("Download", () => [
    isEdited && html("p", {class: "notice busy"}, "These files have your edits in them."),
    subjects.length > 0 && html("label", {class: "field"}, "Part of the plan", whose),
    html("ul", {class: "calls"},
      rows.length > 0 && [
        file("Workbook", request.template ? "The whole plan as people pin it up, with its records. It can be edited and opened again." : "For Excel.", "xlsx", {isWhole: true}),
        file("CSV", "For a spreadsheet.", "csv", {delimiter: DELIMITER}),
        request.template && file("iCalendar", "For a calendar. To keep calendars up to date, use Publish.", "ics"),
        request.source?.format === "fet" && file("FET", "The file that you opened, with this timetable locked in it.", "fet", {isWhole: true}),
      ],
      file("JSON", "The whole job, as the API gives it.", "json", {isWhole: true})),
    refusal,
  ]);
}
