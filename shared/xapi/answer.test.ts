import { createSign, generateKeyPairSync } from "node:crypto";
import fc from "fast-check";
import { beforeEach, describe, expect, it } from "vitest";
import { withKey, worldWithQuiz } from "../../simulation/record-store.ts";
import type { World } from "../../simulation/world.ts";
import { ANN, attachmentFor, type Client, multipart, QUIZ, statement, voiding } from "../../testing/xapi.ts";
import { bytesOf } from "./messages.ts";
import { SIGNATURE } from "./signatures.ts";
import { adlVerb } from "./verbs.ts";

const BEN = { mbox: "mailto:ben@example.org" };
const referring = (id, parts) => statement({ object: { objectType: "StatementRef", id }, ...parts });

let world: World;
let call: Client;
beforeEach(async () => {
  world = await worldWithQuiz();
  call = await withKey(world);
});

async function store(...batch) {
  const { status, text } = await call("POST", "statements", { body: batch });
  expect(status, text).toBe(200);
  await world.pass(10);
}

const one = async (statementId, query, headers) =>
  (await call("GET", "statements", { query: { statementId, ...query }, headers })).json;

async function found(query = {}) {
  const ids = [];
  for (
    let page = await call("GET", "statements", { query });
    ;
    page = await call("GET", page.json.more.slice("/xapi/".length))
  ) {
    ids.push(...page.json.statements.map(({ id }) => id));
    if (!page.json.more) {
      return ids;
    }
  }
}

describe("storing", () => {
  it("takes a batch whole or not at all, and names the statement and property at fault", async () => {
    const held = statement();
    await store(held);
    const post = async (...rest) => (await call("POST", "statements", { body: [statement(), ...rest] })).json;
    expect(await post(statement({ verb: { id: "did" } }))).toMatchObject({ status: 400, field: "1.verb.id" });
    expect(await post(held, held)).toMatchObject({ status: 400, field: "2.id" });
    expect(await post({ ...held, actor: BEN })).toMatchObject({ status: 409 });
    expect(await post(...Array(1_000).fill({}))).toMatchObject({ status: 413 });
    expect(await found()).toEqual([held.id]);
  });

  it("[S7] passes over a repeat that differs only where xAPI allows", async () => {
    const first = statement({ timestamp: "2026-01-05T11:00:00+03:00", result: { duration: "PT1.234S" } });
    await store(first);
    const before = await one(first.id);
    const verb = { id: first.verb.id };
    await store({
      ...first,
      id: first.id.toUpperCase(),
      verb,
      timestamp: "2026-01-05T08:00:00Z",
      result: { duration: "PT1.23S" },
    });
    await store(before);
    expect(await one(first.id)).toEqual(before);
  });

  it("[S2] sets `stored` and the authority itself, and reports the space's watermark", async () => {
    const sent = statement({ authority: BEN, stored: "2001-01-01T00:00:00Z" });
    await store(sent);
    await world.server.write({ classes: [{ id: "red", title: "Later" }] });
    const { json, headers } = await call("GET", "statements", { query: { statementId: sent.id } });
    const { through } = await world.server.space.term();
    expect(json).toMatchObject({
      authority: { account: { name: expect.stringMatching(/^key:/) } },
      timestamp: json.stored,
      version: "1.0.0",
    });
    expect(through).toBeGreaterThan(Date.parse(json.stored));
    expect(headers["X-Experience-API-Consistent-Through"]).toBe(new Date(through).toISOString());

    await world.pass(60_000);
    const quiet = Date.parse(
      (await call("GET", "statements")).headers["X-Experience-API-Consistent-Through"],
    );
    expect([quiet, (await world.server.space.term()).through]).toEqual([world.timeline.now, quiet]);
  });

  it("shows each version the same data, in a form that it can read", async () => {
    const context = { contextAgents: [{ objectType: "contextAgent", agent: BEN }] };
    const sent = statement({ context, timestamp: "2026-01-05T11:00:00+03:00" });
    await call("POST", "2.0/statements", { body: sent });
    const { json } = await call("GET", "2.0/statements", { query: { agent: BEN, related_agents: true } });
    expect(json.statements).toMatchObject([
      { context, version: "2.0.0", timestamp: "2026-01-05T08:00:00.000Z" },
    ]);
    const old = await one(sent.id);
    expect([old.version, old.context]).toEqual(["1.0.0", {}]);
    expect(
      (await call("GET", "statements", { headers: { "X-Experience-API-Version": "2.0.0" } })).status,
    ).toBe(400);
  });

  it("takes the alternate syntax in 1.0.3 only", async () => {
    const { id, ...sent } = statement();
    const form = {
      query: { method: "PUT" },
      body: String(new URLSearchParams({ statementId: id, content: JSON.stringify(sent) })),
      headers: { "Content-Type": "application/x-www-form-urlencoded" },
    };
    expect((await call("POST", "2.0/statements", form)).status).toBe(400);
    expect((await call("POST", "statements", form)).status).toBe(204);
    expect(await one(id)).toMatchObject(sent);
  });
});

describe("finding", () => {
  it("agrees with a plain reading of the filters, across blocks, pages and times", async () => {
    const [agents, verbs, activities] = [
      [ANN, BEN, { openid: "urn:cy" }],
      ["passed", "failed"].map(adlVerb),
      ["urn:a", "urn:b", "urn:c"],
    ];
    const pick = (list) => fc.constantFrom(...list);
    const shapes = fc.record({
      actor: pick(agents),
      instructor: pick(agents),
      verb: pick(verbs),
      id: pick(activities),
      parent: pick(activities),
    });
    const all = fc.sample(shapes, { numRuns: 300, seed: 1 }).map(({ actor, instructor, verb, id, parent }) =>
      statement({
        actor,
        verb,
        object: { id },
        context: { instructor, contextActivities: { parent: [{ id: parent }] } },
      }),
    );
    const times = [];
    for (let start = 0; start < all.length; start += 50) {
      await store(...all.slice(start, start + 50));
      times.push((await one(all[start].id)).stored);
    }
    const [batch, flag] = [fc.nat(5), fc.boolean()];
    const filters = {
      agent: pick(agents),
      verb: pick(verbs.map(({ id }) => id)),
      activity: pick(activities),
      related_agents: flag,
      related_activities: flag,
      ascending: flag,
      since: batch,
      until: batch,
      limit: pick([0, 17, 64]),
    };
    for (const query of fc.sample(fc.record(filters, { requiredKeys: [] }), { numRuns: 60, seed: 2 })) {
      const { agent, verb, activity, since = -1, until = 5 } = query;
      const expected = all
        .filter(
          ({ actor, object, context, ...rest }, index) =>
            (!agent || actor === agent || (query.related_agents && context.instructor === agent)) &&
            (!verb || rest.verb.id === verb) &&
            (!activity ||
              object.id === activity ||
              (query.related_activities && context.contextActivities.parent[0].id === activity)) &&
            Math.floor(index / 50) > since &&
            Math.floor(index / 50) <= until,
        )
        .map(({ id }) => id);
      const bounds = Object.fromEntries(
        ["since", "until"].filter((name) => name in query).map((name) => [name, times[query[name]]]),
      );
      expect(await found({ ...query, ...bounds }), JSON.stringify(query)).toEqual(
        query.ascending ? expected : expected.reverse(),
      );
    }
  });

  it("tells apart accounts that differ only in their home page, however many lie between", async () => {
    const [rare, common] = ["https://a.example", "https://b.example"].map((homePage) => ({
      account: { homePage, name: "1" },
    }));
    const wanted = statement({ actor: rare });
    await store(wanted, ...Array.from({ length: 600 }, () => statement({ actor: common })));
    expect(await found({ agent: rare })).toEqual([wanted.id]);
  });

  it("follows references whichever came first, and survives a loop", async () => {
    const target = statement({ actor: BEN });
    const early = referring(target.id);
    const earlier = referring(early.id);
    const [a, b] = [crypto.randomUUID(), crypto.randomUUID()];
    const filler = () => Array.from({ length: 70 }, () => statement());
    await store(earlier, ...filler(), early, referring(a, { id: b }), referring(b, { id: a }), ...filler());
    await store(target, ...filler());
    const late = referring(earlier.id);
    await store(late);
    expect(await found({ agent: BEN })).toEqual([late, target, early, earlier].map(({ id }) => id));
  });

  it("follows references to statements with many terms, without indexing those terms again", async () => {
    const heavy = (name, parts) => {
      const other = Array.from({ length: 500 }, (_, n) => ({ id: `urn:${name}:${n}` }));
      return statement({ ...parts, context: { contextActivities: { other } } });
    };
    const far = heavy("far", { actor: BEN });
    const near = heavy("near", { object: { objectType: "StatementRef", id: far.id } });
    const references = Array.from({ length: 4 }, () => referring(near.id));
    const direct = Array.from({ length: 4 }, () => statement({ actor: BEN }));
    const batches = references.map((each, n) => [
      each,
      direct[n],
      ...Array.from({ length: 70 }, () => statement()),
    ]);
    await store(...batches[0], ...batches[1]);
    await store(near, far);
    await store(...batches[2], ...batches[3]);

    const [{ rows }] = world.server.disk.query("select count(*) as rows from statement_terms");
    expect(rows).toBeLessThan(1_100);
    const pair = (n) => [references[n].id, direct[n].id];
    const inOrder = [...pair(0), ...pair(1), near.id, far.id, ...pair(2), ...pair(3)];
    expect(await found({ agent: BEN, ascending: true, limit: 3 })).toEqual(inOrder);
    expect(await found({ agent: BEN, limit: 3 })).toEqual(inOrder.toReversed());
    expect(await found({ activity: "urn:far:499", related_activities: true })).toHaveLength(6);
    expect(await found({ activity: "urn:far:499" })).toEqual([]);
  });

  it("hides a voided statement, but never a voiding one", async () => {
    const target = statement({ actor: BEN });
    const first = voiding(target.id);
    const second = voiding(first.id);
    await store(target, first, second);
    expect(await found({ agent: BEN })).toEqual([second.id, first.id]);
    const statusOf = async (query) => (await call("GET", "statements", { query })).status;
    expect([
      await statusOf({ statementId: target.id }),
      await statusOf({ voidedStatementId: target.id }),
      await statusOf({ voidedStatementId: first.id }),
    ]).toEqual([404, 200, 404]);
  });

  it("gives the formats ids and canonical, and merges an activity's definitions", async () => {
    const named = (name) =>
      statement({ actor: { name: "Ann", ...ANN }, object: { id: QUIZ, definition: { name } } });
    const sent = named({ "en-US": "Quiz", sw: "Jaribio" });
    await store(sent, named({ fr: "Test" }));
    const bare = await one(sent.id, { format: "ids" });
    expect([bare.actor, bare.verb, bare.object]).toEqual([
      { objectType: "Agent", ...ANN },
      { id: sent.verb.id },
      { id: QUIZ },
    ]);
    const nameIn = async (languages) =>
      (await one(sent.id, { format: "canonical" }, { "Accept-Language": languages })).object.definition.name;
    expect([await nameIn("en;q=0.5, sw"), await nameIn("en-GB"), await nameIn("de")]).toEqual([
      { sw: "Jaribio" },
      { "en-US": "Quiz" },
      { "en-US": "Quiz" },
    ]);
    const { json } = await call("GET", "activities", { query: { activityId: QUIZ } });
    expect(json.definition.name).toEqual({ "en-US": "Quiz", sw: "Jaribio", fr: "Test" });
  });

  it.each([
    { Verb: QUIZ },
    { limit: "-1" },
    { agent: "{" },
    { since: "today" },
    { ascending: "yes" },
    { cursor: "x" },
  ])("refuses %j", async (query) => {
    expect((await call("GET", "statements", { query })).json).toMatchObject({
      status: 400,
      field: Object.keys(query)[0],
    });
  });
});

describe("attachments", () => {
  it("must each have their bytes, and no bytes may be spare", async () => {
    const [bytes, other] = [bytesOf("one"), bytesOf("two")];
    const sent = statement({ attachments: [attachmentFor(bytes)] });
    const fieldOf = async (options) => (await call("POST", "statements", options)).json.field;
    expect(await fieldOf({ body: sent })).toBe("attachments.0");
    expect(await fieldOf(multipart(sent, bytes, other))).toBe("X-Experience-API-Hash");
    const whole = multipart(sent, bytes);
    expect(
      await fieldOf({ ...whole, body: new TextDecoder().decode(whole.body).replace("\none", "\nuno") }),
    ).toBe("X-Experience-API-Hash");
    expect(await fieldOf({ ...whole, body: whole.body.slice(0, -5) })).toBe("body");
    expect(await found()).toEqual([]);
  });

  it("checks a signature against its statement and its certificate", async () => {
    const newPair = () => generateKeyPairSync("rsa", { modulusLength: 1024 });
    const { privateKey, publicKey } = newPair();
    const der = (...parts) =>
      Buffer.concat([
        Buffer.of(0x30, 0x82, Buffer.concat(parts).length >> 8, Buffer.concat(parts).length & 255),
        ...parts,
      ]);
    const fields = [Buffer.of(0xa0, 3, 2, 1, 2), Buffer.of(2, 1, 1), der(), der(), der(), der()];
    const certificate = der(der(...fields, publicKey.export({ type: "spki", format: "der" }))).toString(
      "base64",
    );
    async function outcome({ alg = "RS256", key = privateKey, change = {} }) {
      const original = statement();
      const signed = [{ alg, x5c: [certificate] }, original]
        .map((part) => Buffer.from(JSON.stringify(part)).toString("base64url"))
        .join(".");
      const jws = bytesOf(`${signed}.${createSign("sha256").update(signed).sign(key, "base64url")}`);
      const sent = { ...original, ...change, attachments: [attachmentFor(jws, { usageType: SIGNATURE })] };
      return (await call("POST", "statements", multipart(sent, jws))).json.detail ?? "stored";
    }
    expect(await outcome({})).toBe("stored");
    expect(await outcome({ alg: "HS256" })).toMatch(/alg: must be RS256/);
    expect(await outcome({ change: { actor: BEN } })).toMatch(/a different statement/);
    expect(await outcome({ key: newPair().privateKey })).toMatch(/key of its certificate/);
  });
});

describe("documents", () => {
  const state = { activityId: QUIZ, agent: ANN };
  const PLACES = {
    "activities/state": { ...state, stateId: "a" },
    "activities/profile": { activityId: QUIZ, profileId: "a" },
    "agents/profile": { agent: ANN, profileId: "a" },
  };

  it.each(Object.keys(PLACES).flatMap((name) => [name, `2.0/${name}`]))(
    "%s keeps its version's ETag rules",
    async (resource) => {
      const query = PLACES[resource.replace("2.0/", "")];
      const status = async (method, headers, body = { a: 1 }) =>
        (await call(method, resource, { query, headers, body })).status;
      expect(await status("PUT", { "If-Match": "*" })).toBe(412);
      expect(await status("PUT", {})).toBe(/^\w+\/profile/.test(resource) ? 400 : 204);
      await status("DELETE", {});
      expect(await status("PUT", { "If-None-Match": "*" })).toBe(204);
      expect(await status("PUT", { "If-None-Match": "*" })).toBe(412);
      expect(await status("PUT", {})).toBe(resource === "activities/state" ? 204 : 409);
      const { ETag } = (await call("HEAD", resource, { query })).headers;
      expect(ETag).toBe('"9f89c740ceb46d7418c924a78ac57941d5e96520"');
      expect(await status("POST", { "If-Match": `W/${ETag}` }, { b: 2 })).toBe(204);
      expect(await status("DELETE", { "If-Match": ETag })).toBe(412);
      expect((await call("GET", resource, { query })).json).toEqual({ a: 1, b: 2 });
      expect(await status("DELETE", {})).toBe(204);
      expect(await status("GET", {})).toBe(404);
    },
  );

  it("loses none of several merges that arrive together", async () => {
    const query = PLACES["activities/state"];
    await Promise.all(
      [..."abcde"].map((name) => call("POST", "activities/state", { query, body: { [name]: 1 } })),
    );
    expect(Object.keys((await call("GET", "activities/state", { query })).json).sort()).toEqual([..."abcde"]);
  });

  it("keeps any bytes up to the limit, and merges only JSON objects", async () => {
    const query = PLACES["activities/state"];
    const put = (body) =>
      call("PUT", "activities/state", { query, body, headers: { "Content-Type": "image/png" } });
    for (const bytes of [
      Uint8Array.of(),
      Uint8Array.of(0xef, 0xbb, 0xbf, 0),
      Uint8Array.of(255, 0),
      new Uint8Array(256_000).fill(1),
    ]) {
      await put(bytes);
      expect(Buffer.from((await call("GET", "activities/state", { query })).body).equals(bytes)).toBe(true);
    }
    expect((await put(new Uint8Array(256_001))).status).toBe(413);
    expect((await call("POST", "activities/state", { query, body: {} })).json.field).toBe(
      "the stored document",
    );
  });

  it("lists and clears state by registration, or across all of them", async () => {
    const registration = crypto.randomUUID();
    await call("PUT", "activities/state", { query: { ...state, stateId: "plain" }, body: {} });
    await world.pass(10);
    const since = new Date(world.timeline.now - 1).toISOString();
    await call("PUT", "activities/state", {
      query: { ...state, registration, stateId: "registered" },
      body: {},
    });
    const ids = async (query) =>
      (await call("GET", "activities/state", { query: { ...state, ...query } })).json;
    expect([
      await ids(),
      await ids({ registration }),
      await ids({ since }),
      await ids({ agent: BEN }),
    ]).toEqual([["plain", "registered"], ["registered"], ["registered"], []]);
    await call("DELETE", "activities/state", { query: { ...state, registration } });
    expect(await ids()).toEqual(["plain"]);
  });
});
