// Shows the page that the address names.

import {apiKey, connection} from "./api.js";
import {fill} from "./dom.js";
import {acceptDrops} from "./editor/files.js";
import {homePage} from "./pages/home.js";
import {jobsPage} from "./pages/jobs.js";
import {draftPage, jobPage} from "./pages/workspace.js";
import {showCalls} from "./shell/calls.js";
import {reportOutage} from "./shell/connection.js";
import {askForKey} from "./shell/key.js";
import {offerThemes} from "./shell/theme.js";
import {dismissBadNews} from "./shell/toasts.js";

// A page is given a signal, which is aborted when the user leaves it, and then what its pattern captured.
const ROUTES = [
  [/^#\/jobs\/([0-9a-f]{32})$/, jobPage, "Answer"],
  [/^#\/jobs$/, jobsPage, "Jobs"],
  [/^#\/edit(?:\/([\w-]+))?$/, draftPage, "Editor"],
  [/^/, homePage, "Home"],
];

const main = document.getElementById("main");
let visit;

function show(event) {
  visit?.abort();
  dismissBadNews();
  if (event) for (const dialog of document.querySelectorAll("dialog")) dialog.close();
  visit = new AbortController();
  const [pattern, page, title] = ROUTES.find(([each]) => each.test(location.hash));
  document.title = `${title} · Arcwise`;
  for (const link of document.querySelectorAll(".masthead nav a")) {
    link.ariaCurrent = link.textContent === title ? "page" : null;
  }
  const element = page(visit.signal, ...location.hash.match(pattern).slice(1));
  if (element.isConnected) return;
  fill(main, element);
  scrollTo(0, 0);
  if (event) main.focus({preventScroll: true});
}

connection.addEventListener("lost", () => reportOutage(document.getElementById("outage")));
apiKey.ask = askForKey;
document.getElementById("set-key").addEventListener("click", async () => await askForKey() && show());
document.getElementById("show-calls").addEventListener("click", showCalls);
acceptDrops(document.getElementById("drop-cover"));
offerThemes(document.getElementById("dark-theme"));
addEventListener("hashchange", show);
show();
