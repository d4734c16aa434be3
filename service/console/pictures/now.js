// The field that says from when a re-plan may change things.

import {html} from "../dom.js";
import {select} from "../widgets.js";

/**
 * A view's `clock` has the `type` of its times, "datetime-local" or "number", or else `options` to choose from.
 * `write(now)` gives the field's value, if a request may say it otherwise.
 * `present()` gives the time of day, if the plan is under way.
 */
export function nowField({type, options, write = String}, now, choose) {
  const attributes = {
    id: "plan-now", "aria-label": "Re-plan from", title: "What begins before this stays as it is. Empty: everything may change.",
    onchange: ({target: {value}}) => choose(value === "" ? null : type === "number" ? Number(value) : value),
  };
  const isOffered = now === null || options?.some(([value]) => value === now);
  const field = options ? select(attributes, [["", "the start"], ...(isOffered ? [] : [[now, now]]), ...options], now ?? "")
    : html("input", {...attributes, type, value: now === null ? "" : write(now), placeholder: "the start", min: type === "number" ? 0 : null});
  return html("label", "from", field);
}

/** Until the user chooses, a re-plan leaves alone what has happened, and what the request has fixed already. */
export function defaultNow({present, write}, given = null) {
  const time = present?.();
  return time && (given === null || write(given) < time) ? time : given;
}
