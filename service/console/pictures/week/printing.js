// Prints weeks, one to a page.

import {html} from "../../dom.js";
import {weekSheet} from "./grid.js";
import {overviewSheet} from "./overview.js";

/** The week on view. From the overview: that, and then everyone's week. */
export function printWeeks(plan, {by, id}) {
  const ids = id === null ? plan.school.chiefOwners(by) : [id];
  document.querySelector(".printout")?.remove();
  const pages = html("div", {class: "picture printout"},
    id === null && overviewSheet(plan, by), ids.map(each => weekSheet(plan, {by, id: each})));
  document.body.append(pages);
  addEventListener("afterprint", () => pages.remove(), {once: true});
  print();
}
