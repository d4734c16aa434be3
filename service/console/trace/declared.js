// The domains before the first step. A trace does not hold them, so a job without the constraints asks for them.

import {api, ApiError, hasEnded} from "../api.js";
import {withMembers} from "../editor/rewrite.js";
import {parseJson} from "../json.js";

const DECLARING = ["data", "variables", "define", "pin", "loose_ids"];

export async function declaredDomains(request, text) {
  const plain = request.template ? JSON.stringify(await api.expand(request.template, text)) : text;
  const others = Object.keys(parseJson(plain)).filter(key => !DECLARING.includes(key));
  const bare = withMembers(plain, {
    ...Object.fromEntries(others.map(key => [key, undefined])), name: "Domains for a trace", solver: "ac3",
  });
  let job = await api.submit(bare, {wait: 30});
  try {
    while (!hasEnded(job)) job = await api.job(job.id, {wait: 30});
  } finally {
    await api.remove(job.id);
  }
  if (!job.result?.domains) throw new ApiError(422, job.error ?? {detail: "The domains could not be worked out."});
  return job.result.domains;
}
