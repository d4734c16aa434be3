// Where a result's violations and its conflict belong on a picture, and what they say.

import {html} from "../dom.js";
import {instanceName} from "../words.js";
import {indexBy} from "./records.js";
import {figure} from "./wording.js";

/** The worst first. */
const KINDS = {
  conflict: {sign: "✕", name: "Part of the conflict"},
  broken: {sign: "!", name: "Breaks a rule"},
  costly: {sign: "•", name: "Has a cost"},
};
const MOST_LISTED = 6;

/** Names one part of a picture, as its `data-part`. */
export const part = (...keys) => JSON.stringify(keys.map(String));

export function wordsOf(instance) {
  return instance.message ?? instanceName({...instance, constraint: instance.constraint ?? instance.pointer});
}

export class Marks {
  #byPart;

  /**
   * `verdict` is a result or a check's answer. `partsOf` is given each binding of an instance, such as
   * `{teacher: "t1", lesson: "ma"}`, and `keyNames` says what the keys of each variable stand for.
   */
  constructor(verdict, keyNames, partsOf) {
    this.partsOf = instance => [...new Set(bindingsOf(instance, keyNames).flatMap(each => partsOf(each, instance)))];
    const finding = (instance, kind) => ({kind, instance, parts: this.partsOf(instance)});
    const violations = (verdict.violations ?? []).filter(each => each.pointer !== "/change_cost");
    this.findings = [
      ...(verdict.conflict ?? []).map(each => finding(each, "conflict")),
      ...violations.filter(each => each.hard).map(each => finding(each, "broken")),
      ...violations.filter(each => !each.hard).map(each => finding(each, "costly")),
    ];
    this.#byPart = indexBy(this.findings, each => each.parts);
  }

  on(name) {
    return this.#byPart.get(name) ?? [];
  }

  /** An element for a part: marked by class and by sign, and with its findings after `words` in its label. */
  element(tag, name, words, attributes, ...children) {
    const findings = this.on(name), kind = findings[0]?.kind;
    const label = findings.length ? [words, ...findings.slice(0, MOST_LISTED).map(sentenceOf)].join("\n") : words;
    const marked = {"data-part": name, title: label, "aria-label": label, ...attributes};
    return html(tag, {...marked, class: [attributes.class, kind].flat()}, children, kind && sign(kind));
  }

  /** The signs that are in use, explained. */
  key() {
    const kinds = new Set(this.findings.filter(each => each.parts.length).map(each => each.kind));
    return [...kinds].map(kind => html("li", {class: `key-${kind}`}, sign(kind), KINDS[kind].name));
  }
}

/** The marks of a part that was pinned by hand or has moved, and their key. */
export const flagsOf = ({isPinned, hasMoved}) => [isPinned && "pinned", hasMoved && "moved"];

export function flagKey(picture) {
  return [
    picture.querySelector(".pinned") && html("li", html("span", {class: "sample like-pinned"}), "Pinned"),
    picture.querySelector(".moved") && html("li", html("span", {class: "sample like-moved"}), "Moved"),
  ];
}

export function findingList(findings, most = MOST_LISTED) {
  const more = findings.length - most;
  return findings.length > 0 && html("ul", {class: "remarks"},
    findings.slice(0, most).map(each => html("li", sign(each.kind), sentenceOf(each))),
    more > 0 && html("li", {class: "muted"}, `and ${figure(more)} more`));
}

/** Draws the eye to some parts, and gives the first the focus. */
export function pointAt(picture, names) {
  const wanted = new Set(names);
  const found = [...picture.querySelectorAll("[data-part]")].filter(each =>
    each.classList.toggle("pointed", wanted.has(each.dataset.part)));
  found[0]?.focus({preventScroll: true});
  (found[0] ?? picture).scrollIntoView({block: "center", inline: "center"});
}

const sign = kind => html("span", {class: ["sign", `sign-${kind}`], "aria-hidden": true}, KINDS[kind].sign);

function sentenceOf({kind, instance}) {
  return wordsOf(instance) + (kind === "costly" && instance.cost != null ? ` (costs ${figure(instance.cost)})` : "");
}

function bindingsOf({pointer, at, items}, keyNames) {
  const named = ([family, ...keys]) => Object.fromEntries(
    (Object.hasOwn(keyNames, family) ? keyNames[family] : []).map((name, place) => [name, keys[place]]));
  if (pointer.startsWith("/pin/")) {
    return [named(pointer.split("/").slice(2).map(key => key.replaceAll("~1", "/").replaceAll("~0", "~")))];
  }
  return (items?.length ? items : [{}]).map(item => {
    const binding = {...at, ...item};
    return Array.isArray(binding.variable) ? {...binding, ...named(binding.variable)} : binding;
  });
}
