// The tours of `routes`, on a map or a timeline.

import {html} from "../../dom.js";
import {select} from "../../widgets.js";
import {counted} from "../../words.js";
import {withArrowKeys} from "../arrows.js";
import {choices} from "../choices.js";
import {Frame} from "../frame.js";
import {listPages} from "../listing.js";
import {Move, candidatesFor, target} from "../move.js";
import {inPages} from "../printing.js";
import {valueAt, valuesIn} from "../records.js";
import {keyTo, timeline, zoomButtons} from "../timeline/timeline.js";
import {figure, joined} from "../wording.js";
import {Fleet} from "./fleet.js";
import {RouteMap, hasMap} from "./map.js";
import {showWindows, vehicleRows} from "./tours.js";

const MOST_WAITING = 200;
const ROWS_A_PAGE = 18;
const MEANINGS = {
  depot: "Start or end", homeward: "The way back",
  driving: "Driving", "waiting-time": "Waiting", rest: "Break", closed: "Off duty", late: "Late", past: "Past",
};

export const routeMap = {
  title: "Routes",
  fits: ({request}) => request.template === "routes",
  draw: context => new Frame(context, RoutesView).element,
};

class RoutesView {
  constructor(version, frame) {
    this.frame = frame;
    this.solution = version.solution;
    const fleet = this.fleet = new Fleet(version);
    this.marks = fleet.marks;
    this.clock = fleet.axis.clock;
    this.moves = [...fleet.visits.values()].filter(visit => visit.move)
      .map(visit => ({part: visit.part, name: visit.name, words: visit.move + (visit.isPinned ? ", pinned" : "")}));
  }

  draw() {
    const {fleet, frame} = this, {zoom = 1} = frame.settings, vehicle = this.#vehicle, tours = this.#tours;
    const isMap = hasMap(fleet) && frame.settings.by !== "time";
    this.map = isMap ? new RouteMap(fleet, tours) : null;
    frame.context.narrow(vehicle ? {vehicle: vehicle.id} : {});
    const drawn = isMap ? mapSheet(this.map, zoom) : timeline(fleet.axis, {zoom, now: frame.editing.now}, vehicleRows(fleet, tours));
    if (!isMap) drawn.addEventListener("focusin", ({target: element}) => element.matches(".bar") && showWindows(fleet, element));
    return {
      controls: [
        hasMap(fleet) && choices("routes-by", "Show", {map: "Map", time: "Timeline"}, isMap ? "map" : "time", by => frame.draw({by, zoom: 1})),
        select({id: "routes-of", "aria-label": "Vehicles", onchange: event => frame.draw({vehicle: event.target.value})},
          [["", "Every vehicle"], ...[...fleet.vehicles.values()].map(each => [each.id, each.name])], vehicle?.id),
        zoomButtons(frame, isMap ? 0.5 : 0),
      ],
      sheet: withArrowKeys(
        html("div", {class: "sheet"}, html("p", {class: "muted small summary"}, summary(fleet)), drawn, tray(fleet)), "[data-part]"),
      key: keyTo(drawn, MEANINGS),
      hint: fleet.hasPlan
        && "Drag a visit between two others, or choose it to see its best places. By keyboard: arrows, then Enter; M to move, P to pin.",
    };
  }

  /** The picture on view, and then a sheet for each driver. */
  pages() {
    const {fleet} = this, {axis} = fleet, tours = this.#tours;
    const pictures = this.map ? [mapSheet(this.map)] : inPages(vehicleRows(fleet, tours), ROWS_A_PAGE).map(rows => timeline(axis, {}, rows));
    const leftOut = this.#vehicle ? [] : fleet.leftOut;
    return [
      ...pictures.map(content => ({title: this.#vehicle?.name ?? "Every vehicle", content, key: keyTo(content, MEANINGS)})),
      ...tours.filter(tour => tour.stops.length).flatMap(tour => listPages(joined(fleet.titleOf(tour), axis.period(tour.leaves, tour.returns)),
        ["Stop", "Visit", "Place", "Arrive", "Start", "End", "Window"], runSheet(axis, tour))),
      ...(leftOut.length ? listPages("Left out", ["Visit", "Place", "Why"], leftOut.map(whyLeftOut)) : []),
    ];
  }

  reveal(parts) {
    return parts.some(each => this.frame.elementOf(each)) ? null : {vehicle: ""};
  }

  nameOf(part) {
    return this.#visit(part).name;
  }

  /** Its start fixes its day and its order too, and unlike its position stays true as other visits come and go. */
  pinsOf(part) {
    const visit = this.#visit(part), families = visit?.tour ? ["vehicle", "start"] : ["vehicle"];
    return visit?.row ? families.map(family => [[family, visit.id], valueAt(this.solution, [family, visit.id])]) : [];
  }

  actionsOn(part) {
    return this.#visit(part)?.row ? [
      {label: "Best places…", run: () => this.frame.lift(part)},
      {label: "Move", key: "m", run: () => this.frame.lift(part, null, () => this.#move(part, false))},
    ] : [];
  }

  lift(part, pointerEvent) {
    return this.#move(part, !pointerEvent);
  }

  #move(part, isListed) {
    const {fleet, frame} = this, visit = this.#visit(part);
    const here = visit.tour ? gapId(visit.tour, visit.row.position) : gapId(null);
    const targets = this.#tours.flatMap(tour => this.#gaps(tour, tour.stops.filter(each => each !== visit)));
    const describe = ({vehicle, day = 1, position, set}) => {
      const tour = fleet.tours.find(each => vehicle !== null && each.vehicle.id === String(vehicle) && each.day === day);
      const previous = tour?.stops.filter(each => each !== visit)[position - 2];
      const title = tour ? `${fleet.titleOf(tour)}, ${previous ? `after ${previous.name}` : "first"}` : "Leave it out";
      // The others are only retimed to make way, so a re-plan may move them again.
      const isPinned = ([[family, id]]) => id === visit.id && (family === "vehicle" || (family === "start" && tour));
      const values = valuesIn(set), words = tour ? `${visit.name} is pinned to ${title}` : `${visit.name} is left out`;
      const step = {words, set: values.filter(isPinned), loose: values.filter(value => !isPinned(value))};
      return {id: gapId(tour, position), title, step: tour ? step : {...step, unpin: [["start", visit.id]]}};
    };
    const findAt = async (id, signal) => {
      const [vehicle, day, position] = JSON.parse(id);
      return (await candidatesFor(frame, {visit: visit.id, vehicle, day, position}, describe, signal))[0];
    };
    withArrowKeys(frame.element.querySelector(".map, .timeline"), ".place");
    return new Move(frame, {
      part, targets, here, isListed, findAt, question: `Where does ${visit.name} go?`,
      find: signal => candidatesFor(frame, {visit: visit.id}, describe, signal),
    });
  }

  /** A target before each of a tour's other stops, and after the last. */
  #gaps(tour, stops) {
    const {fleet, frame, map} = this, middle = visit => visit && (visit.row.start + visit.row.end) / 2;
    const parent = frame.element.querySelector(map ? ".map" : `[data-owner="${CSS.escape(tour.vehicle.id)}"]`);
    return Array.from({length: stops.length + 1}, (_, place) => {
      const [previous, next] = [stops[place - 1], stops[place]];
      const style = map ? map.between(previous?.place ?? tour.from, next?.place ?? tour.to)
        : fleet.axis.span(middle(previous) ?? tour.hours[0], middle(next) ?? tour.hours[1] ?? Infinity);
      return parent.appendChild(target(gapId(tour, place + 1), `${fleet.titleOf(tour)}, stop ${place + 1}`, style));
    });
  }

  get #vehicle() {
    return this.fleet.vehicles.get(this.frame.settings.vehicle);
  }

  get #tours() {
    return this.fleet.tours.filter(tour => tour.vehicle === (this.#vehicle ?? tour.vehicle));
  }

  #visit(part) {
    return [...this.fleet.visits.values()].find(visit => visit.part === part);
  }
}

const gapId = (tour, position) => JSON.stringify(tour ? [tour.vehicle.id, tour.day, position] : null);
const whyLeftOut = ({name, place, row, isPinned}) => [name, place?.name, isPinned ? "By hand" : row?.reason];
const mapSheet = (map, zoom) => html("div", {class: "map-sheet"}, map.draw(zoom), map.legend());

function summary({hasPlan, tours, visits, leftOut}) {
  const out = tours.filter(tour => tour.stops.length);
  return hasPlan && joined(
    `${counted(visits.size - leftOut.length, "visit")} by ${counted(new Set(out.map(tour => tour.vehicle)).size, "vehicle")}`,
    `distance ${figure(out.reduce((sum, tour) => sum + tour.distance, 0))}`,
    leftOut.length ? `${figure(leftOut.length)} left out` : "none is left out");
}

function tray(fleet) {
  const isMarked = visit => fleet.marks.on(visit.part).some(each => each.kind !== "costly");
  const visits = fleet.leftOut.toSorted((one, other) => isMarked(other) - isMarked(one));
  return visits.length > 0 && html("div", {class: "tray"}, html("h3", `Left out: ${counted(visits.length, "visit")}`),
    html("div", visits.slice(0, MOST_WAITING).map(visit => fleet.button(visit, "bar", {}, html("span", {class: "label"}, visit.name))),
      visits.length > MOST_WAITING && "…"));
}

/** A tour's stops and breaks, in order of time. */
function runSheet(axis, {from, to, stops, breaks, leaves, returns}) {
  const at = time => axis.timeOfDay(time);
  const lines = [
    ...stops.map(({name, place, row, windows}) => [row.start, [
      String(row.position), name, place?.name, at(row.arrival), at(row.start), at(row.end),
      windows.map(window => window.map(at).join("–")).join(", "),
    ]]),
    ...breaks.map(([start, end]) => [start, ["", "Break", "", "", at(start), at(end), ""]]),
  ].sort(([one], [other]) => one - other).map(([, cells]) => cells);
  const leaving = from && ["", "Leave", from.name, "", at(leaves), "", ""];
  const returning = to && ["", "Return", to.name, at(returns), "", "", ""];
  return [leaving, ...lines, returning].filter(Boolean);
}
