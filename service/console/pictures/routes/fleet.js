// One version of a plan of routes: each vehicle's tours with their stops, what has moved, and where its findings belong.

import {counted} from "../../words.js";
import {Marks, flagsOf, part} from "../marks.js";
import {nameIn, recordsOf, resolverFor, valueAt} from "../records.js";
import {Axis} from "../timeline/axis.js";
import {tintsFor} from "../tints.js";
import {figure, joined} from "../wording.js";

const KEY_NAMES = {vehicle: ["visit"], position: ["visit"], start: ["visit"], break_start: ["vehicle"]};
const MARGIN = 0.02;

/** A tour is one vehicle's day, as the result gives it, with its `vehicle` and its `stops` as records. */
export class Fleet {
  constructor({request: {data, pin}, solution, verdict, before}) {
    this.places = recordsOf(data.places);
    this.vehicles = recordsOf(data.vehicles);
    this.visits = recordsOf(data.visits);
    const placeOf = resolverFor(this.places), at = id => (id == null ? null : this.places.get(placeOf(id)) ?? {name: String(id)});
    const rows = new Map((verdict.rows ?? []).map(row => [String(row.visit), row]));
    for (const visit of this.visits.values()) {
      const row = rows.get(visit.id);
      Object.assign(visit, {
        part: part("visit", visit.id), row, place: at(row?.place ?? visit.place), windows: valueAt(verdict.windows, [visit.id]) ?? [],
        isPinned: Object.keys(KEY_NAMES).some(family => valueAt(pin, [family, visit.id]) !== undefined),
      });
    }
    this.tours = (verdict.tours ?? []).map(tour => ({
      ...tour, vehicle: this.vehicles.get(String(tour.vehicle)), from: at(tour.from), to: at(tour.to),
      stops: tour.visits.map(id => this.visits.get(String(id))),
    }));
    for (const tour of this.tours) for (const visit of tour.stops) visit.tour = tour;
    this.hasPlan = rows.size > 0;
    this.hasDays = this.tours.some(tour => tour.day > 1);
    this.leftOut = [...this.visits.values()].filter(visit => !visit.tour);
    if (before && this.hasPlan) this.#noteMoves(before, solution);
    this.axis = axisOf({origin: verdict.origin ?? data.origin, zone: data.zone}, this.tours);
    this.tints = tintsFor(this.vehicles.keys());
    this.marks = new Marks(verdict, KEY_NAMES, partsOf);
  }

  titleOf({vehicle, day}) {
    return this.hasDays ? `${vehicle.name}, day ${day}` : vehicle.name;
  }

  totalsOf({stops, distance, duration}) {
    return stops.length ? joined(counted(stops.length, "stop"), `distance ${figure(distance)}`, this.axis.duration(duration)) : "stays in";
  }

  /** A visit, as the map, the timeline and the tray draw it. */
  button(visit, look, style, ...children) {
    const {row, tour, windows} = visit, {axis} = this;
    const words = joined(visit.name, visit.place && visit.place.name !== visit.name && `at ${visit.place.name}`,
      tour && [`stop ${row.position} of ${this.titleOf(tour)}`, axis.period(row.start, row.end)],
      row?.late > 0 && `${axis.duration(row.late)} late`,
      row && !tour && ["left out", !visit.isPinned && row.reason],
      windows.length && `to start ${windows.map(window => axis.period(...window)).join(" or ")}`, visit.isPinned && "pinned");
    return this.marks.element("button", visit.part, words, {
      class: [
        look, tour && "tinted", row && "movable", row?.late > 0 && "late", ...flagsOf({isPinned: visit.isPinned, hasMoved: visit.move}),
      ],
      tabindex: -1, style: {...this.tints.get(tour?.vehicle.id), ...style},
    }, children);
  }

  /** A visit has moved if its vehicle has changed, or its order among those that stayed. A later start alone is no move. */
  #noteMoves(before, solution) {
    const was = (family, visit) => valueAt(before, [family, visit.id]), name = id => (id === null ? "left out" : nameIn(this.vehicles, id));
    for (const visit of this.visits.values()) {
      const [from, to] = [was("vehicle", visit), valueAt(solution, ["vehicle", visit.id])];
      if (from !== undefined && String(from) !== String(to)) visit.move = `${name(from)} → ${name(to)}`;
    }
    for (const {vehicle, stops} of this.tours) {
      const stayed = stops.filter(visit => String(was("vehicle", visit)) === vehicle.id);
      const inOrder = longestRising(stayed, visit => was("start", visit), visit => (visit.isPinned ? 0.9 : 1));
      for (const visit of stayed.filter(each => !inOrder.includes(each))) {
        visit.move = `stop ${was("position", visit)} → stop ${visit.row.position} of ${vehicle.name}`;
      }
    }
  }
}

/** The subsequence of the greatest weight whose keys never fall. */
function longestRising(items, keyOf, weightOf) {
  const heaviest = chains => chains.reduce((best, chain) => (chain.weight > best.weight ? chain : best), {weight: 0, items: []});
  const chains = [];
  for (const item of items) {
    const best = heaviest(chains.filter(chain => keyOf(chain.items.at(-1)) <= keyOf(item)));
    chains.push({weight: best.weight + weightOf(item), items: [...best.items, item]});
  }
  return heaviest(chains).items;
}

function axisOf(dates, tours) {
  const out = tours.filter(tour => tour.stops.length);
  const times = out.flatMap(tour => [tour.leaves, tour.returns, ...tour.stops.flatMap(({row}) => [row.start, row.end])]);
  const [first, last] = out.length ? [Math.min(...times), Math.max(...times)] : [0, 10], margin = Math.ceil((last - first) * MARGIN) || 1;
  return new Axis(dates, Math.max(0, first - margin), last + margin);
}

function partsOf({visit, other, vehicle}) {
  const visits = [visit, other].filter(id => id != null).map(id => part("visit", id));
  return visits.length || vehicle == null ? visits : [part("vehicle", vehicle)];
}
