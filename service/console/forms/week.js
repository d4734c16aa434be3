// A timetable's times, picked on a grid of the week. By keyboard they are typed in the field above it.

import {html} from "../dom.js";

export const TIME_KEYS = ["unavailable", "closed", "times"];

/** Draws the times that `words` name. Words that are not times, such as a window's id, are kept as they are. */
export function weekPicker({days, periods}, words, change) {
  const numbers = Array.from({length: periods}, (_, index) => index + 1);
  const meanings = new Map([
    ...days.map(day => [day, numbers.map(period => `${day}:${period}`)]),
    ...numbers.map(period => [`*:${period}`, days.map(day => `${day}:${period}`)]),
    ...days.flatMap(day => numbers.map(period => [`${day}:${period}`, [`${day}:${period}`]])),
  ]);
  const chosen = new Set(words.flatMap(word => meanings.get(String(word)) ?? []));
  const isChosen = word => meanings.get(word).every(time => chosen.has(time));
  const toggle = word => {
    const wasChosen = isChosen(word);
    for (const time of meanings.get(word)) chosen[wasChosen ? "delete" : "add"](time);
    const times = days.flatMap(day => (isChosen(day) ? [day] : meanings.get(day).filter(time => chosen.has(time))));
    change([...words.filter(each => !meanings.has(String(each))), ...times]);
  };
  const button = (word, text) => html("button", {
    type: "button", tabindex: -1, "aria-label": word, "aria-pressed": isChosen(word), onclick: () => toggle(word),
  }, text);
  return html("div", {class: "scroller"}, html("table", {class: "week-picker"},
    html("tr", html("td"), numbers.map(period => html("th", button(`*:${period}`, period)))),
    days.map(day => html("tr", html("th", button(day, day)), meanings.get(day).map(time => html("td", button(time)))))));
}
