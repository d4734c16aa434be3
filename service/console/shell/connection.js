// Says so while the service does not answer, and no longer.

import {isPassing, pause, RETRY_MS, urlOf} from "../api.js";

/** Shows `banner` until the service answers again. */
export async function reportOutage(banner) {
  if (!banner.hidden) return;
  banner.hidden = false;
  do await pause(RETRY_MS);
  while (!await fetch(urlOf("healthz")).catch(() => null));
  banner.hidden = true;
}

/** Makes a call that changes nothing, again and again for as long as the service is away or too busy. */
export async function patiently(call, signal) {
  while (true) {
    try {
      return await call();
    } catch (error) {
      if (!isPassing(error)) throw error;
    }
    await pause(RETRY_MS);
    signal?.throwIfAborted();
  }
}
