// An emblem for each kind of plan.

import {svg} from "../dom.js";

const HUES = {a: 250, b: 155, c: 75, d: 20, e: 305};

// A letter is a block of that hue. In a schedule, a run of one letter is one block.
const PATTERNS = {
  timetable: {rows: ["abcad", "cdaeb", "eabbc", "b.dca", "dce.."], runs: /[^.]/g},
  roster: {
    rows: ["ccc..aaa.ee..c", ".aaee..cccc..a", "ee..cccaa..eee", "a.ccaa..eeaa..", "..e.eee..accc."], runs: /[^.]/g,
  },
  schedule: {
    rows: ["aaaabbbbbccc.dddd.......", "dd..aaaaa.bbbb.cccceee..", "eeeeedddd.aaa..bbbbb.ccc", "..ccccc.eeeeee.aaaaa.bb."],
    runs: /([^.])\1*/g,
  },
};

// Each tour leaves the depot, and comes back.
const DEPOT = [245, 44];
const TOURS = {
  a: [[190, 14], [110, 8], [30, 18], [8, 52], [120, 44]],
  b: [[200, 62], [90, 80], [210, 82], [290, 76]],
  d: [[280, 10], [370, 8], [470, 20], [380, 34]],
  c: [[350, 52], [484, 54], [440, 80], [350, 78]],
};
const [WIDTH, HEIGHT] = [495, 90];

export function sketch(template) {
  return svg("svg", {class: "sketch", viewBox: `0 0 ${WIDTH - 3} ${HEIGHT - 3}`, preserveAspectRatio: "none", "aria-hidden": true},
    template in PATTERNS ? blocks(PATTERNS[template]) : tours());
}

function tours() {
  return Object.entries(TOURS).map(([hue, stops]) => svg("g", {style: {"--hue": HUES[hue]}},
    svg("path", {d: `M${[DEPOT, ...stops].join("L")}Z`}), [DEPOT, ...stops].map(([cx, cy]) => svg("circle", {cx, cy, r: 6}))));
}

function blocks({rows, runs}) {
  const [width, height] = [WIDTH / rows[0].length, HEIGHT / rows.length];
  return rows.map((row, y) => [...row.matchAll(runs)].map(run => svg("rect", {
    x: run.index * width, y: y * height, width: run[0].length * width - 3, height: height - 3, rx: 3,
    style: {"--hue": HUES[run[0][0]]},
  })));
}
