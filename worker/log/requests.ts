import { COMPACT_TYPE } from "../../shared/api/names.ts";
import type { ProblemDetails } from "../../shared/api/replies.ts";
import { forgetSpace } from "../directory/directory.ts";
import type { Place } from "../directory/host.ts";
import type { SpaceEntry } from "../directory/schema.ts";
import type { Env } from "../env.ts";
import { FAULT_HEADER } from "./fault.ts";
import { log, logsRequests } from "./log.ts";
import { routePattern } from "./route-pattern.ts";

const REQUEST_ID = "X-Request-Id";
const METHODS = ["GET", "HEAD", "POST", "PUT", "DELETE", "OPTIONS"];

/** What routing has found out about a request. */
export interface Visit {
  url: URL;
  place?: Place["kind"];
  space?: SpaceEntry;
}

/** Phones pay for every byte, so what they ask for all day goes without the id unless it fails. */
function carriesId({ pathname }: URL, { status, headers }: Response): boolean {
  const isApi = /^\/(api\/(?!sync$|content\/.*\/)|xapi\/)/.test(pathname);
  return (
    status >= 400 || (isApi && status >= 200 && status < 300 && headers.get("Content-Type") !== COMPACT_TYPE)
  );
}

function withId(response: Response, requestId: string): Response {
  try {
    response.headers.set(REQUEST_ID, requestId);
    return response;
  } catch {
    // The coordinator's headers cannot be changed. Copying every response would lose how its body is encoded.
    return withId(new Response(response.body, response), requestId);
  }
}

async function readProblem(response: Response): Promise<ProblemDetails | undefined> {
  const isProblem =
    response.status >= 400 && response.headers.get("Content-Type") === "application/problem+json";
  const text = isProblem ? await response.text() : "";
  return text ? JSON.parse(text) : undefined;
}

/** Gives a request its id, and writes its one line. */
export async function logged(
  request: Request,
  env: Env,
  answer: (visit: Visit) => Promise<Response>,
): Promise<Response> {
  const began = Date.now();
  const visit: Visit = { url: new URL(request.url) };
  let response = await answer(visit);
  const { status } = response;
  const needsId = carriesId(visit.url, response);
  if (!needsId && !logsRequests(env)) {
    return response;
  }
  const requestId = crypto.randomUUID();
  const fault = response.headers.get(FAULT_HEADER) ?? undefined;
  const problem = await readProblem(response);
  if (problem || response.bodyUsed) {
    response = new Response(problem ? JSON.stringify({ ...problem, requestId }) : null, response);
    response.headers.delete("Content-Length");
  }
  if (needsId) {
    response = withId(response, requestId);
    response.headers.delete(FAULT_HEADER);
  }
  if (problem?.code === "moved" && visit.space) {
    forgetSpace(visit.space.slug);
  }
  if (fault || logsRequests(env)) {
    log(env, fault ? "error" : "info", {
      requestId,
      space: visit.space?.slug,
      slot: visit.space?.slot,
      method: METHODS.includes(request.method) ? request.method : "OTHER",
      route: routePattern(visit.place, visit.url.pathname),
      status,
      ms: Date.now() - began,
      code: problem?.code,
      fault,
    });
  }
  return response;
}
