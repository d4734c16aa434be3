// Makes many elements one stop for the Tab key, with the arrow keys to go among them.

const DIRECTIONS = {ArrowLeft: ["x", -1], ArrowRight: ["x", 1], ArrowUp: ["y", -1], ArrowDown: ["y", 1]};
const SIDEWAYS_COST = 20;

/** The elements that match must have a tabindex of -1. Returns the container. */
export function withArrowKeys(container, selector) {
  let stop = container.querySelector(`${selector}.selected`) ?? container.querySelector(selector);
  if (stop) stop.tabIndex = 0;
  container.addEventListener("focusin", ({target}) => {
    if (!target.matches(selector)) return;
    if (stop) stop.tabIndex = -1;
    (stop = target).tabIndex = 0;
  });
  container.addEventListener("keydown", event => {
    if (!Object.hasOwn(DIRECTIONS, event.key) || event.altKey || !event.target.matches(selector)) return;
    event.preventDefault();
    nearest(event.target, container.querySelectorAll(selector), ...DIRECTIONS[event.key])?.focus();
  });
  return container;
}

function nearest(origin, candidates, axis, sign) {
  const from = origin.getBoundingClientRect();
  const [end, across, far] = axis === "x" ? ["right", "y", "bottom"] : ["bottom", "x", "right"];
  let best, least = Infinity;
  for (const candidate of candidates) {
    const to = candidate.getBoundingClientRect();
    const ahead = sign > 0 ? to[axis] - from[end] : from[axis] - to[end];
    const apart = Math.max(0, to[across] - from[far] + 2, from[across] - to[far] + 2);
    const distance = ahead + SIDEWAYS_COST * apart + Math.abs(to[across] - from[across]) / 100;
    if (candidate !== origin && ahead > -1 && distance < least) [best, least] = [candidate, distance];
  }
  return best;
}
