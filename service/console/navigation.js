// Ways to get to a job's page.

import {api} from "./api.js";

export function openJob(id) {
  location.hash = `#/jobs/${id}`;
}

export async function solveAndOpen(request) {
  openJob((await api.submit(request)).id);
}
