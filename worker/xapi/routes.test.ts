import { env } from "cloudflare:workers";
import { beforeAll, expect, it } from "vitest";
import { COMPACT_TYPE } from "../../shared/api/names.ts";
import { decodeCompact, encodeCompact } from "../../shared/wire/compact.ts";
import { accountOf } from "../../shared/xapi/actors.ts";
import { readMultipart } from "../../shared/xapi/multipart.ts";
import { asDescribed } from "../../testing/as-described.ts";
import { type Caller, createSchool } from "../../testing/school.ts";
import {
  ANN,
  attachmentFor,
  type Client,
  LESSON,
  multipart,
  QUIZ,
  statement,
  voiding,
  xapiClient,
} from "../../testing/xapi.ts";
import worker from "../index.ts";

const fetch = asDescribed((url, init) => worker.fetch(new Request(url, init), env));

const clientWith = (auth) =>
  xapiClient(admin.origin, auth, async ({ url, ...init }) => {
    const response = await fetch(url, init);
    return {
      status: response.status,
      headers: Object.fromEntries(response.headers),
      body: await response.bytes(),
    };
  });
const clientFor = ({ key, secret }) => clientWith(`Basic ${btoa(`${key}:${secret}`)}`);

let admin: Caller;
let teacher: Caller;
let pupil: Caller;
let call: Client;

beforeAll(async () => {
  admin = await createSchool(fetch, `http://${env.ROOT_DOMAIN}`);
  await admin.addUser("teacher", "teacher");
  await admin.addClass("a", "A", ["teacher"], ["Asha", "Ben"]);
  await admin.addClass("b", "B", [], ["Cy"]);
  await admin.addUser("a-0", "student");
  await admin.put("lessons", [LESSON]);
  [teacher, pupil] = [await admin.signIn("teacher"), await admin.signIn("a-0")];
  call = clientFor(await admin.json("POST", "/api/xapi-keys", { name: "Tests" }));
});

it("[T3] only an admin makes, lists and revokes keys, and a secret is told once", async () => {
  const response = await admin.call("POST", "/api/xapi-keys", { body: { name: "Ministry" } });
  const made = await response.json();
  expect(response.status).toBe(201);
  expect((await admin.json("GET", "/api/xapi-keys")).items[1]).toEqual({
    key: made.key,
    name: "Ministry",
    created: made.created,
  });
  expect((await admin.call("POST", "/api/xapi-keys", { body: { name: " " } })).status).toBe(400);
  for (const [method, path] of [
    ["POST", ""],
    ["GET", ""],
    ["DELETE", `/${made.key}`],
  ]) {
    expect((await teacher.call(method, `/api/xapi-keys${path}`)).status).toBe(403);
  }
  const statusWith = async (key) => (await clientFor(key)("GET", "statements")).status;
  expect([await statusWith(made), await statusWith({ ...made, secret: "guess" })]).toEqual([200, 401]);
  await admin.json("DELETE", `/api/xapi-keys/${made.key}`);
  expect(await statusWith(made)).toBe(401);
});

it("[T2] a key opens one space only, and a launch ends with its learner's session", async () => {
  const other = await createSchool(fetch, `http://${env.ROOT_DOMAIN}`);
  const foreign = clientFor(await other.json("POST", "/api/xapi-keys", { name: "Theirs" }));
  expect((await foreign("GET", "statements")).status).toBe(401);

  const learner = await admin.signIn("a-0");
  const launch = await learner.json("POST", "/api/xapi-launches", { lessonId: "quiz" });
  expect(launch).toMatchObject({ endpoint: `${admin.origin}/xapi/`, activity_id: QUIZ });
  expect((await clientWith(launch.auth)("GET", "statements")).status).toBe(200);
  await learner.json("POST", "/api/sign-out");
  expect((await clientWith(launch.auth)("GET", "statements")).status).toBe(401);
});

it("answers other origins, HEAD and strangers", async () => {
  const stranger = clientWith("");
  const preflight = await stranger("OPTIONS", "statements");
  expect(preflight.headers).toMatchObject({
    "access-control-allow-origin": "*",
    "access-control-allow-headers": expect.stringContaining("Authorization"),
  });
  expect((await stranger("GET", "2.0/about")).json).toEqual({ version: ["2.0.0"] });
  expect(await stranger("POST", "statements", multipart(statement()))).toMatchObject({
    status: 401,
    headers: { "access-control-allow-origin": "*" },
  });
  expect(await call("HEAD", "statements")).toMatchObject({
    status: 200,
    text: "",
    headers: { "x-experience-api-version": "1.0.3" },
  });
});

it("[C4] a document that is a page cannot run on the space's origin", async () => {
  const query = { activityId: QUIZ, agent: ANN, stateId: "page" };
  await call("PUT", "activities/state", {
    query,
    body: "<script></script>",
    headers: { "Content-Type": "text/html" },
  });
  expect((await call("GET", "activities/state", { query })).headers).toMatchObject({
    "content-type": "text/html",
    "content-security-policy": "sandbox; default-src 'none'",
  });
});

it("keeps attachments in R2 byte for byte, and refuses what is past a limit", async () => {
  const bytes = Uint8Array.from({ length: 3_000_000 }, (_, index) => (index * 7) % 256);
  const sent = statement({ attachments: [attachmentFor(bytes)] });
  expect((await call("POST", "statements", multipart(sent, bytes))).status).toBe(200);
  const { headers, body } = await call("GET", "statements", {
    query: { statementId: sent.id, attachments: true },
  });
  expect(attachmentFor(readMultipart(headers["content-type"], body)[1].body)).toEqual(sent.attachments[0]);

  for (const options of [
    multipart(sent, new Uint8Array(8_000_000)),
    { body: " ".repeat(2_000_001) },
    { body: statement({ result: { response: "x".repeat(64_000) } }) },
  ]) {
    expect(await call("POST", "statements", options)).toMatchObject({
      status: 413,
      headers: { "x-experience-api-version": "1.0.3" },
    });
  }
});

it("sync lets nobody write as another, change a statement, or void what is not theirs", async () => {
  const recordOf = (personId, { id, ...body }) => ({ id, personId, body });
  const as = (id) => ({ actor: accountOf(id, admin.origin) });
  const outcomes = async (caller, name, records) =>
    (await caller.write(name, records)).map(({ status, code }) => code ?? status);
  const [own, classmates, marked] = ["a-0", "a-1", "a-0"].map((id) => recordOf(id, statement(as(id))));
  expect(
    await outcomes(teacher, "statements", [classmates, marked, recordOf("b-0", statement(as("b-0")))]),
  ).toEqual(["applied", "applied", "not-your-pupil"]);

  const attempts = [
    ["applied", own],
    ["later-edit", { ...own, body: { ...own.body, result: { success: true } } }],
    ["not-yours", { id: own.id, deleted: true }],
    ["not-yours", { ...own, id: classmates.id }],
    ["not-yours", recordOf("a-1", statement(as("a-1")))],
    ["not-yours", recordOf("a-0", statement(as("a-1")))],
    ["not-yours", recordOf(null, statement(as("a-0")))],
    ["not-yours", recordOf("a-0", voiding(classmates.id, as("a-0")))],
    ["not-yours", recordOf("a-0", voiding(marked.id, as("a-0")))],
    ["missing-parent", recordOf("a-0", voiding(crypto.randomUUID(), as("a-0")))],
    ["invalid", recordOf("a-0", statement({ ...as("a-0"), authority: ANN }))],
    ["invalid", recordOf("a-0", statement({ ...as("a-0"), verb: {} }))],
    ["applied", recordOf("a-0", voiding(own.id, as("a-0")))],
  ];
  expect(
    await outcomes(
      pupil,
      "statements",
      attempts.map(([, record]) => record),
    ),
  ).toEqual(attempts.map(([outcome]) => outcome));
  expect(
    await outcomes(teacher, "statements", [recordOf("a-1", voiding(classmates.id, as("teacher")))]),
  ).toEqual(["applied"]);
  expect(new Set((await pupil.list("statements")).map(({ personId }) => personId))).toEqual(new Set(["a-0"]));

  const documentOf = (agent) => ({
    agent,
    kind: "state",
    activityId: QUIZ,
    registration: "",
    name: "a",
    content: { type: "a/b", text: "" },
  });
  expect(await outcomes(pupil, "xapi-documents", ["a-0", "a-1", ""].map(documentOf))).toEqual([
    "applied",
    "not-yours",
    "not-yours",
  ]);
  expect(await teacher.list("xapi-documents")).toEqual([]);
});

it("stores documents whose keys outgrow one of D1's values once they are quoted", async () => {
  const documents = (count, letter, lastModified?) =>
    Array.from({ length: count }, (_, n) => ({
      agent: pupil.id,
      kind: "state",
      activityId: letter.repeat(1_000),
      registration: letter.repeat(1_000),
      name: `${n}${letter.repeat(990)}`,
      content: { type: "text/plain", text: "x" },
      lastModified,
    }));
  const statuses = (results) => [results.length, ...new Set(results.map(({ status }) => status))];
  // From the future, so that each key is also remembered with the time that it was given.
  const quoted = documents(300, '"', "2999-01-01T00:00:00.000Z");
  const first = await pupil.write("xapi-documents", quoted);
  expect(statuses(first)).toEqual([300, "applied"]);
  expect(await pupil.write("xapi-documents", quoted)).toEqual(first);

  // The compact format neither quotes nor repeats text, so a small body holds far more.
  const body = encodeCompact(documents(500, "\\"));
  const response = await pupil.call("POST", "/api/xapi-documents", {
    body,
    headers: { "Content-Type": COMPACT_TYPE },
  });
  expect(response.status).toBe(200);
  expect(statuses(decodeCompact(new Uint8Array(await response.arrayBuffer()), 1e6).results)).toEqual([
    500,
    "applied",
  ]);
});
