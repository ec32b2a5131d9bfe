/** Every kind of caller against every route of a space's host. `routes-collections.test.ts` goes on to the records. */
import { env } from "cloudflare:workers";
import { createHash } from "node:crypto";
import { beforeAll, expect, it } from "vitest";
import { LIVE_TOKEN_PREFIX } from "../../shared/api/names.ts";
import type { Values } from "../../shared/collections/collection.ts";
import { COLLECTIONS } from "../../shared/collections/index.ts";
import { writePack } from "../../shared/content/pack.ts";
import { accountOf } from "../../shared/xapi/actors.ts";
import { asDescribed } from "../../testing/as-described.ts";
import { castSchool, MEMBERS, OUTSIDERS, type Who } from "../../testing/every-role.ts";
import { type Caller, PASSWORD } from "../../testing/school.ts";
import { LESSON } from "../../testing/xapi.ts";
import worker from "../index.ts";
import { spaceRoutes } from "../routes/space-routes.ts";
import { coordinatorRoutes } from "./routes.ts";

const fetch = asDescribed((url, init) => worker.fetch(new Request(url, init), env));

const DAY = "2020-01-06";
const ANYBODY = [...OUTSIDERS, ...MEMBERS];
const ADMIN = ["admin"];
const STAFF = ["admin", "teacher", "colleague"];
const OF_CLASS_A = ["admin", "teacher"];
const ABOUT_PUPIL = [...OF_CLASS_A, "pupil", "tablet", "guardian"];
const NOT_TABLET = MEMBERS.filter((who) => who !== "tablet");

const bytes = new TextEncoder().encode("<p>A page</p>");
const sha256 = (encoding) => createHash("sha256").update(bytes).digest(encoding);
const integrity = `sha256-${sha256("base64")}`;
const pack = writePack([{ integrity, bytes }]);
const version = {
  format: "html",
  files: [{ path: "a.html", integrity }],
  entry: "a.html",
  found: { title: "A" },
};
const jpeg = Buffer.of(0xff, 0xd8, 0xff, 0xe0);
const photo = ["sums", "pupil", createHash("sha256").update(jpeg).digest("hex")];
const toClassA = { role: "student", classId: "a", needsApproval: true };
const newcomer = (code) => ({ code, username: crypto.randomUUID(), givenName: "N", password: PASSWORD });
const passkey = { challenge: "made-up", answer: { id: "made-up" } };

let as: Record<Who, Caller>;
let privateFile: Values;
const make = (path, body?) => as.admin.json("POST", path, body);
const invitation = async () => (await make("/api/invitations", toClassA)).code;
const newExport = async () => (await make("/api/exports")).id;

async function joinRequest() {
  await as.stranger.json("POST", "/api/join", newcomer(await invitation()));
  return (await as.admin.json("GET", "/api/invitations")).requests.at(-1).id;
}

async function spareDevice() {
  const spare = await as.admin.signIn("pupil");
  const { devices } = await spare.json("GET", "/api/people/pupil/credentials");
  return devices.find(({ isThis }) => isThis).id;
}

function collectionRoutes({ name, key }) {
  const record = [`/api/${name}`, ...key.map((field) => `:${field}`)].join("/");
  return [
    [`POST /api/${name}`, [MEMBERS, 200, { body: [] }]],
    ...["GET", "HEAD"].flatMap((method) => [
      [`${method} /api/${name}`, [MEMBERS, 200]],
      [`${method} ${record}`, [MEMBERS, 404, { at: key.map(() => "none") }]],
    ]),
  ];
}

/**
 * For each route: who gets past its check of the caller, the status that they then get, and the request.
 * `at` fills the path's parameters in order, and is made afresh each time that a caller has used it up.
 * Other members get 403, or `refusal`, and outsiders 401. Where the proof is in the body, it is a wrong one.
 */
const ROUTES = {
  "GET /api/health": [ANYBODY, 200],
  "GET /api/space": [ANYBODY, 200],
  "GET /manifest.webmanifest": [ANYBODY, 200],
  "POST /api/sync": [MEMBERS, 200, { body: {} }],
  "POST /api/certificates": [MEMBERS, 400, { body: {} }],
  "POST /api/carried-photos": [MEMBERS, 200, { body: { envelope: "made-up" } }],
  "GET /api/live": [MEMBERS, 426],
  "GET /api/own-erasure": [[], 200, { refusal: 401 }],

  // With no password, because each wrong one costs a hash.
  "POST /api/sign-in": [ANYBODY, 400, { body: { username: "head" } }],
  "POST /api/sign-in/handover": [ANYBODY, 401, { body: { code: "made-up" } }],
  "POST /api/sign-in/recovery": [ANYBODY, 401, { body: { username: "head", code: "A", password: PASSWORD } }],
  "POST /api/sign-in/passkey/options": [ANYBODY, 200],
  "POST /api/sign-in/passkey": [ANYBODY, 401, { body: passkey }],
  "POST /api/passkeys/options": [NOT_TABLET, 200],
  "POST /api/passkeys": [NOT_TABLET, 400, { body: {} }],
  "POST /api/recovery-code": [ADMIN, 200],
  "PUT /api/people/:id/password": [
    ["admin", "colleague"],
    204,
    { at: ["b-0"], body: { password: PASSWORD } },
  ],
  "GET /api/people/:id/credentials": [[...OF_CLASS_A, "pupil"], 200, { at: ["pupil"] }],
  "POST /api/people/:id/pictures": [OF_CLASS_A, 200, { at: ["pupil"] }],
  "DELETE /api/people/:id/devices/:item": [["admin", "pupil"], 204, { at: ["pupil", spareDevice] }],
  "DELETE /api/people/:id/passkeys/:item": [["admin", "pupil"], 204, { at: ["pupil", "any"] }],

  "GET /api/invitations": [STAFF, 200],
  "POST /api/invitations": [OF_CLASS_A, 201, { body: toClassA }],
  "DELETE /api/invitations/:id": [OF_CLASS_A, 204, { at: [invitation], hiddenFrom: ["colleague"] }],
  "POST /api/join/terms": [ANYBODY, 404, { body: { code: "made-up" } }],
  "POST /api/join": [ANYBODY, 404, { body: newcomer("made-up") }],
  "POST /api/join-requests/:id/approval": [OF_CLASS_A, 204, { at: [joinRequest], hiddenFrom: ["colleague"] }],
  "DELETE /api/join-requests/:id": [OF_CLASS_A, 204, { at: [joinRequest], hiddenFrom: ["colleague"] }],
  "POST /api/classes/:id/cards": [OF_CLASS_A, 200, { at: ["a"] }],
  "GET /api/classes/:id/tablets": [OF_CLASS_A, 200, { at: ["a"] }],
  "POST /api/classes/:id/tablets": [OF_CLASS_A, 201, { at: ["a"], body: { name: "T" } }],
  "DELETE /api/tablets/:id": [
    OF_CLASS_A,
    204,
    { at: [async () => (await make("/api/classes/a/tablets", { name: "T" })).id], refusal: 404 },
  ],
  "POST /api/tablet/news": [["tabletKey"], 200, { body: {}, refusal: 401 }],

  "POST /api/roster/import": [ADMIN, 200, { body: "Name\nAmina Okafor\n" }],
  "GET /api/roster/export": [ADMIN, 200],

  "GET /api/storage": [ADMIN, 200],
  "POST /api/photos/missing": [MEMBERS, 200, { body: [] }],
  // Only a page of the space gets past this, by its `Origin`.
  "POST /api/clear-device": [ANYBODY, 403],
  "POST /api/exports": [ADMIN, 201],
  "POST /api/exports/:id/rows": [ADMIN, 200, { at: [newExport], body: { table: "people" } }],
  "POST /api/exports/:id/files": [ADMIN, 200, { at: [newExport], body: {} }],
  "POST /api/exports/:id/bytes": [ADMIN, 200, { at: [newExport], body: [] }],
  "DELETE /api/exports/:id": [ADMIN, 204, { at: [newExport] }],
  // After that, because it is refused while an export is open.
  "POST /api/storage/free": [ADMIN, 200],

  "POST /api/uploads/missing": [STAFF, 200, { body: [integrity] }],
  "POST /api/uploads/pack": [STAFF, 204, { body: pack }],
  "POST /api/uploads/collect": [ADMIN, 200],
  "PUT /api/uploads/:hash/:offset": [
    STAFF,
    204,
    { at: [sha256("base64url"), `0?size=${bytes.length}`], body: bytes },
  ],
  "POST /api/uploads/:hash": [STAFF, 200, { at: [sha256("base64url")], body: { size: bytes.length } }],
  "POST /api/content/:id": [STAFF, 201, { at: ["page"], body: version }],
  "GET /api/content/:id/:version/*": [MEMBERS, 200, { at: ["page", () => privateFile.version, "a.html"] }],
  "HEAD /api/content/:id/:version/*": [
    MEMBERS,
    200,
    { at: ["page", () => privateFile.version, "sitemap.xml"] },
  ],
  "OPTIONS /api/content/:id/:version/*": [ANYBODY, 204, { at: ["page", "any", "a.html"] }],
  "GET /opds": [["stranger", ...MEMBERS], 200],
  "HEAD /opds": [["stranger", ...MEMBERS], 200],
  "OPTIONS /opds": [ANYBODY, 204],
  // With no address, so that nothing is fetched.
  "GET /api/remote": [STAFF, 400],

  "GET /api/xapi-keys": [ADMIN, 200],
  "POST /api/xapi-keys": [ADMIN, 201, { body: { name: "K" } }],
  "DELETE /api/xapi-keys/:key": [
    ADMIN,
    204,
    { at: [async () => (await make("/api/xapi-keys", { name: "K" })).key] },
  ],
  "POST /api/xapi-launches": [MEMBERS, 201, { body: { lessonId: LESSON.id } }],
  "ALL /xapi/:resource+": [["xapiKey", "launch"], 200, { at: ["statements"], refusal: 401 }],

  // The hand-in fixes the photo's hash, so whoever may see it can store nothing else.
  "PUT /api/photos/:assignmentId/:personId/:id": [
    ABOUT_PUPIL,
    204,
    { at: photo, body: { jpeg: jpeg.toString("base64") }, refusal: 404 },
  ],
  "GET /api/photos/:assignmentId/:personId/:id": [ABOUT_PUPIL, 200, { at: photo, refusal: 404 }],

  ...Object.fromEntries(
    ["attendance", "at-risk", "lessons", "register"].flatMap((name) =>
      ["GET", "HEAD"].map((method) => [
        `${method} /api/reports/${name}`,
        [MEMBERS, 200, { query: `?classId=a&from=${DAY}&to=${DAY}` }],
      ]),
    ),
  ),
  ...Object.fromEntries(collectionRoutes(COLLECTIONS[0])),

  // Last, because it ends the callers' sessions.
  "POST /api/sign-out": [MEMBERS, 204],
};

/** These share the first collection's handlers, so one outsider is enough. Members have a file of their own. */
const ALIKE = COLLECTIONS.slice(1).flatMap(collectionRoutes);
/** These are answered before any router is asked. */
const UNROUTED = ["GET /api/health", "GET /api/live"];
/** These only pass a request on, serve the app's own files, or say that there is no such route. */
const FALLBACKS = ["ALL /api/*", "ALL *"];

let addresses = 0;
async function statusOf(who, route, values, body, query = "") {
  const [method, pattern] = route.replace("ALL", "GET").split(" ");
  const left = [...values];
  const headers = {
    "CF-Connecting-IP": `2001:db8:${++addresses}::1`,
    "Sec-WebSocket-Protocol": `${LIVE_TOKEN_PREFIX}${as[who].account?.token}`,
    "X-Experience-API-Version": "1.0.3",
  };
  const path = pattern.replace(/:\w+\+?|\*/g, () => left.shift()) + query;
  const response = await as[who].call(method, path, { body, headers });
  await response.arrayBuffer();
  return response.status;
}

const filled = (at) => Promise.all(at.map((each) => (typeof each === "function" ? each() : each)));

beforeAll(async () => {
  as = await castSchool(fetch, `http://${env.ROOT_DOMAIN}`);
  await make("/api/uploads/pack", pack);
  privateFile = await make("/api/content/page", version);
  const work = {
    classId: "a",
    wholeClass: true,
    title: "T",
    lessonIds: [],
    setDate: DAY,
    dueDate: DAY,
    outOf: 1,
  };
  await as.teacher.put("assignments", [{ id: "sums", ...work }]);
  await as.pupil.put("hand-ins", [
    { assignmentId: "sums", personId: "pupil", classId: "a", attempt: 1, text: "", photos: [photo[2]] },
  ]);
});

it("has a row for every route", () => {
  const routes = [spaceRoutes, coordinatorRoutes]
    .flatMap((router) => router.routes.map(([method, , , path]) => `${method} ${path}`))
    .filter((route) => !FALLBACKS.includes(route));
  expect([...Object.keys(ROUTES), ...ALIKE.map(([route]) => route)].sort()).toEqual(
    [...routes, ...UNROUTED].sort(),
  );
});

it("[T2] answers a stranger with 401 on every collection's routes", async () => {
  for (const [route, [, , { at = [], body } = {}]] of ALIKE) {
    expect(await statusOf("stranger", route, at, body), route).toBe(401);
  }
});

it("lists no private lesson to a stranger", async () => {
  const titles = async (who) =>
    (await as[who].json("GET", "/opds")).publications.map(({ metadata }) => metadata.title);
  expect([await titles("stranger"), await titles("guardian")]).toEqual([[], ["A", "Quiz"]]);
});

it("keeps a launch to its own learner's documents", async () => {
  const ask = (personId) => {
    const agent = JSON.stringify(accountOf(personId, as.admin.origin));
    const query = `?${new URLSearchParams({ activityId: "urn:a", agent })}`;
    return statusOf("launch", "GET /xapi/activities/state", [], undefined, query);
  };
  expect([await ask("pupil"), await ask("classmate")]).toEqual([200, 403]);
});

it("answers no bad path, query or body with a server error", async () => {
  const bodies = ["{", "[null]", { code: 1, name: [], size: -1, push: [{}] }, Uint8Array.of(255, 0)];
  const queries = ["cursor", "since", "query", "url", "agent"].map((name) => `${name}=%ff%00`);
  const failures = [];
  for (const [route, [[who = "admin"], , { at = [], body } = {}]] of Object.entries(ROUTES).slice(0, -1)) {
    const sound = at.map((each) => (typeof each === "function" ? "any" : each));
    const tries = [
      ...["%ff", "%00%27", "x".repeat(3000)].flatMap((bad) =>
        at.length > 0 ? [[at.map(() => bad), body]] : [],
      ),
      ...(/^(POST|PUT)/.test(route) ? bodies.map((bad) => [sound, bad]) : []),
      ...(/^(GET|ALL)[^:]*(:resource\+)?$/.test(route)
        ? queries.map((query) => [sound, body, `?${query}`])
        : []),
    ];
    for (const [values, sent, query] of route.startsWith("HEAD") ? [] : tries) {
      if ((await statusOf(who, route, values, sent, query)) >= 500) {
        failures.push([route, values[0]?.slice(0, 10), sent, query]);
      }
    }
  }
  expect(failures).toEqual([]);
});

it.each(Object.entries(ROUTES))(
  "[T2] lets only the right callers %s",
  async (route, [allowed, status, request = {}]) => {
    const { at = [], body, query, refusal = 403, hiddenFrom = [] } = request;
    const answers = {};
    const expected = {};
    // The refused go first, so the success that follows also shows that they changed nothing.
    let values = await filled(at);
    for (const who of ANYBODY.filter((each) => !allowed.includes(each))) {
      answers[who] = await statusOf(who, route, values, body, query);
      expected[who] = OUTSIDERS.includes(who) ? 401 : hiddenFrom.includes(who) ? 404 : refusal;
    }
    for (const [index, who] of allowed.entries()) {
      values = index === 0 ? values : await filled(at);
      answers[who] = await statusOf(who, route, values, body, query);
      expected[who] = status;
    }
    expect(answers).toEqual(expected);
  },
);
