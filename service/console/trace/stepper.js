// Buttons and a slider that move through a trace.

import {html} from "../dom.js";
import {amount} from "../words.js";

const [SLOWEST_MS, FASTEST_MS, WHOLE_PLAY_MS] = [900, 120, 40_000];

/** The buttons pass over steps that `isIdle`; the slider reaches every one. */
export function stepper({first, last, noun, isIdle, show}) {
  let [at, timer] = [first, null];

  function goTo(position) {
    at = slider.value = Math.min(Math.max(position, first), last);
    counter.textContent = slider.ariaValueText = `${noun} ${amount(at)} of ${amount(last)}`;
    show(at);
  }

  function neighbour(direction) {
    let position = at + direction;
    while (position > first && position < last && isIdle(position)) position += direction;
    return position;
  }

  function stop() {
    clearInterval(timer);
    timer = null;
    playButton.textContent = "Play";
  }

  function play() {
    if (at === last) goTo(first);
    playButton.textContent = "Pause";
    timer = setInterval(() => {
      goTo(neighbour(1));
      if (at === last || !slider.isConnected) stop();
    }, Math.min(Math.max(WHOLE_PLAY_MS / last, FASTEST_MS), SLOWEST_MS));
  }

  const jump = target => () => {
    stop();
    goTo(target());
  };
  const playButton = html("button", {class: "primary trace-play", onclick: () => (timer ? stop() : play())}, "Play");
  const slider = html("input", {type: "range", min: first, max: last, "aria-label": noun, oninput: jump(() => slider.valueAsNumber)});
  const counter = html("span", {class: "muted small trace-counter"});
  goTo(first);
  return html("div", {class: "toolbar"}, playButton, html("button", {onclick: jump(() => neighbour(-1))}, "Back"),
    html("button", {onclick: jump(() => neighbour(1))}, "Next"), slider, counter);
}
