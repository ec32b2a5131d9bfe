/** The record store: one request in, one response out, the same on the server and on a device. */
import { isoTime } from "../sync/records.ts";
import { describeActivity, describeAgent } from "./descriptions.ts";
import { answerDocuments } from "./documents.ts";
import { type Call, json, NO_CONTENT, type XapiRequest, type XapiResponse } from "./messages.ts";
import { readCall, unwrapForm } from "./read-call.ts";
import { readStatements } from "./read-statements.ts";
import type { Store } from "./storage.ts";
import type { Version } from "./types.ts";
import { writeStatements } from "./write-statements.ts";
import { reject, XapiError } from "./xapi-error.ts";

const VERSION = "X-Experience-API-Version";
const THROUGH = "X-Experience-API-Consistent-Through";
const READS = ["GET", "HEAD"];
const ALL = [...READS, "PUT", "POST", "DELETE"];

type Resource = [methods: string[], answer: (call: Call, store: Store) => Promise<XapiResponse>];

export const RESOURCES = new Map<string, Resource>([
  [
    "statements",
    [
      [...READS, "PUT", "POST"],
      (call, store) => (READS.includes(call.method) ? readStatements : writeStatements)(call, store),
    ],
  ],
  ["activities/state", [ALL, (call, store) => answerDocuments("state", call, store)]],
  ["activities/profile", [ALL, (call, store) => answerDocuments("activity", call, store)]],
  ["agents/profile", [ALL, (call, store) => answerDocuments("agent", call, store)]],
  ["activities", [READS, describeActivity]],
  ["agents", [READS, describeAgent]],
]);

export const PREFLIGHT: XapiResponse = {
  ...NO_CONTENT,
  headers: {
    "Access-Control-Allow-Methods": ALL.join(", "),
    "Access-Control-Allow-Headers": `Authorization, Content-Type, If-Match, If-None-Match, ${VERSION}, *`,
    "Access-Control-Max-Age": "86400",
  },
};

/** What every response carries, a failure's too. */
export function commonHeaders(version: Version): Record<string, string> {
  return {
    [VERSION]: version,
    "Access-Control-Allow-Origin": "*",
    "Access-Control-Expose-Headers": `ETag, Last-Modified, ${VERSION}, ${THROUGH}`,
    "Cache-Control": "no-store",
    // A form can navigate to a document, which may be anybody's HTML (C4).
    "Content-Security-Policy": "sandbox; default-src 'none'",
    "X-Content-Type-Options": "nosniff",
  };
}

export interface Host {
  /** No statement will appear later with `stored` at or before this. */
  through(): number;
  /** Brings `through` up to the present, before statements are read. */
  catchUp?(): Promise<void>;
  /** The store as the holder of this `Authorization` header may use it, or a 401. */
  open(authorization: string | undefined): Promise<Store>;
}

async function route(call: Call, host: Host): Promise<XapiResponse> {
  const { version, method, headers } = call;
  if (method === "OPTIONS") {
    return PREFLIGHT;
  }
  if (call.resource === "about" && READS.includes(method)) {
    return json({ version: [version] });
  }
  const [methods, answerResource] = RESOURCES.get(call.resource) ?? [];
  if (!methods || !answerResource) {
    throw new XapiError(404, "path", `is not one of about, ${[...RESOURCES.keys()].join(", ")}`);
  }
  const asked = /^(\d\.0)(\.\d+)?$/.exec(headers.get(VERSION.toLowerCase()) ?? "")?.[1];
  if (asked !== version.slice(0, 3)) {
    reject(VERSION, "must be 1.0.x at /xapi/, and 2.0.x at /xapi/2.0/");
  }
  const store = await host.open(headers.get("authorization"));
  if (!methods.includes(method)) {
    const refusal = failure(new XapiError(405, "method", `must be one of ${methods.join(", ")}`));
    return { ...refusal, headers: { ...refusal.headers, Allow: methods.join(", ") } };
  }
  if (call.resource !== "statements" || !READS.includes(method)) {
    return answerResource(call, store);
  }
  await host.catchUp?.();
  // Taken before the read, which may miss what is stored while it runs.
  const through = { [THROUGH]: isoTime(host.through()) };
  const response = await answerResource(call, store).catch(failure);
  return { ...response, headers: { ...response.headers, ...through } };
}

function failure(error: unknown): XapiResponse {
  if (!(error instanceof XapiError)) {
    throw error;
  }
  const headers = {
    "Content-Type": "application/problem+json",
    ...(error.status === 401 && { "WWW-Authenticate": 'Basic realm="xAPI"' }),
  };
  return { ...json(error, headers), status: error.status };
}

export async function answer(request: XapiRequest, host: Host): Promise<XapiResponse> {
  const call = readCall(request);
  const { status, headers, body } = await (async () => route(unwrapForm(call), host))().catch(failure);
  return {
    status,
    headers: {
      ...commonHeaders(call.version),
      ...(call.resource === "statements" && { [THROUGH]: isoTime(host.through()) }),
      ...headers,
    },
    body: call.method === "HEAD" ? undefined : body,
  };
}
