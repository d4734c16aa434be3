// Fields for the solver, its settings and the time limit. The request's text is their only state.

import {fill, html} from "../dom.js";
import {isObject} from "../json.js";
import {select} from "../widgets.js";
import {capitalised} from "../words.js";

export class Settings {
  element = html("fieldset", {class: "settings", "aria-label": "How to solve"});
  solvers = [];
  #more = html("details");
  #request;
  #change;

  /** `change(members)` writes keys into the request. */
  constructor(change) {
    this.#change = change;
  }

  /** `request` is null while the text is not a JSON object. */
  show(request) {
    this.element.disabled = !request;
    if (!request) return;
    const wasSolver = this.#request && this.#choice().name;
    this.#request = request;
    const {name, settings} = this.#choice();
    if (name === wasSolver && this.element.contains(document.activeElement)) return; // the change came from here
    const solver = this.solvers.find(each => each.name === name);
    const names = new Set([...this.solvers.map(each => each.name), name]);
    const setSolver = ({target}) => this.#change({solver: target.value});
    const setTimeLimit = value => this.#change({time_limit: value});
    fill(this.element,
      html("label", {class: "field", title: solver?.summary}, "Solver",
        select({id: "solver", onchange: setSolver}, [...names].map(each => [each, each]), name)),
      html("label", {class: "field"}, "Time limit (s)",
        numberField({id: "time-limit", min: 0, placeholder: "default"}, request.time_limit, setTimeLimit)),
      solver?.settings.length > 0 && this.#more);
    fill(this.#more, html("summary", `Settings of ${name}`), html("div", solver?.settings.map(setting => (
      html("label", {class: "field", title: setting.description}, capitalised(setting.name.replaceAll("_", " ")),
        settingField(setting, settings[setting.name], value => this.#set(setting.name, value)))))));
  }

  #choice() {
    const {solver} = this.#request;
    const {name = "auto", ...settings} = isObject(solver) ? solver : {name: solver};
    return {name: String(name).trim().toLowerCase().replace(/[\s-]+/g, "_"), settings};
  }

  #set(key, value) {
    const {name, settings} = this.#choice();
    const kept = Object.entries({...settings, [key]: value}).filter(([, each]) => each !== undefined);
    this.#change({solver: kept.length ? {name, ...Object.fromEntries(kept)} : name});
  }
}

function settingField(setting, value, set) {
  const id = `setting-${setting.name}`;
  const choices = setting.type === "boolean" ? [...setting.choices, false, true] : setting.choices;
  if (!choices.length) {
    return numberField({id, min: setting.minimum, max: setting.maximum, placeholder: setting.default ?? "default"}, value, set);
  }
  const chosen = value ?? setting.default;
  const options = [...new Set([setting.default, ...choices, chosen])].map(each => [JSON.stringify(each), String(each ?? "default")]);
  const onchange = ({target}) => set(target.selectedIndex ? JSON.parse(target.value) : undefined);
  return select({id, onchange}, options, JSON.stringify(chosen));
}

/** It writes as the user types, so that solving by keyboard from within the field takes the new value. */
function numberField(attributes, value, set) {
  const oninput = ({target}) => set(target.value === "" ? undefined : target.valueAsNumber);
  return html("input", {type: "number", step: "any", ...attributes, value: typeof value === "number" ? value : "", oninput});
}
