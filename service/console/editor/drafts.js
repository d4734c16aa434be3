// What the user has typed, kept in the browser by the address at which it was typed, such as "edit/school" or "jobs/ID".
// A school is too large for localStorage, so it is in IndexedDB, and read from a copy in memory.

import {toast} from "../shell/toasts.js";

const STORE = "drafts";
const SOLVED_KEPT_MS = 7 * 24 * 3600 * 1000;

const settled = request => new Promise((resolve, reject) => {
  request.addEventListener("success", () => resolve(request.result));
  request.addEventListener("error", () => reject(request.error));
});

const opening = indexedDB.open("arcwise", 1);
opening.addEventListener("upgradeneeded", () => opening.result.createObjectStore(STORE, {keyPath: "place"}));
const database = await settled(opening).catch(() => null);
const kept = new Map((database ? await settled(database.transaction(STORE).objectStore(STORE).getAll()) : []).map(each => [each.place, each]));

/** A draft is `{place, title, text, changedAt, isSolved}`. One that was solved is kept for a while, for the way back. */
export const drafts = {
  at: place => kept.get(place),
  newestFirst: () => [...kept.values()].sort((a, b) => b.changedAt - a.changedAt),
  unsolved: () => drafts.newestFirst().filter(draft => !draft.isSolved),
  save(draft) {
    kept.set(draft.place, {...draft, changedAt: Date.now()});
    store(shelf => shelf.put(kept.get(draft.place)));
  },
  discard(place) {
    if (kept.delete(place)) store(shelf => shelf.delete(place));
  },
};

/** Opens a text that has no address yet. */
export function startDraft(title, text) {
  const place = `edit/draft-${Date.now().toString(36)}`;
  drafts.save({place, title, text});
  location.hash = `#/${place}`;
}

function store(change) {
  const warn = () => toast("The browser cannot keep your changes, so they will not outlast a reload. Solve them, or save them as a file.", "bad");
  if (!database) return warn();
  const transaction = database.transaction(STORE, "readwrite");
  transaction.addEventListener("abort", warn);
  change(transaction.objectStore(STORE));
  transaction.commit(); // at once, as the page may be about to go
}

for (const {place, isSolved, changedAt} of drafts.newestFirst()) if (isSolved && Date.now() - changedAt > SOLVED_KEPT_MS) drafts.discard(place);
