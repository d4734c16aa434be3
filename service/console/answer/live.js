// Paces the drawing of a running job. Its figures follow every event; its whole result is large, and fetched less often.

import {api, hasEnded, isPassing, pause} from "../api.js";
import {follow} from "./follow.js";
import {isSolved} from "./outcome.js";

const TICK_MS = 250;
const REDRAW_MS = 1500;

/**
 * Resolves to the whole job once it has ended. Until then it calls `onTick(briefJob, trouble)` and `onBetter(job)`.
 * It holds a whole job back while `isInUse()`, so that nothing is redrawn under the user's hand.
 */
export async function keepUp(first, signal, {onTick, onBetter, isInUse}) {
  let [brief, trouble, failure] = [first, null, null];
  const onNews = job => { [brief, trouble] = [job, null]; };
  const following = follow(first, signal, onNews, error => { trouble = error; }).catch(error => { failure = error; });
  let [drawn, nextFetch] = [null, 0];
  while (!failure) {
    if (!hasEnded(brief)) onTick(brief, trouble);
    const revision = revisionOf(brief);
    if (hasEnded(brief) || (revision && revision !== drawn && performance.now() > nextFetch)) {
      const job = await fetchWhole(brief.id, signal);
      while (isInUse()) await pause(TICK_MS);
      signal.throwIfAborted();
      if (job && hasEnded(job)) return job;
      if (job) onBetter(job);
      [drawn, nextFetch] = [job && revision, performance.now() + REDRAW_MS];
    }
    await Promise.race([pause(TICK_MS), following]);
    signal.throwIfAborted();
  }
  throw failure;
}

/** It changes with the best solution, and is null until there is one. */
function revisionOf({result}) {
  return isSolved(result) ? JSON.stringify([result.objective, result.levels, result.count]) : null;
}

/** Null, after a pause, if the service cannot answer just now. */
async function fetchWhole(id, signal) {
  try {
    return await api.job(id, {}, signal);
  } catch (error) {
    if (!isPassing(error)) throw error;
    await pause(REDRAW_MS);
    return null;
  }
}
