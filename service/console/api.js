// The public API. Paths are relative to the page, so the console works under any prefix.

import {parseJson} from "./json.js";
import {capitalised} from "./words.js";

const KEY = "arcwise.key";
const MOST_CALLS_KEPT = 30;
export const RETRY_MS = 2000;

/** The latest calls, newest first and each only once: `{method, url, body}`, or with a `file`'s name for the body. */
export const calls = [];

/** A refusal, with the API's error document. A status of 0 means that there was no answer. */
export class ApiError extends Error {
  constructor(status, problem) {
    super(reasonOf(problem));
    this.status = status;
    this.errors = problem.errors ?? [];
  }
}

/** An error document in words, without the pointer with which its `detail` begins. */
export function reasonOf({errors = [], detail, title}) {
  return capitalised(errors[0]?.detail ?? detail ?? title) + (errors.length > 1 ? ` (And ${errors.length - 1} more.)` : "");
}

/** The service is away or too busy, and the same call may yet succeed. */
export const isPassing = error => error instanceof ApiError && [0, 429, 502, 503, 504].includes(error.status);

export const pause = milliseconds => new Promise(resolve => setTimeout(resolve, milliseconds));

/** It fires "lost" when a call gets no answer. */
export const connection = new EventTarget();

export const apiKey = {
  get: () => sessionStorage.getItem(KEY),
  set: key => (key ? sessionStorage.setItem(KEY, key) : sessionStorage.removeItem(KEY)),
  /** Called on a 401. It resolves to whether there is a new key to try. */
  ask: async () => false,
};

export const hasEnded = job => !["queued", "running"].includes(job.status);

/** Each call rejects with an ApiError. A `body` is an object, or JSON text or a file that is sent as it is. */
export const api = {
  submit: (body, query) => json("POST", "v1/jobs", {body, query}),
  job: (id, query, signal) => json("GET", `v1/jobs/${id}`, {query, signal}),
  jobs: query => json("GET", "v1/jobs", {query}),
  requestText: async id => (await send("GET", `v1/jobs/${id}/request`)).text(),
  cancel: id => json("POST", `v1/jobs/${id}/cancel`, {query: {brief: true}}),
  remove: id => send("DELETE", `v1/jobs/${id}`),
  replan: (id, body, query) => json("POST", `v1/jobs/${id}/replan`, {body, query}),
  line: async id => (await json("GET", `v1/jobs/${id}/line`)).jobs,
  diff: (id, other, query) => json("GET", `v1/jobs/${id}/diff/${other}`, {query}),
  check: (id, body, signal, query) => json("POST", `v1/jobs/${id}/check`, {body, signal, query}),
  checkPlan: (body, signal) => json("POST", "v1/check", {body, signal}),
  expand: (template, body) => json("POST", `v1/templates/${encodeURIComponent(template)}/expand`, {body}),
  solvers: async () => (await json("GET", "v1/solvers")).solvers,
  templates: async () => (await json("GET", "v1/templates")).templates,
  workbook: async template => (await send("GET", `v1/templates/${template}/workbook`)).blob(),
  imported: (file, query) => json("POST", "v1/import", {body: file, query}),
  exported: async (id, query) => (await send("GET", `v1/jobs/${id}/export`, {query})).blob(),
  publish: id => json("POST", `v1/jobs/${id}/publish`),
  calendarOf: id => json("GET", `v1/jobs/${id}/calendar`),
  calendars: async () => (await json("GET", "v1/calendars")).calendars,
  unpublish: id => send("DELETE", `v1/calendars/${id}`),
  subscribe: (id, body) => json("POST", `v1/calendars/${id}/subscriptions`, {body}),
  revoke: (id, subscription) => send("DELETE", `v1/calendars/${id}/subscriptions/${subscription}`),
  events: (id, signal) => send("GET", `v1/jobs/${id}/events`, {query: {brief: true}, signal}),
  tryKey: key => exchange("GET", "v1/jobs", {query: {limit: 1}}, key),
};

export function urlOf(path, query = {}) {
  const url = new URL(path, document.baseURI);
  for (const [name, value] of Object.entries(query)) if (value != null) url.searchParams.set(name, value);
  return url.href;
}

async function json(method, path, options) {
  return parseJson(await (await send(method, path, options)).text());
}

/** If the key is refused, it asks for another and tries again. */
async function send(method, path, options) {
  const key = apiKey.get();
  try {
    return await exchange(method, path, options, key);
  } catch (error) {
    if (error.status === 401 && (apiKey.get() !== key || await apiKey.ask(error))) return send(method, path, options);
    throw error;
  }
}

async function exchange(method, path, {query, body, signal} = {}, key = null) {
  const isFile = body instanceof File;
  const type = isFile ? "application/octet-stream" : "application/json";
  const headers = {...(key && {Authorization: `Bearer ${key}`}), ...(body && {"Content-Type": type})};
  const text = typeof body === "object" && !isFile ? JSON.stringify(body) : body;
  const url = urlOf(path, query);
  record({method, url, ...(isFile ? {file: body.name} : {body: text})});
  const response = await reach(url, {method, headers, body: text, signal});
  if (response.ok) return response;
  throw new ApiError(response.status, await response.json().catch(() => ({detail: `The service answered with status ${response.status}.`})));
}

/** As `fetch`, but that having no answer is an ApiError. */
export function reach(url, options) {
  return fetch(url, options).catch(error => {
    if (options?.signal?.aborted) throw error;
    connection.dispatchEvent(new Event("lost"));
    throw new ApiError(0, {detail: "The service does not answer. Is it still running?"});
  });
}

function record(call) {
  const others = calls.filter(each => Object.keys(call).some(part => each[part] !== call[part]));
  calls.splice(0, Infinity, call, ...others.slice(0, MOST_CALLS_KEPT - 1));
}
