// The examples that come with the service.

import {ApiError, reach, urlOf} from "./api.js";

/** Each is `{id, name, template}`. */
export const listExamples = async () => (await read("console/examples.json")).json();

export const exampleText = async id => (await read(`console/examples/${encodeURIComponent(id)}.json`)).text();

async function read(path) {
  const response = await reach(urlOf(path));
  if (!response.ok) throw new ApiError(response.status, {detail: `The service did not send ${path}.`});
  return response;
}
