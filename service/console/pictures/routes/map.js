// The tours on a plain map: straight lines between places, with no tiles from anywhere.

import {html, svg} from "../../dom.js";
import {part} from "../marks.js";
import {figure} from "../wording.js";

const KM_A_DEGREE = 111.2;
const MARGIN = 0.07;
const MOST_NAMED = 30, MOST_AT_FULL_SIZE = 60;
const SHAPE = 1.5; // width by height

const isOnMap = place => place?.lat != null && place.lon != null;

export const hasMap = fleet => fleet.visits.size > 0 && [...fleet.visits.values()].every(visit => isOnMap(visit.place));

/** An equirectangular projection that is true to scale at the middle of what it shows. */
export class RouteMap {
  #fleet;
  #tours;
  #visits;
  #places;

  /** It shows these tours and, unless they are a selection, the visits that are left out. */
  constructor(fleet, tours) {
    [this.#fleet, this.#tours] = [fleet, tours];
    this.#visits = [...tours.flatMap(tour => tour.stops), ...(tours.length === fleet.tours.length ? fleet.leftOut : [])];
    this.depots = [...new Set(tours.flatMap(tour => [tour.from, tour.to]))].filter(isOnMap);
    this.#places = [...new Set([...this.depots, ...this.#visits.map(visit => visit.place)])];
    const places = this.#places.length ? this.#places : [...fleet.visits.values()].map(visit => visit.place);
    // Longitudes are taken from the first place, so that a map may span the date line.
    this.east = ({lon}) => ((lon - places[0].lon + 540) % 360) - 180;
    const range = all => [Math.min(...all), Math.max(...all)];
    const [west, east] = range(places.map(this.east)), [south, north] = range(places.map(place => place.lat));
    this.middle = [(west + east) / 2, (south + north) / 2];
    this.squeeze = Math.cos(this.middle[1] * Math.PI / 180);
    this.degreesWide = Math.max((east - west) * this.squeeze, (north - south) * SHAPE, 0.001) / (1 - 2 * MARGIN);
  }

  /** Shares of the map's width and height. */
  pointOf(place) {
    const [east, north] = [(this.east(place) - this.middle[0]) * this.squeeze, place.lat - this.middle[1]];
    return [0.5 + east / this.degreesWide, 0.5 - north * SHAPE / this.degreesWide];
  }

  /** The style that puts an element between two places, or on the one that there is. */
  between(...places) {
    const points = places.filter(isOnMap).map(place => this.pointOf(place));
    const mean = axis => points.reduce((sum, point) => sum + point[axis], 0) / points.length;
    return {"--x": mean(0), "--y": mean(1)};
  }

  draw(zoom = 1) {
    const fleet = this.#fleet, seen = new Map();
    const stop = visit => {
      const rank = seen.get(visit.place) ?? (this.depots.includes(visit.place) ? 1 : 0);
      seen.set(visit.place, rank + 1);
      return fleet.button(visit, "visit", {...this.between(visit.place), "--beside": rank}, visit.tour ? visit.row.position : "?");
    };
    const isCrowded = this.#visits.length > MOST_AT_FULL_SIZE * zoom, named = this.#places.length <= MOST_NAMED * zoom ** 2 ? this.#places : [];
    return html("div", {class: "scroller map-view"}, html("div", {class: ["map", isCrowded && "crowded"], style: {"--zoom": zoom}},
      svg("svg", {viewBox: "0 0 1 1", preserveAspectRatio: "none", "aria-hidden": true}, this.#tours.map(tour => this.#line(tour))),
      this.depots.map(place => html("span", {class: "depot", title: place.name, style: this.between(place)})),
      named.map(place => html("span", {class: "place-name", style: this.between(place)}, place.name)),
      this.#visits.map(stop),
      this.#scale(zoom)));
  }

  /** Each tour's colour and totals. */
  legend() {
    const fleet = this.#fleet;
    return html("div", {class: "tours"}, this.#tours.map(tour => fleet.marks.element("div", part("vehicle", tour.vehicle.id),
      `${fleet.titleOf(tour)} · ${fleet.totalsOf(tour)}`, {role: "note", tabindex: -1},
      html("span", {class: "sample tinted", style: fleet.tints.get(tour.vehicle.id)}),
      html("strong", fleet.titleOf(tour)), html("small", fleet.totalsOf(tour)))));
  }

  /** The way home is dashed, which shows the direction. */
  #line({vehicle, from, to, stops}) {
    const path = (look, places) => svg("path", {
      class: ["tinted", look], style: this.#fleet.tints.get(vehicle.id),
      d: `M${places.filter(isOnMap).map(place => this.pointOf(place)).join("L")}`,
    });
    return stops.length > 0 && [path("way", [from, ...stops.map(visit => visit.place)]), path("homeward", [stops.at(-1).place, to])];
  }

  #scale(zoom) {
    const wide = this.degreesWide * KM_A_DEGREE, most = wide / 5 / zoom, power = 10 ** Math.floor(Math.log10(most));
    const length = [5, 2, 1].map(factor => factor * power).find(each => each <= most);
    const label = length < 1 ? `${figure(length * 1000)} m` : `${figure(length)} km`;
    return html("span", {class: "scale", style: {"--length": length / wide}}, label);
  }
}
