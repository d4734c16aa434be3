// A family in which each member names the one that follows it, as `circuit` takes.

import {html, svg} from "../dom.js";
import {isObject} from "../json.js";
import {listed} from "../words.js";

const MOST_STOPS = 300;
const MOST_LABELLED = 40;
const [MAP_SIZE, MARGIN] = [420, 44];

/** A function that draws the stops in order, on a map too if the data gives them an `x` and a `y`; or null. */
export function round({members}, cell, request) {
  if (members.length > MOST_STOPS || !/\bcircuit\(/.test(JSON.stringify([request.constraints, request.define]))) return null;
  const byKey = new Map(members.map(member => [keyOf(member), member]));
  const skipped = members.filter(member => keyOf(member) === String(member.value));
  const stops = new Set();
  let stop = members.find(member => !skipped.includes(member));
  for (; stop && !stops.has(stop); stop = byKey.get(String(stop.value))) stops.add(stop);
  const order = [...stops];
  if (!stop || stop !== order[0] || order.length + skipped.length < members.length) return null;
  const places = placesOf([...byKey.keys()], request.data);
  return () => html("div", {class: "round"},
    places && map(order.map(keyOf), places),
    html("div", {class: "stack"},
      html("ol", {start: 0}, order.map(member => cell(member, keyOf(member), {tag: "li"})), html("li", {class: "muted"}, `back to ${keyOf(order[0])}`)),
      skipped.length > 0 && html("p", {class: "muted"}, `Left out: ${listed(skipped.map(keyOf))}.`)));
}

const keyOf = ({path}) => String(path[1]);

function placesOf(keys, data) {
  const records = Object.values(data ?? {}).filter(Array.isArray).flat()
    .filter(each => isObject(each) && typeof each.x === "number" && typeof each.y === "number");
  const byId = new Map(records.map(record => [String(record.id), record]));
  return keys.every(key => byId.has(key)) && new Map(keys.map(key => [key, byId.get(key)]));
}

function map(order, places) {
  const [xs, ys] = ["x", "y"].map(axis => [...places.values()].map(place => place[axis]));
  const [left, top] = [Math.min(...xs), Math.max(...ys)];
  const [width, height] = [Math.max(...xs) - left, top - Math.min(...ys)];
  const scale = MAP_SIZE / (Math.max(width, height) || 1);
  const pointOf = key => [(places.get(key).x - left) * scale, (top - places.get(key).y) * scale];
  const isLabelled = places.size <= MOST_LABELLED;
  const dot = key => svg("g", {class: [!order.includes(key) && "skipped"], transform: `translate(${pointOf(key)})`},
    svg("title", key), svg("circle", {r: isLabelled ? 10 : 3}),
    isLabelled && [order.includes(key) && svg("text", {class: "round-number", y: 3.5}, order.indexOf(key)), svg("text", {y: 24}, key)]);
  return svg("svg", {viewBox: [-MARGIN, -MARGIN, width * scale + 2 * MARGIN, height * scale + 2 * MARGIN].join(" "), role: "img", "aria-label": "A map of the round"},
    svg("polygon", {points: order.map(pointOf).join(" ")}), [...places.keys()].map(dot));
}
