// Publishes a plan, and hands out the addresses at which calendar programs follow it.

import {api, urlOf} from "../api.js";
import {announce, fill, html} from "../dom.js";
import {copy} from "../shell/curl.js";
import {confirmed, offer, showDialog} from "../shell/dialog.js";
import {attempt, once} from "../shell/toasts.js";
import {moment} from "../words.js";
import {refusalWithRemedy} from "./remedy.js";
import {partName, subjectsOf, whoseField} from "./whose.js";

export function showPublishing({job, request, jobOnView, isEdited, onView, edit, open}) {
  const subjects = subjectsOf(request, job.result.rows);
  const whose = whoseField(subjects, onView);
  const [body, refusal] = [html("div", {class: "stack"}), html("div", {role: "alert"})];
  let calendar, published = isEdited ? null : job.id; // the job that the plan on view is

  const refresh = async () => {
    calendar = await api.calendarOf(job.id).catch(error => (error.status === 404 ? null : Promise.reject(error)));
    const hadFocus = body.contains(document.activeElement);
    fill(body, status(), calendar && subscriptions());
    if (hadFocus && !body.contains(document.activeElement)) body.querySelector("select, button").focus();
  };
  const report = refusalWithRemedy(refusal, edit);
  const button = (label, act, attributes) => html("button", {
    ...attributes,
    onclick: once(async () => {
      fill(refusal);
      await act();
      await refresh();
    }, report),
  }, label);

  async function publish() {
    published = (await jobOnView()).id;
    await api.publish(published);
    announce("Published.");
  }

  async function withdraw() {
    const consequence = "Every address stops working for good. If you publish again, people will need new ones.";
    if (await confirmed("Stop publishing?", consequence, "Keep it", "Stop publishing")) await api.unpublish(calendar.id);
  }

  function status() {
    if (calendar && calendar.job === published) return html("p", {class: "notice good"}, `This plan is published, since ${moment(calendar.published_at)}.`);
    return [
      html("p", calendar
        ? [html("a", {href: `#/jobs/${calendar.job}`}, "Another version"), ` has been published since ${moment(calendar.published_at)}. Publish this one, and every calendar follows.`]
        : "Each person gets an address to subscribe to in their calendar program. It shows the version that you last published, so it follows your re-plans."),
      html("div", {class: "toolbar"}, button("Publish this plan", publish, {class: "primary"})),
    ];
  }

  function subscriptions() {
    const row = ({id, only, url}) => {
      const title = Object.entries(only).map(([subject, its]) => partName(subject, new Map(subjects).get(subject)?.get(its) ?? its)).join(", ") || "Everything";
      const copyAddress = async ({target}) => {
        await copy(urlOf(url));
        target.textContent = "Copied";
      };
      return offer(title, html("code", urlOf(url)), html("div", {class: "toolbar"},
        html("button", {"aria-label": `Copy the address: ${title}`, onclick: copyAddress}, "Copy"),
        button("Revoke", () => api.revoke(calendar.id, id), {class: "quiet", "aria-label": `Revoke: ${title}`})));
    };
    const [[subject, names] = []] = subjects;
    const subscribeAll = async () => {
      for (const id of [...names.keys()].reverse()) await api.subscribe(calendar.id, {[subject]: id});
    };
    return [
      html("div", {class: "toolbar"}, html("label", "Whose calendar", whose),
        button("Make an address", () => api.subscribe(calendar.id, whose.value), {id: "subscribe"}),
        subject && button(`One for each ${subject}`, subscribeAll, {id: "subscribe-all"})),
      html("ul", {class: "calls subscriptions", "aria-label": "Addresses"}, calendar.subscriptions.toReversed().map(row)),
      html("div", {class: "toolbar"}, html("span", {class: "muted small spacer"}, "Whoever has an address can read that calendar, and nothing else."),
        button("Stop publishing", withdraw, {class: "quiet"})),
    ];
  }

  attempt(async () => {
    await refresh();
    await showDialog("Publish calendars", () => [body, refusal], "wide");
    if (isEdited && calendar && calendar.job === published && location.hash.endsWith(job.id)) open(published);
  });
}
