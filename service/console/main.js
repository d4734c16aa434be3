// Shows the job that the address names.

import {api, hasEnded} from "./api.js";
import {fill, html} from "./dom.js";
import {parseJson} from "./json.js";
import {pictures} from "./pictures/index.js";

const memory = {};
const open = id => { location.hash = `#/jobs/${id}`; };

async function submit(request) {
  const job = await api.submit(request);
  open(job.id);
  return job;
}

async function show() {
  const id = location.hash.match(/^#\/jobs\/([0-9a-f]{32})$/)?.[1];
  const main = fill(document.getElementById("main"));
  if (!id) return fill(main, html("a", {href: "docs"}, "API reference"));
  const request = parseJson(await api.requestText(id));
  let job;
  do job = await api.job(id, {wait: 60}); while (!hasEnded(job));
  const context = {job, request, result: job.result, memory, submit, open, narrow() {}, onPoint() {}};
  const picture = job.result && pictures.find(each => each.fits(context));
  const drawn = picture ? picture.draw(context) : html("pre", JSON.stringify(job, null, 2));
  fill(main, html("div", {id: "answer", "data-job": id, "data-status": job.status}, html("section", {id: "picture", class: "card"}, drawn)));
}

addEventListener("hashchange", show);
show();
