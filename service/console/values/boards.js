// Ways to draw a single list of positions. Each returns a function that draws it, or null if the values do not suit.

import {html, svg} from "../dom.js";
import {gridTable} from "./tables.js";

const MOST_SIDE = 40;

const upTo = count => [...Array(count).keys()];

/** The values counted from 0, if they are positions in a list as long as their own, counted from 0 or 1. */
function positionsOf({members}) {
  const values = members.map(member => member.value);
  const first = values.includes(values.length) ? 1 : 0;
  const fits = values.every(value => Number.isInteger(value) && value >= first && value < first + values.length);
  return fits ? {first, positions: values.map(value => value - first)} : {};
}

/** A piece in each row, in the column that its value gives. */
export function board(family, cell) {
  const {first, positions} = positionsOf(family);
  if (!positions || positions.length < 3 || positions.length > MOST_SIDE) return null;
  const piece = () => html("span", {class: "piece", role: "img", "aria-label": "here"});
  return () => gridTable(family.name, ["board", positions.length > 12 && "dense"], upTo(positions.length).map(column => column + first),
    family.members.map((member, row) => html("tr", html("th", {scope: "row"}, member.path[1]),
      upTo(positions.length).map(column => (column === positions[row] ? cell(member, piece()) : html("td"))))));
}

/** The values number the squares of a board row by row, and each is near the one before. */
export function walk(family, cell) {
  const {positions} = positionsOf(family);
  const side = Math.sqrt(positions?.length);
  if (!Number.isInteger(side) || side < 4 || side > MOST_SIDE || new Set(positions).size < positions.length) return null;
  const squares = positions.map(position => [position % side, Math.floor(position / side)]);
  if (!squares.slice(1).every((square, step) => square.every((along, axis) => Math.abs(along - squares[step][axis]) <= 2))) return null;
  const memberOn = new Map(positions.map((position, step) => [position, family.members[step]]));
  const stop = member => cell(member, html("span", {class: "stop"}, member.path[1]));
  return () => html("div", {class: "scroller"}, html("div", {class: "walk"},
    html("table", {class: ["value-grid board", side > 12 && "dense"], "aria-label": `${family.name}: the step at which each square is visited`},
      html("tbody", upTo(side).map(row => html("tr", upTo(side).map(column => stop(memberOn.get(row * side + column))))))),
    svg("svg", {viewBox: `-0.5 -0.5 ${side} ${side}`, "aria-hidden": true}, svg("polyline", {points: squares.join(" ")}))));
}
