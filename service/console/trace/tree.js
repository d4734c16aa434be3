// The search tree, growing to the right as decisions are made.

import {html, svg} from "../dom.js";
import {keepInView, scroller} from "../widgets.js";
import {isDecision} from "./replay.js";
import {decisionOf} from "./sentences.js";

const [ROW, NODE_HEIGHT, GAP, LETTER, LONGEST_LABEL] = [28, 22, 14, 6.2, 26];

export function treePanel(steps) {
  const {nodes, currentAfter} = grow(steps);
  const width = 14 + LETTER * Math.max(0, ...nodes.map(node => node.label.length));
  const leftOf = node => (node.depth - 1) * (width + GAP) + GAP;
  const drawn = nodes.map(node => svg("g", {transform: `translate(${leftOf(node)} ${node.row * ROW + ROW / 2})`},
    svg("path", {d: node.row === (node.parent?.row ?? 0) ? `M${-GAP} 0H0` : `M${-GAP / 2} ${((node.parent?.row ?? 0) - node.row) * ROW}V0H0`}),
    svg("rect", {y: -NODE_HEIGHT / 2, width, height: NODE_HEIGHT, rx: 5}), svg("text", {x: width / 2, y: 4}, node.label)));
  const canvas = svg("svg", {role: "img", "aria-label": "The search tree"}, drawn);

  function show(done) {
    const path = new Set();
    for (let node = currentAfter[done]; node; node = node.parent) path.add(node);
    nodes.forEach((node, index) => {
      const fate = node.fateAt <= done ? node.fate : "";
      drawn[index].setAttribute("class", node.bornAt > done ? "unborn" : `${path.has(node) ? "open" : "closed"} ${fate}`);
    });
    const born = nodes.filter(node => node.bornAt <= done);
    canvas.setAttribute("width", Math.max(0, ...born.map(leftOf)) + width + 2);
    canvas.setAttribute("height", ((born.at(-1)?.row ?? 0) + 1) * ROW);
    keepInView(drawn[nodes.indexOf(currentAfter[done])]?.querySelector("rect"));
  }

  return {element: html("section", {class: "trace-tree"}, scroller("Search tree", canvas)), show};
}

/** The nodes in the order of their birth, and the node at which the search stands after each number of steps. */
function grow(steps) {
  const [nodes, currentAfter, path] = [[], [undefined], []];
  steps.forEach((step, index) => {
    const isRejected = step.step === "reject";
    path.length = Math.min(path.length, step.depth - (isDecision(step) ? 1 : 0));
    if (isDecision(step) || isRejected) {
      const [parent, last, label] = [path.at(-1), nodes.at(-1), decisionOf(step)];
      nodes.push({
        parent, depth: path.length + 1, bornAt: index + 1, row: last ? last.row + (last === parent ? 0 : 1) : 0,
        label: label.length > LONGEST_LABEL ? `…${label.slice(1 - LONGEST_LABEL)}` : label,
      });
      if (!isRejected) path.push(nodes.at(-1));
    }
    const current = isRejected ? nodes.at(-1) : path.at(-1);
    const fate = {reject: "dead", conflict: "dead", solution: "solved"}[step.step];
    if (fate && current && !current.fate) Object.assign(current, {fate, fateAt: index + 1});
    currentAfter.push(current);
  });
  return {nodes, currentAfter};
}
