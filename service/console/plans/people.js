// Each person's figures in a roster, against their targets.

import {fill, html} from "../dom.js";
import {scroller} from "../widgets.js";
import {amount, capitalised, ruleTitle, signed} from "../words.js";
import {subjectsOf} from "./whose.js";

const rounded = number => Math.round(number * 100) / 100;

/** It takes a result, or the check of a plan that was edited by hand. */
export function peopleView(request, {rows: allRows = [], violations: allViolations = [], targets = []}) {
  const byPerson = (items, personOf) => Map.groupBy(items, item => String(personOf(item)));
  const [rows, violations] = [byPerson(allRows, row => row.person), byPerson(allViolations, each => each.at?.person)];
  const [[, names] = [null, []]] = subjectsOf(request, allRows);
  const people = [...names].map(([id, name]) => ({id, name, rows: rows.get(id) ?? [], violations: violations.get(id) ?? []}));
  const columns = [
    {title: "Person", draw: person => person.name},
    figureColumn("Shifts", person => person.rows.length),
    figureColumn("Hours", person => rounded(person.rows.reduce((sum, row) => sum + row.hours, 0))),
    ...[...Map.groupBy(targets, each => `${capitalised(ruleTitle(each.rule))}: ${each.of}`)].map(targetColumn),
    {title: "Rules and wishes missed", rank: person => person.violations.length, draw: person => missed(person.violations)},
  ];
  const element = html("div", {class: "stack people"});
  const show = sorted => {
    const order = sorted.rank ? people.toSorted((a, b) => sorted.rank(b) - sorted.rank(a)) : people;
    const heading = (column, place) => html("th", {scope: "col", "aria-sort": column === sorted ? (column.rank ? "descending" : "ascending") : null},
      html("button", {id: `people-by-${place}`, onclick: () => show(column)}, column.title));
    return fill(element,
      !targets.length && html("p", {class: "muted small"}, "Add a “balance” or a “contract” rule to see each person against their target."),
      scroller("People", html("table", {class: "data"}, html("thead", html("tr", columns.map(heading))),
        html("tbody", order.map(person => html("tr", columns.map((column, place) => html(place ? "td" : "th", {scope: place ? null : "row"}, column.draw(person)))))))));
  };
  return show(columns[0]);
}

const figureColumn = (title, rank) => ({title, rank, draw: person => amount(rank(person))});

/** A bar goes left for less than the target, and right for more. */
function targetColumn([title, targets]) {
  const byPerson = new Map(targets.map(each => [String(each.person), {...each, miss: rounded(each.actual - each.target)}]));
  const widest = Math.max(1, ...[...byPerson.values()].map(each => Math.abs(each.miss)));
  const draw = ({id}) => {
    if (!byPerson.has(id)) return null;
    const {actual, target, miss, kind, tolerance} = byPerson.get(id);
    const isOutside = kind === "contract" && Math.abs(miss) > (tolerance ?? 0);
    return html("div", {class: ["target", isOutside && "outside"]},
      html("span", html("b", amount(rounded(actual))), html("span", {class: "muted"}, ` of ${amount(rounded(target))}`)), " ",
      html("span", {class: "target-bar", style: {"--miss": miss / widest}}), html("span", {class: "small"}, miss ? signed(miss) : "0"));
  };
  return {title, draw, rank: ({id}) => Math.abs(byPerson.get(id)?.miss ?? 0)};
}

function missed(violations) {
  const byRule = [...Map.groupBy(violations.filter(each => each.target === undefined), each => each.constraint)];
  return byRule.map(([name, cases]) => [html("span", {
    class: ["badge", cases.some(each => each.hard) ? "bad" : "warn"], title: cases.map(each => each.message).join("\n"),
  }, capitalised(ruleTitle(name)), cases.length > 1 && ` × ${cases.length}`), " "]);
}
