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

export function sketch(template) {
  const {rows, runs} = PATTERNS[template];
  const [width, height] = [300 / rows[0].length, 110 / rows.length];
  return svg("svg", {class: "sketch", viewBox: "0 0 297 107", "aria-hidden": true},
    rows.map((row, y) => [...row.matchAll(runs)].map(run => svg("rect", {
      x: run.index * width, y: y * height, width: run[0].length * width - 3, height: height - 3, rx: 3,
      style: {"--hue": HUES[run[0][0]]},
    }))));
}
