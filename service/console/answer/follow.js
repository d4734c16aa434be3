// Follows a job's events. They are read with fetch, which unlike EventSource can send the key in a header.

import {api, hasEnded, isPassing, pause, RETRY_MS} from "../api.js";
import {parseJson} from "../json.js";

/** Calls `onNews(briefJob)` at each change until the job ends, and `onTrouble(error)` when it will have to try again. */
export async function follow(job, signal, onNews, onTrouble) {
  while (true) {
    try {
      for await (const {event, data} of messages(await api.events(job.id, signal))) {
        if (event === "status") onNews(job = parseJson(data));
        if (event === "progress") onNews(job = {...job, result: parseJson(data)});
      }
    } catch (error) {
      if (!isPassing(error)) throw error;
      onTrouble(error);
      // The service may have room for a question, though none for a stream.
      const polled = await api.job(job.id, {brief: true}, signal).catch(() => null);
      if (polled) onNews(job = polled);
    }
    if (hasEnded(job)) return;
    await pause(RETRY_MS);
    signal.throwIfAborted();
  }
}

async function* messages(response) {
  const reader = response.body.pipeThrough(new TextDecoderStream()).getReader();
  let unread = "";
  while (true) {
    const {value, done} = await reader.read().catch(() => ({done: true})); // a broken stream is opened again
    if (done) return;
    const blocks = (unread + value).split("\n\n");
    unread = blocks.pop();
    for (const block of blocks) yield Object.fromEntries(block.split("\n").map(line => line.split(/: (.*)/s, 2)));
  }
}
