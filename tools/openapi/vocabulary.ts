/** The callers and headers that routes refer to by name. */
import { CONSISTENT_THROUGH, SEEN, SINCE_IGNORED } from "../../shared/api/names.ts";
import { REMOTE_TYPE, REMOTE_URL } from "../../shared/opds/names.ts";

export const SECURITY_SCHEMES = {
  token: { type: "http", scheme: "bearer", description: "The `token` from signing in to this space." },
  tabletKey: { type: "http", scheme: "bearer", description: "The `key` of a class's tablet." },
  operatorSecret: { type: "http", scheme: "bearer", description: "The deployment's `OPERATOR_SECRET`." },
  xapi: { type: "http", scheme: "basic", description: "An xAPI key and its secret, or a launch's `auth`." },
  socketToken: {
    type: "apiKey",
    in: "header",
    name: "Sec-WebSocket-Protocol",
    description: "Two subprotocols: `daftari.1, bearer.TOKEN`.",
  },
};

interface Callers {
  who: string;
  security: Partial<Record<keyof typeof SECURITY_SCHEMES, []>>[];
  errors?: Record<number, string>;
}

const withToken = (who: string, refusals?: string): Callers => ({
  who,
  security: [{ token: [] }],
  errors: refusals ? { 403: refusals } : {},
});

export const CALLERS = {
  anybody: { who: "anybody", security: [] },
  anybodyIfPublic: { who: "members, and anybody for a public lesson", security: [{ token: [] }, {}] },
  members: withToken("members"),
  staff: withToken("teachers and admins", "staff-only"),
  teachersOfClass: withToken("the class's teachers, and admins", "not-your-class admins-only"),
  admins: withToken("admins", "admins-only"),
  socket: { who: "members", security: [{ socketToken: [] }] },
  tablet: { who: "a class's tablet", security: [{ tabletKey: [] }] },
  xapi: { who: "an xAPI key or a launch", security: [{ xapi: [] }] },
  operator: {
    who: "the operator",
    security: [{ operatorSecret: [] }],
    errors: { 401: "not-operator", 403: "no-operator" },
  },
} satisfies Record<string, Callers>;

export const REQUEST_HEADERS = {
  "If-None-Match": "An `ETag`, weak or strong.",
  "If-Modified-Since":
    "Counts only without `If-None-Match`, and gives 200 when one second is too coarse to be sure.",
  "If-Match": "The document's `ETag`.",
  Range: "One range of bytes. Any other form is ignored.",
  "If-Range": "The `ETag` that the range belongs to.",
  [SEEN]: "The newest commit that the caller has heard of. A restored server that lacks it answers 409.",
  "X-Experience-API-Version": "`1.0.x` at `/xapi/`, and `2.0.x` at `/xapi/2.0/`.",
};

export const HEADERS = {
  ETag: "Send it as `If-None-Match` for a 304.",
  "Last-Modified": "The newest `stored` in the answer.",
  [CONSISTENT_THROUGH]:
    "No record will ever appear with `stored` at or before this time. Use it as the next `since`.",
  [SINCE_IGNORED]:
    "`true` if what you may read changed after `since`, so this is the whole list. Drop what it no longer has.",
  Location: "The address of what was made.",
  "Content-Disposition": "The file's name.",
  "Content-Range": "Which bytes a 206 holds.",
  [REMOTE_URL]: "The address after redirects.",
  [REMOTE_TYPE]: "The other host's `Content-Type`.",
  "Retry-After": "Seconds to wait, with a 429 or a 503.",
  "X-Experience-API-Version": "The version that answered.",
  "X-Experience-API-Consistent-Through":
    "No statement will appear later with `stored` at or before this time.",
};

/** Headers that a request must have, or that a reply always has, wherever they are named. */
export const ALWAYS: string[] = [
  "ETag",
  "Last-Modified",
  CONSISTENT_THROUGH,
  "Location",
  "X-Experience-API-Version",
  "X-Experience-API-Consistent-Through",
];
