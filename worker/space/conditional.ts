import { createHash } from "node:crypto";
import { CONSISTENT_THROUGH, SEEN, SINCE_IGNORED } from "../../shared/api/names.ts";
import { isoTime } from "../../shared/sync/records.ts";
import type { Caller } from "../auth/sessions.ts";
import { reply, wantsCompact } from "../http/reply.ts";
import type { Term } from "./term.ts";
import { isUnmodified, type Validator } from "./validators.ts";

export interface Loaded {
  body: unknown;
  /** The newest `stored` among the rows that the body was made from, or 0. */
  newest: number;
  sinceIgnored?: boolean;
}

/** A read whose result changes only when one of its topics does, or the caller's permissions. */
export interface Resource {
  topics: readonly string[];
  load(): Promise<Loaded>;
}

function headersOf(validator: Validator, through: number): Record<string, string> {
  return {
    ETag: validator.etag,
    "Last-Modified": new Date(validator.newest).toUTCString(),
    [CONSISTENT_THROUGH]: isoTime(through),
    // The replica is the cache. A second copy in the browser's would outlive a sign-out.
    "Cache-Control": "no-store",
    ...(validator.sinceIgnored && { [SINCE_IGNORED]: "true" }),
  };
}

/** Answers a GET with validators. The ETag is a hash of the content, so it outlives the coordinator. */
export async function serveConditionally(
  request: Request,
  term: Term,
  { access, through }: Caller,
  resource: Resource,
): Promise<Response> {
  await term.requireInHistory(Number(request.headers.get(SEEN)));
  const { pathname, search } = new URL(request.url);
  const format = wantsCompact(request) ? "compact" : "json";
  const query = createHash("sha256")
    .update(`${access.personId} ${format} ${pathname}${search}`)
    .digest("base64");
  const lastChange = (): number => Math.max(term.lastChange(resource.topics), access.changed);
  const notModified = (validator: Validator): Response =>
    new Response(null, { status: 304, headers: headersOf(validator, through) });

  const known = term.validators.find(query);
  if (known && lastChange() <= known.through && isUnmodified(request.headers, known, lastChange())) {
    return notModified(known);
  }
  const { body, newest, sinceIgnored = false } = await term.admission.run(() => resource.load());
  const hash = createHash("sha256")
    .update(JSON.stringify([format, sinceIgnored, body]))
    .digest("base64url");
  const validator = term.validators.record(query, {
    etag: `"${hash.slice(0, 16)}"`,
    newest,
    sinceIgnored,
    through,
  });
  if (isUnmodified(request.headers, validator, Math.max(lastChange(), newest))) {
    return notModified(validator);
  }
  return reply(request, body, headersOf(validator, through));
}
