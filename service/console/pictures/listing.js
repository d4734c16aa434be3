// A plan as a list, for print.

import {html} from "../dom.js";
import {dataTable} from "../widgets.js";
import {inPages} from "./printing.js";

const ROWS_A_PAGE = 28;

/** Pages of a table. A column that is empty throughout is left out. */
export function listPages(title, headings, rows) {
  const isUsed = (_, column) => rows.some(cells => cells[column]);
  return inPages(rows, ROWS_A_PAGE).map(page => ({
    title,
    content: page.length
      ? dataTable(headings.filter(isUsed), page.map(cells => html("tr", cells.filter(isUsed).map(cell => html("td", cell || "")))))
      : html("p", "Nothing is planned."),
  }));
}
