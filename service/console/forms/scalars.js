// Fields for a text, a number or a choice, and for lists of them. See controls.js for `field`.

import {fill, html} from "../dom.js";
import {parseJson} from "../json.js";
import {select} from "../widgets.js";
import {durationInWords, isoDuration} from "./durations.js";
import {isNullable} from "./shapes.js";
import {LOCAL_TIME, summary} from "./wording.js";

const NUMBER = /^-?(\d+\.?\d*|\.\d+)(e[+-]?\d{1,2})?$/i;

/** What cannot be read as the schema wants is kept as it was typed, and the service then says what is wrong with it. */
function read(text, {takesText, takesNumbers, takesFractions, choices, format}) {
  const word = text.trim();
  if (!word) return undefined;
  const choice = choices.find(each => String(each) === word);
  if (choice !== undefined) return choice;
  if (!takesNumbers || !NUMBER.test(word)) return format === "duration" ? isoDuration(word) : word;
  const number = /^-?[1-9]\d*$/.test(word) ? parseJson(word) : Number(word);
  const isId = takesText && (String(number) !== word || (word.includes(".") && !takesFractions)); // such as 007, or room 1.2
  return isId ? word : number;
}

export function scalarField(field, {scalar}) {
  const {value, set, label, hint} = field;
  if (!scalar.takesText && !scalar.takesNumbers) {
    const choices = [...new Set([...scalar.choices, ...(value == null ? [] : [value])])];
    return select({"aria-label": label, onchange: ({target}) => set(choices[target.selectedIndex - 1])},
      [["", ""], ...choices.map(each => [String(each), summary(each, () => null)])], String(value ?? ""));
  }
  const isMoment = value == null ? !scalar.takesNumbers || field.vocabulary().hasOrigin : LOCAL_TIME.test(value); // not one with an offset
  if (["date", "date-time"].includes(scalar.format) && isMoment) return momentField(field, scalar.format);
  const input = html("input", {
    "aria-label": label, value: (scalar.format === "duration" ? durationInWords(value) : value) ?? "", placeholder: hint,
    class: [!scalar.takesText && "number"],
    autocomplete: "off", oninput: () => set(read(input.value, scalar)),
  });
  return offering(input, field, scalar);
}

/** The browser's own pickers. The time may be left empty. */
function momentField({value, set, label}, format) {
  const oninput = ({target}) => {
    target.classList.remove("empty");
    set(date.value ? [date.value, time.value].filter(Boolean).join("T") : undefined);
  };
  const [day, hour = ""] = (value ?? "").split("T");
  const date = html("input", {type: "date", "aria-label": label, value: day, class: [!day && "empty"], max: "9999-12-31", oninput});
  const time = html("input", {type: "time", "aria-label": `${label}, time`, value: hour, class: [!hour && "empty"], oninput});
  return html("span", {class: "moment"}, date, format === "date-time" && time);
}

/** The words on offer are gathered only when they may be needed. */
function offering(input, field, {takesText, choices}) {
  input.addEventListener("focus", () => {
    const quoted = [...(field.schema?.description ?? "").matchAll(/"([a-z]+)"/g)].map(([, word]) => word);
    const words = new Map([...[...choices, ...takesText ? quoted : []].map(each => [each]), ...takesText ? field.offers() : []]);
    fill(document.getElementById("offers"), [...words].map(([value, label]) => html("option", {value, label})));
    input.setAttribute("list", "offers");
  });
  input.addEventListener("blur", () => input.removeAttribute("list"));
  return input;
}

export function pairField(field, {scalar}) {
  const pair = [field.value?.[0], field.value?.[1]];
  const end = (word, index) => scalarField({
    ...field, label: `${field.label}, ${word}`, value: pair[index],
    set(value) {
      pair[index] = value;
      field.set(pair.some(each => each !== undefined) ? pair.map(each => each ?? null) : undefined);
    },
  }, {scalar});
  return html("div", {class: "pair"}, end("from", 0), html("span", {class: "muted"}, "to"), end("to", 1));
}

/** One value stands alone where it may, as `"length": 2` and `"people": "all"` do. */
function packed(values, {alone}) {
  const [only] = values;
  const mayStandAlone = alone && (alone.choices.includes(only) || (typeof only === "number" ? alone.takesNumbers : alone.takesText));
  return values.length > 1 || (values.length && !mayStandAlone) ? values : only;
}

/** On one line, so that a row of a spreadsheet can be pasted. */
export function numbersField({value, set, label}, shape) {
  const oninput = ({target}) => set(packed(target.value.split(/[\s,;]+/).filter(Boolean).map(word => read(word, shape.scalar)), shape));
  return html("input", {"aria-label": label, class: "numbers", value: [value ?? []].flat().join(", "), autocomplete: "off", oninput});
}

/** Each word is a chip. `beside(words, change)` may draw another way to change them. */
export function wordsField(field, shape, beside) {
  let {value} = field;
  const words = () => [value ?? []].flat();
  const [chips, other] = [html("span", {class: "chips"}), html("div")];
  const change = changed => {
    value = changed;
    field.set(changed);
    draw();
  };
  const keep = list => change(packed(list, shape));
  const add = () => {
    const isOffered = field.offers().some(([word]) => word === input.value.trim());
    const added = (isOffered ? [input.value] : input.value.split(/[,;\t]/)).map(text => read(text, shape.scalar));
    input.value = "";
    if (added.some(each => each !== undefined)) keep([...words(), ...added.filter(each => each !== undefined)]);
  };
  const onkeydown = ({key}) => {
    if (key === "Enter") add();
    if (key === "Backspace" && !input.value && value != null) keep(words().slice(0, -1));
  };
  const oninput = ({inputType}) => (inputType ?? "insertReplacementText") === "insertReplacementText" && add(); // one of the offers
  const input = html("input", {"aria-label": field.label, placeholder: "Add…", autocomplete: "off", onchange: add, onkeydown, oninput});
  const chip = (text, remove) => html("span", {class: "chip"}, text,
    html("button", {type: "button", "aria-label": `Remove ${text}`, onclick: () => { remove(); input.focus(); }}, "×"));
  function draw() {
    const mayBeNone = value == null && isNullable(field.schema) && field.schema.description?.includes("[]");
    fill(chips, words().map((word, index) => chip(summary(word, field.nameOf, field.key), () => keep(words().toSpliced(index, 1)))),
      value?.length === 0 && chip("None", () => change(undefined)),
      mayBeNone && html("button", {type: "button", class: "quiet", onclick: () => change([])}, "None"));
    fill(other, beside?.(words(), keep));
  }
  draw();
  const offers = {takesText: true, choices: [...shape.scalar.choices, ...shape.alone?.choices ?? []]};
  return html("div", {class: "words"}, html("div", {class: "chip-box"}, chips, offering(input, field, offers)), beside && other);
}
