// A request, as tables and forms or as JSON, with its faults marked in place. Its text is the one state of both views.

import {api} from "../api.js";
import {announce, fill, html} from "../dom.js";
import {listExamples} from "../examples.js";
import {Records} from "../forms/records.js";
import {placeName} from "../forms/wording.js";
import {isObject, parseJson} from "../json.js";
import {openJob} from "../navigation.js";
import {patiently} from "../shell/connection.js";
import {copyRequestAsCurl} from "../shell/curl.js";
import {confirmed} from "../shell/dialog.js";
import {saveFile} from "../shell/saving.js";
import {attempt, once, toast, toastRefusal} from "../shell/toasts.js";
import {bindingNames, capitalised, counted} from "../words.js";
import {drafts} from "./drafts.js";
import {Faults} from "./faults.js";
import {Frame} from "./frame.js";
import {placeOf} from "./places.js";
import {tidy, withMembers, withValue} from "./rewrite.js";
import {Settings} from "./settings.js";
import {mayReplan, replan, requestToSolve} from "./submitting.js";
import {Surface} from "./surface.js";

const PAUSE_MS = 200;
const REPEAT_MS = 1000; // the same text within this time is a slip of the finger
const MOST_UNDONE = 50;
const CRAMPED = /^.{400}|^\{.{100}/m;
const ONLY_IN_JSON = /^\/(constraints|define|objective|variables)/;
const VIEW = "arcwise.view";

export class Editor {
  #surface = new Surface(() => this.#changed());
  #records = new Records((steps, value) => this.#edit(steps, value));
  #settings = new Settings(members => this.#rewrite(text => withMembers(text, members)));
  #faults = new Faults();
  #frame;
  #list = html("ul", {id: "faults", class: "faults", "aria-label": "Faults"});
  #source = {}; // see `load`
  #isLoaded = true; // the text is laid out only once the editor opens
  #isOpen = false;
  #pristine; // the original, as it is laid out
  #request = null; // the text, if it is a JSON object
  #history = []; // the text before each change in the forms, with the steps of that change
  #sent = {};
  #templates;
  #pause;
  #listeners;

  /** `listeners` are `onSubmitted()`, `onClose()` and `onDiscarded()`. */
  constructor(listeners) {
    this.#listeners = listeners;
    const submitting = send => once(() => this.#submit(send), error => this.#refused(error));
    const solve = submitting(text => api.submit(requestToSolve(text, this.#source), {brief: true}));
    const withText = act => () => this.#isReadable() && act(requestToSolve(this.#surface.text, this.#source));
    this.#frame = new Frame({
      solve, replan: submitting(text => replan(text, this.#source)), close: listeners.onClose, discard: () => this.#discard(),
      forms: () => this.#switchTo("forms"), json: () => this.#switchTo("json"), undo: () => this.#undo(), tidy: () => this.#rewrite(tidy),
      save: withText(text => saveFile(new Blob([text]), this.#name(), "json")), curl: withText(copyRequestAsCurl),
    });
    const onkeydown = event => {
      if (event.key !== "Enter" || !(event.ctrlKey || event.metaKey)) return;
      event.preventDefault();
      solve(event);
    };
    this.element = html("section", {class: "card editor", "aria-label": "Editor", hidden: true, onkeydown},
      this.#frame.head, this.#surface.element, this.#records.element, this.#list,
      html("div", {class: "editor-foot"}, this.#settings.element, this.#frame.buttons));
  }

  /** Whether it shows tables and forms, which take the whole page. */
  get hasForms() {
    return this.element.classList.contains("with-forms");
  }

  get #schema() {
    const isUsable = this.#request && isObject(this.#request.data ?? {});
    return isUsable && this.#templates?.find(each => each.name === this.#request.template)?.schema;
  }

  /** Resolves once it can be used. */
  async setOpen(isOpen) {
    this.#isOpen = isOpen;
    if (isOpen && !this.#templates) await attempt(() => this.#fetchChoices());
    this.element.hidden = !this.#isOpen;
    if (this.#isOpen && !this.#isLoaded) this.#layOut();
  }

  /** `source` has the `place` under which changes are kept, and perhaps the `original` text and its `job`, `template` and `memory`. */
  load(source) {
    const {place, original} = this.#source;
    this.#source = source;
    const isKnown = this.#isLoaded && source.place === place && (drafts.at(place)?.text ?? source.original) === (drafts.at(place) ? this.#surface.text : original);
    if (isKnown) this.#drawFrame();
    else this.reload();
  }

  reload() {
    this.#isLoaded = false;
    if (!this.element.hidden) this.#layOut();
  }

  /** Marks the `errors` of an error document, and goes to the first. */
  showFaults(errors) {
    this.#review();
    this.#faults.report(errors);
    this.#review();
    this.#goToFirstFault();
  }

  reveal(pointer = "") {
    this.#review();
    this.#goTo({pointer, start: this.#faults.root ? placeOf(this.#surface.text, this.#faults.root, {pointer}).start : 0});
  }

  async #fetchChoices() {
    const [solvers, templates, examples] = await patiently(() => Promise.all([api.solvers(), api.templates(), listExamples()]));
    [this.#settings.solvers, this.#templates] = [solvers, templates];
    this.#frame.chooser.offer(templates, examples);
  }

  #layOut() {
    const draft = drafts.at(this.#source.place);
    const text = draft?.text ?? this.#source.original ?? "";
    [this.#isLoaded, this.#history, this.#faults] = [true, [], new Faults()];
    this.#faults.review(text);
    this.#surface.text = this.#faults.root && CRAMPED.test(text) && !draft?.isTyped ? tidy(text) : text;
    this.#pristine = draft ? undefined : this.#surface.text;
    this.#surface.field.setSelectionRange(0, 0);
    this.#surface.field.scrollTo(0, 0);
    this.element.classList.remove("with-forms");
    this.#review();
    this.#drawView(false);
  }

  async #submit(send) {
    if (!this.#isReadable()) return;
    const {text} = this.#surface, {place, job: earlier} = this.#source;
    if (text === this.#sent.text && place === this.#sent.place && performance.now() - this.#sent.at < REPEAT_MS) return;
    const job = await send(text);
    if (earlier) drafts.discard(place);
    else if (drafts.at(place)) drafts.save({...drafts.at(place), isSolved: true});
    if (place === this.#source.place) {
      [this.#source, this.#pristine] = [{place: `jobs/${job.id}`, original: text}, text];
      this.#sent = {text, place: this.#source.place, at: performance.now()};
      this.#faults.report([]);
      this.#changed(); // the user may have typed on
    }
    openJob(job.id);
    this.#listeners.onSubmitted();
  }

  #refused(error) {
    if ([400, 422].includes(error.status)) this.showFaults(error.errors);
    else toastRefusal(error);
  }

  #edit(steps, value) {
    const change = value === undefined || steps.join() === "data" ? null : steps.join("/"); // keystrokes in one place are undone together
    if (!change || change !== this.#history.at(-1)?.change) this.#history = [...this.#history.slice(-MOST_UNDONE), {text: this.#surface.text, change}];
    this.#surface.text = withValue(this.#surface.text, steps, value);
    this.#request = parseJson(this.#surface.text);
    this.#changed();
    return this.#request;
  }

  #undo() {
    if (!this.#history.length) return;
    this.#rewrite(() => this.#history.pop().text);
    this.#drawView(true, "forms");
  }

  #rewrite(change) {
    if (!this.#isReadable()) return;
    this.#surface.text = change(this.#surface.text);
    this.#changed();
    this.#review();
  }

  #changed() {
    const {text} = this.#surface, {place} = this.#source;
    if (text === this.#pristine) drafts.discard(place);
    else drafts.save({place, text, title: this.#name(), isTyped: true});
    clearTimeout(this.#pause);
    this.#pause = setTimeout(() => this.#review(), PAUSE_MS);
  }

  #name() {
    const name = this.#request?.name;
    return (typeof name === "string" && name.trim()) || (drafts.at(this.#source.place)?.title ?? "Untitled");
  }

  async #discard() {
    if (!await confirmed("Discard your changes?", `What you have changed in “${this.#name()}” will be gone for good.`, "Keep them", "Discard")) return;
    drafts.discard(this.#source.place);
    this.#listeners.onDiscarded();
  }

  #isReadable() {
    this.#review();
    if (!this.#surface.text.trim()) toast("There is no request yet. Write one, or open a file or an example.", "warn");
    if (!this.#faults.root) this.#goToFirstFault();
    return Boolean(this.#faults.root);
  }

  #goToFirstFault() {
    const {places} = this.#faults;
    if (!places.length) return;
    this.#goTo(places[0]);
    announce(`${counted(places.length, "fault")}. ${places[0].detail}`);
  }

  #goTo({pointer, start}) {
    if (this.hasForms && ONLY_IN_JSON.test(pointer)) this.#drawView(true, "json");
    if (this.hasForms) this.#records.reveal(pointer);
    else this.#surface.moveTo(start);
  }

  #switchTo(view) {
    localStorage.setItem(VIEW, view);
    this.#review();
    this.#drawView(true);
  }

  #drawView(isSame, view = localStorage.getItem(VIEW)) {
    const hasForms = Boolean(this.#schema) && view !== "json";
    [this.#surface.element.hidden, this.#records.element.hidden] = [hasForms, !hasForms];
    this.element.classList.toggle("with-forms", hasForms);
    if (hasForms) this.#records.show(this.#request, this.#schema, isSame);
    else this.#history = [];
    this.#drawFrame();
  }

  #review() {
    clearTimeout(this.#pause);
    const {text} = this.#surface;
    this.#faults.review(text);
    const request = this.#faults.root && parseJson(text);
    this.#request = isObject(request) ? request : null;
    const draft = drafts.at(this.#source.place);
    if (draft?.text === text && draft.title !== this.#name()) drafts.save({...draft, title: this.#name()});
    this.#settings.show(this.#request);
    this.#surface.mark(this.#faults.places);
    this.#drawFrame();
  }

  #drawFrame() {
    const {hasForms} = this, {places} = this.#faults;
    this.#frame.show({
      title: this.#name(), isDraft: Boolean(drafts.at(this.#source.place)), mayHaveForms: Boolean(this.#schema), hasForms,
      mayUndo: this.#history.length > 0, hasJob: Boolean(this.#source.job), mayReplan: mayReplan(this.#request, this.#source),
    });
    fill(this.#list, places.map((fault, index) => this.#faultRow(fault, index)));
    if (hasForms) this.#records.showFaults(places);
  }

  #faultRow(fault, index) {
    const {start, pointer, detail, at = {}} = fault;
    const [line, column] = this.#surface.lineAndColumn(start);
    const place = this.hasForms ? placeName(this.#request, pointer) : `Line ${line}, column ${column}`;
    const cause = detail.replace(/^Line \d+, column \d+: /, ""); // the API's own place, which is shown already
    const bindings = detail.includes(" (where ") ? "" : bindingNames(at);
    return html("li", html("button", {id: `fault-${index}`, onclick: () => this.#goTo(fault)},
      place && html("b", `${place}: `), place ? cause : capitalised(cause), bindings && ` (where ${bindings})`));
  }
}
