// The Gantt chart of a `schedule`.

import {fill, html} from "../../dom.js";
import {counted} from "../../words.js";
import {withArrowKeys} from "../arrows.js";
import {captionFor} from "../caption.js";
import {choices} from "../choices.js";
import {part, pointAt} from "../marks.js";
import {joined} from "../wording.js";
import {chart, taskBar} from "./chart.js";
import {Shop} from "./shop.js";

const MOST_ZOOM = 64;
const MOST_WAITING = 200;
const MOST_IN_KEY = 20;

export const ganttChart = {
  title: "Schedule",
  fits: ({request}) => request.template === "schedule",
  draw,
};

function draw({request, result, memory, onPoint}) {
  const shop = new Shop(request.data, result), picture = html("div", {class: "picture"});
  const kinds = {...(shop.machines.size && {machine: "Machines"}), ...(shop.jobs.size && {job: "Jobs"})};

  function show(change) {
    const view = memory.gantt = {zoom: 1, ...memory.gantt, ...change};
    const by = view.by in kinds ? view.by : Object.keys(kinds)[0] ?? "machine";
    const earlier = picture.querySelector(".scroller");
    const centre = earlier && (earlier.scrollLeft + earlier.clientWidth / 2) / earlier.scrollWidth;
    const scroller = html("div", {class: "scroller tall"}, chart(shop, by, view.zoom));
    const sheet = withArrowKeys(html("div", {class: "sheet"}, scroller, tray(shop)), "[data-part]");
    const zoomButton = (id, label, text, zoom) =>
      html("button", {id, "aria-label": label, disabled: zoom < 1 || zoom > MOST_ZOOM, onclick: () => show({zoom})}, text);
    fill(picture,
      html("div", {class: "toolbar"},
        Object.keys(kinds).length > 1 && choices("gantt-by", "A row for each of the", kinds, by, kind => show({by: kind})),
        html("span", {class: "muted small"}, summary(shop)),
        html("span", {class: "spacer"}),
        zoomButton("gantt-out", "Zoom out", "−", view.zoom / 2), zoomButton("gantt-in", "Zoom in", "+", view.zoom * 2)),
      sheet,
      captionFor(sheet, shop.marks, "Choose a task to read more."),
      html("ul", {class: "key"}, key(shop, by, scroller), shop.marks.key()));
    if (earlier) scroller.scrollLeft = centre * scroller.scrollWidth - scroller.clientWidth / 2;
  }

  onPoint(instance => {
    if (instance.at?.machine !== undefined) show({by: "machine"});
    pointAt(picture, shop.marks.partsOf(instance));
  });
  show();
  return picture;
}

function summary({tasks, jobs, axis, makespan}) {
  const dated = [...jobs.values()].filter(job => job.due != null), late = dated.filter(job => job.end > job.due);
  return tasks.length > 0 && joined(`${counted(tasks.length, "task")}, ending at ${axis.moment(makespan)}`,
    dated.length && (late.length ? `${counted(late.length, "job")} late` : "no job is late"));
}

/** Without a schedule there are only the tasks, and first those in the conflict. */
function tray(shop) {
  const isMarked = task => shop.marks.on(part("task", task.id)).length > 0;
  const tasks = shop.waiting.toSorted((one, other) => isMarked(other) - isMarked(one));
  return tasks.length > 0 && html("div", {class: "tray"}, html("h3", `Not scheduled: ${counted(tasks.length, "task")}`),
    html("div", tasks.slice(0, MOST_WAITING).map(task => taskBar(shop, task, "job")), tasks.length > MOST_WAITING && "…"));
}

function key(shop, by, drawn) {
  const tints = shop.tints[by === "machine" ? "job" : "machine"];
  const meanings = {setup: "Setup", downtime: by === "machine" ? "Unavailable" : "Not yet released, or unavailable", due: "Due"};
  return [
    shop.tasks.length > 0 && tints.size <= MOST_IN_KEY
      && [...tints].map(([name, style]) => html("li", html("span", {class: "sample tinted", style}), name)),
    Object.entries(meanings).filter(([kind]) => drawn.querySelector(`.${kind}`))
      .map(([kind, meaning]) => html("li", html("span", {class: ["sample", `like-${kind}`]}), meaning)),
  ];
}
