// The public API. Paths are relative to the page, so the console works under any prefix.

import {parseJson} from "./json.js";

const KEY = "arcwise.key";
const MOST_CALLS_KEPT = 30;

/** The latest calls, newest first and each only once: `{method, url, body}`. */
export const calls = [];

/** A refusal, with the API's error document. A status of 0 means that there was no answer. */
export class ApiError extends Error {
  constructor(status, problem) {
    super(problem.detail ?? problem.title);
    this.status = status;
    this.errors = problem.errors ?? [];
  }
}

export const apiKey = {
  get: () => sessionStorage.getItem(KEY),
  set: key => (key ? sessionStorage.setItem(KEY, key) : sessionStorage.removeItem(KEY)),
  /** Called on a 401. It resolves to whether there is a new key to try. */
  ask: async () => false,
};

export const hasEnded = job => !["queued", "running"].includes(job.status);

/** Each call rejects with an ApiError. A `body` is an object, or JSON text that is sent as it is. */
export const api = {
  submit: (body, query) => json("POST", "v1/jobs", {body, query}),
  job: (id, query, signal) => json("GET", `v1/jobs/${id}`, {query, signal}),
  jobs: query => json("GET", "v1/jobs", {query}),
  requestText: async id => (await send("GET", `v1/jobs/${id}/request`)).text(),
  cancel: id => json("POST", `v1/jobs/${id}/cancel`, {query: {brief: true}}),
  remove: id => send("DELETE", `v1/jobs/${id}`),
  check: (id, body, signal) => json("POST", `v1/jobs/${id}/check`, {body, signal}),
  checkPlan: (body, signal) => json("POST", "v1/check", {body, signal}),
  expand: (template, body) => json("POST", `v1/templates/${encodeURIComponent(template)}/expand`, {body}),
  solvers: async () => (await json("GET", "v1/solvers")).solvers,
  exported: async (id, query) => (await send("GET", `v1/jobs/${id}/export`, {query})).blob(),
  events: (id, signal) => send("GET", `v1/jobs/${id}/events`, {query: {brief: true}, signal}),
};

export function urlOf(path, query = {}) {
  const url = new URL(path, document.baseURI);
  for (const [name, value] of Object.entries(query)) if (value != null) url.searchParams.set(name, value);
  return url.href;
}

async function json(method, path, options) {
  return parseJson(await (await send(method, path, options)).text());
}

async function send(method, path, {query, body, signal} = {}) {
  const key = apiKey.get();
  const headers = {...(key && {Authorization: `Bearer ${key}`}), ...(body && {"Content-Type": "application/json"})};
  const text = typeof body === "object" ? JSON.stringify(body) : body;
  const url = urlOf(path, query);
  record({method, url, body: text});
  const response = await fetch(url, {method, headers, body: text, signal}).catch(error => {
    throw signal?.aborted ? error : new ApiError(0, {detail: "The service does not answer. Is it still running?"});
  });
  if (response.ok) return response;
  const problem = await response.json().catch(() => ({detail: `The service answered with status ${response.status}.`}));
  const refusal = new ApiError(response.status, problem);
  if (response.status === 401 && (apiKey.get() !== key || await apiKey.ask(refusal))) {
    return send(method, path, {query, body, signal});
  }
  throw refusal;
}

function record(call) {
  const others = calls.filter(each => Object.keys(call).some(part => each[part] !== call[part]));
  calls.splice(0, Infinity, call, ...others.slice(0, MOST_CALLS_KEPT - 1));
}
