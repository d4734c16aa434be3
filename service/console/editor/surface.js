// A plain textarea whose own text is invisible, over a coloured copy of just the lines in view.

import {fill, html} from "../dom.js";

const LINE_HEIGHT = 20; // as in editor.css
const LONGEST_COLOURED = 2000;
const TOKEN = /("(?:[^"\\]|\\.)*")(\s*:)?|-?\d[\d.eE+-]*|true|false|null/g;

export class Surface {
  #lineStarts = [0];
  #text = "";
  #marks = [];
  #numbers = html("div", {class: "code-numbers"});
  #lines = html("div", {class: "code-lines"});

  constructor(onInput) {
    this.field = html("textarea", {
      id: "request", "aria-label": "The request, as JSON", "aria-describedby": "faults", wrap: "off", spellcheck: "false",
      autocapitalize: "off", autocomplete: "off",
      onscroll: () => this.#paint(),
      oninput: () => {
        this.#takeText();
        onInput();
      },
    });
    this.element = html("div", {class: "code"},
      html("div", {class: "code-gutter", "aria-hidden": true}, this.#numbers),
      html("div", {class: "code-sheet"}, html("div", {"aria-hidden": true}, this.#lines), this.field));
    new ResizeObserver(() => this.#paint()).observe(this.field);
  }

  get text() {
    return this.#text;
  }

  set text(text) {
    this.field.value = text;
    this.#takeText();
  }

  /** Each mark is `{start, end}`. They last until the text changes. */
  mark(marks) {
    this.#marks = marks;
    this.field.ariaInvalid = marks.length > 0;
    this.#paint();
  }

  /** Both count from 1. */
  lineAndColumn(offset) {
    const index = this.#lineStarts.findLastIndex(start => start <= offset);
    return [index + 1, [...this.#text.slice(this.#lineStarts[index], offset)].length + 1];
  }

  moveTo(offset) {
    const {field} = this;
    const [line, column] = this.lineAndColumn(offset);
    field.setSelectionRange(offset, offset);
    field.focus({preventScroll: true});
    const letterWidth = 0.6 * parseFloat(getComputedStyle(field).fontSize);
    const left = column * letterWidth;
    field.scrollTo(left < 0.8 * field.clientWidth ? 0 : left - field.clientWidth / 2, line * LINE_HEIGHT - field.clientHeight / 2);
    field.scrollIntoView({block: "nearest"});
    this.#paint();
  }

  #takeText() {
    this.#text = this.field.value;
    this.#lineStarts = [0];
    for (let end = this.#text.indexOf("\n"); end >= 0; end = this.#text.indexOf("\n", end + 1)) this.#lineStarts.push(end + 1);
    this.#marks = [];
    this.#paint();
  }

  #paint() {
    const {scrollTop, scrollLeft, clientHeight} = this.field;
    const first = Math.max(Math.floor(scrollTop / LINE_HEIGHT) - 1, 0);
    const starts = this.#lineStarts.slice(first, first + Math.ceil(clientHeight / LINE_HEIGHT) + 3);
    const lines = starts.map((start, index) => {
      const end = (this.#lineStarts[first + index + 1] ?? this.#text.length + 1) - 1;
      const marks = this.#marks.filter(mark => mark.start <= end && mark.end > start)
        .map(mark => ({start: Math.max(mark.start - start, 0), end: Math.min(mark.end, end) - start}));
      return {text: this.#text.slice(start, end), marks};
    });
    fill(this.#numbers, lines.map(({marks}, index) => html("div", {class: [marks.length && "faulty"]}, first + index + 1)));
    fill(this.#lines, lines.map(line => html("div", pieces(line))));
    const top = first * LINE_HEIGHT - scrollTop;
    this.#numbers.style.translate = `0 ${top}px`;
    this.#lines.style.translate = `${-scrollLeft}px ${top}px`;
  }
}

/** Cuts a line wherever a token or a mark begins or ends. */
function pieces({text, marks}) {
  const tokens = text.length > LONGEST_COLOURED ? [] : [...text.matchAll(TOKEN)].map(match => ({
    start: match.index,
    end: match.index + (match[1] ?? match[0]).length,
    kind: match[2] ? "code-key" : match[1] ? "code-string" : "code-literal",
  }));
  const cuts = [...new Set([0, text.length, ...[...tokens, ...marks].flatMap(each => [each.start, each.end])])].sort((a, b) => a - b);
  return cuts.slice(0, -1).map((start, index) => {
    const covers = each => each.start <= start && start < each.end;
    return html(marks.some(covers) ? "mark" : "span", {class: tokens.find(covers)?.kind}, text.slice(start, cuts[index + 1]));
  });
}
