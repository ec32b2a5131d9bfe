import { env } from "cloudflare:workers";
import { gzipSync, strToU8 } from "fflate";
import { beforeAll, describe, expect, it } from "vitest";
import { COLLECTIONS } from "../shared/collections/index.ts";
import { LIMITS } from "../shared/limits.ts";
import { Caller, createSchool, PASSWORD } from "../testing/school.ts";
import { hashToken } from "./auth/sessions.ts";
import { boundSlots, coordinatorOf } from "./directory/slots.ts";
import { CROWD } from "./http/crowd.ts";
import worker from "./index.ts";
import { ask } from "./routes/edge.ts";

// The pool's `exports.default.fetch` grows slower with every call, so tests call the Worker itself.
const fetch = (url, init) => worker.fetch(new Request(url, init), env);
const ROOT = `http://${env.ROOT_DOMAIN}`;
const at = (slug) => new Caller(fetch, `http://${slug}.${env.ROOT_DOMAIN}`);
const admin = { username: "head", password: PASSWORD, givenName: "Halima", familyName: "Diallo" };
const signUp = (slug) =>
  new Caller(fetch, ROOT).call("POST", "/api/spaces", { body: { slug, name: "A school", admin } });
const slotOf = (slug) =>
  env.DIRECTORY.prepare("select slot from spaces where slug = ?").bind(slug).first("slot");
const claim = (slug, slot, created) =>
  env.DIRECTORY.prepare(
    "insert or ignore into spaces (slug, name, slot, status, created) values (?, 'x', ?, 'claimed', ?)",
  ).bind(slug, slot, created);

async function problemOf(answer) {
  const response = await answer;
  expect(response.headers.get("Content-Type")).toBe("application/problem+json");
  const problem = await response.json();
  expect(problem.status).toBe(response.status);
  return problem;
}

let head: Caller;
beforeAll(async () => {
  head = await createSchool(fetch, ROOT);
});

describe("the public interface", () => {
  it("answers the health check on any host", async () => {
    for (const origin of [ROOT, head.origin, at("nobody").origin, "http://127.0.0.1"]) {
      expect((await fetch(`${origin}/api/health`)).status).toBe(200);
    }
  });

  it("[S1] takes a script from sign-up to a corrected and deleted mark", async () => {
    const created = await signUp("script");
    expect([created.status, (await created.json()).url]).toEqual([201, at("script").origin]);
    const script = await at("script").signIn("head");
    await script.put("people", [{ id: "p", givenName: "Asha", role: "student" }]);
    await script.put("people", [{ id: "p", username: "asha" }]);
    expect(
      (await script.call("PUT", "/api/people/p/password", { body: { password: PASSWORD } })).status,
    ).toBe(204);
    expect((await script.signIn("Asha")).id).toBe("p");
    await script.put("classes", [{ id: "c", title: "4B" }]);
    await script.put("enrollments", [{ id: "e", classId: "c", personId: "p", role: "student" }]);
    const key = { classId: "c", personId: "p", date: "2020-01-06" };
    expect(
      await script.write("attendance", [
        { ...key, status: "late", lastModified: "2020-01-06T09:00:00Z" },
        { ...key, status: "absent", lastModified: "2020-01-06T11:00:00.123456+03:00" },
        { ...key, status: "asleep" },
      ]),
    ).toMatchObject([
      { status: "applied" },
      { status: "superseded" },
      { status: "refused", reason: expect.stringMatching(/^status: /) },
    ]);
    const { items, next } = await script.json("GET", "/api/attendance?classId=c&limit=1000&since=&cursor=");
    expect(next).toBeNull();
    expect(items).toMatchObject([
      { ...key, status: "late", deleted: false, lastModified: "2020-01-06T09:00:00.000Z" },
    ]);
    expect(items[0].stored > items[0].lastModified).toBe(true);
    await script.put("attendance", [{ ...items[0], lastModified: undefined, deleted: true }]);
    expect(await script.list("attendance")).toEqual([]);
    const changes = await script.json(
      "GET",
      `/api/attendance?since=${items[0].stored.replace("Z", "+00:00")}`,
    );
    expect(changes.items).toMatchObject([{ ...key, deleted: true }]);
  });
});

describe("spaces", () => {
  it("[T1] [T2] keeps records and tokens in their own space", async () => {
    const other = await createSchool(fetch, ROOT);
    await head.put("classes", [
      { id: "same", title: "Ours" },
      { id: "only-ours", title: "Ours" },
    ]);
    await other.put("classes", [{ id: "same", title: "Theirs" }]);
    expect(await other.list("classes")).toMatchObject([{ id: "same", title: "Theirs" }]);
    expect((await head.json("GET", "/api/classes/same")).title).toBe("Ours");
    const visitor = new Caller(fetch, other.origin, head.account);
    const headers = { "X-Forwarded-Host": new URL(head.origin).host };
    expect((await visitor.call("GET", "/api/classes", { headers })).status).toBe(401);
    expect((await visitor.call("POST", "/api/sync", { body: {} })).status).toBe(401);
  });

  it("[T2] [T3] stores only a token's hash, and syncs no secret", async () => {
    const database = env[`SLOT_${await slotOf((await head.json("GET", "/api/space")).slug)}_DATABASE`];
    const sessions = JSON.stringify((await database.prepare("select * from sessions").all()).results);
    const { token } = head.account;
    expect(sessions).toContain(hashToken(token));
    expect(sessions).not.toContain(token);
    const hash = await database.prepare("select hash from passwords").first("hash");
    expect(hash).toMatch(/^scrypt\$/);
    const synced = JSON.stringify([
      await head.json("POST", "/api/sync", { pull: [{}] }),
      await Promise.all(COLLECTIONS.map(({ name }) => head.list(name))),
    ]);
    expect(synced).toContain("Halima");
    expect([hash, token, hashToken(token), PASSWORD].filter((secret) => synced.includes(secret))).toEqual([]);
    for (const table of ["passwords", "sessions"]) {
      expect((await head.call("GET", `/api/${table}`)).status).toBe(404);
    }
  });

  it("[T1] gives sign-ups made side by side different slots, and a slug to only one", async () => {
    const answers = await Promise.all(["one", "two", "two"].map(signUp));
    expect(answers.map(({ status }) => status).sort()).toEqual([201, 201, 409]);
    expect(await slotOf("one")).not.toBe(await slotOf("two"));
  });

  it("says so when no slot is free", async () => {
    await env.DIRECTORY.batch(boundSlots(env).map((slot) => claim(`filler-${slot}`, slot, Date.now())));
    const problem = await problemOf(signUp("late"));
    await env.DIRECTORY.exec("delete from spaces where slug like 'filler-%'");
    expect(problem).toMatchObject({ status: 503, code: "no-free-slot" });
  });

  it("[T1] reuses the slot of an abandoned sign-up, without its admin", async () => {
    const slot = await env.DIRECTORY.prepare(
      "select min(slot) + 1 as free from spaces where slot + 1 not in (select slot from spaces)",
    ).first("free");
    await claim("abandoned", slot, 0).run();
    const code = await ask(coordinatorOf(env, slot), "setUp", {
      person: { username: "gone", givenName: "Gone" },
      passwordHash: "x",
    });
    expect((await at("abandoned").call("GET", "/api/space")).status).toBe(404);
    const heir = await createSchool(fetch, ROOT);
    expect(await slotOf((await heir.json("GET", "/api/space")).slug)).toBe(slot);
    expect(await heir.list("people")).toMatchObject([{ username: "head" }]);
    expect((await heir.call("POST", "/api/sign-in/handover", { body: { code } })).status).toBe(401);
  });

  it.each([
    ["nobody", "No school here", "unknown-space"],
    ["a.b", "No school here", "unknown-space"],
    ["www", "This address is reserved", "reserved-address"],
    ["one--lessons", "This address is reserved", "reserved-address"],
  ])("explains the subdomain %s, and gives it to nobody unless it is free", async (slug, heading, code) => {
    const page = await at(slug).call("GET", "/");
    expect(page.status).toBe(404);
    expect(page.headers.get("Content-Security-Policy")).toContain("default-src 'none'");
    expect(await page.text()).toContain(`<h1>${heading}</h1>`);
    expect(await problemOf(at(slug).call("GET", "/api/people"))).toMatchObject({ status: 404, code });
    if (slug !== "nobody") {
      expect(await problemOf(signUp(slug))).toMatchObject({ status: 400, field: "slug" });
    }
  });
});

describe("bad input", () => {
  const tooLong = " ".repeat(LIMITS.bodyBytes + 1);
  const gzip = { "Content-Encoding": "gzip" };
  it.each([
    ["malformed JSON", "/api/people", "[{", {}, 400, /^body: is not valid JSON/],
    ["bytes that are not UTF-8", "/api/people", Uint8Array.of(255), {}, 400, /^body: is not UTF-8/],
    ["an object for an array", "/api/people", {}, {}, 400, /^body: must be an array/],
    ["deep nesting", "/api/sync", "[".repeat(100_000), {}, 400, /^body: is nested more than 32/],
    ["too many bytes", "/api/people", tooLong, {}, 413, /^body: is too large/],
    ["a long sign-in", "/api/sign-in", tooLong, {}, 413, /the limit is 8192/],
    ["a gzip bomb", "/api/sync", gzipSync(strToU8(tooLong)), gzip, 413, /^body: .*expands/],
    ["damaged gzip", "/api/sync", "not compressed at all", gzip, 400, /^body: .*damaged/],
    ["an unknown encoding", "/api/sync", "{}", { "Content-Encoding": "zip" }, 415, /^Content-Encoding: /],
    ["damaged compact data", "/api/sync", "x", { "Content-Type": "application/x-daftari" }, 400, /^body: /],
    ["too many records", "/api/people", Array(1001).fill({}), {}, 413, /^body: has too many records/],
    [
      "too many changes",
      "/api/sync",
      { push: [{ collection: "people", records: Array(1001).fill({}) }] },
      {},
      413,
      /too many/,
    ],
    ["a flood of tiny values", "/api/sync", { push: Array(900_000).fill(1) }, {}, 413, /too many values/],
    ["a flood of errors", "/api/sync", { push: Array(49_000).fill({}) }, {}, 400, /^push\.0\.collection: /],
    [
      "a flood of empty ids",
      "/api/sync",
      { pull: [{ classIds: Array(49_000).fill("") }] },
      {},
      400,
      /^pull\.0\.classIds/,
    ],
    ["a wrong type", "/api/sync", { pull: [{ since: "x" }] }, {}, 400, /^pull\.0\.since: /],
    ["a number for a password", "/api/sign-in", { username: "head", password: 1 }, {}, 400, /^password: /],
  ])("refuses %s, naming the cause", async (_, path, body, headers, status, cause) => {
    expect(await problemOf(head.call("POST", path, { body, headers }))).toMatchObject({
      status,
      detail: expect.stringMatching(cause),
    });
    expect((await head.call("GET", "/api/classes")).status).toBe(200);
  });

  it("reads a refused body of unstated length to its end, so that the connection survives", async () => {
    let chunksLeft = 80;
    const body = new ReadableStream({
      pull: (stream) => (chunksLeft-- > 0 ? stream.enqueue(new Uint8Array(1024)) : stream.close()),
    });
    expect((await problemOf(fetch(`${head.origin}/api/sign-in`, { method: "POST", body }))).status).toBe(413);
    expect(chunksLeft).toBe(-1);
  });

  it.each([
    "limit=0",
    "limit=1001",
    "since=yesterday",
    "cursor=abc",
    "role=king",
    "__proto__=1",
    "order=constructor",
  ])("refuses the query %s", async (query) => {
    expect(await problemOf(head.call("GET", `/api/people?${query}`))).toMatchObject({
      status: 400,
      field: query.split("=")[0],
    });
  });

  it("[S8] refuses each bad record by itself", async () => {
    const records =
      '[7, {"id":1}, {"id":"x","title":[]}, {"id":"x","title":"t","__proto__":{}}, {"id":"x"}, {"id":"x","title":"t"}]';
    const { results } = await head.json("POST", "/api/classes", records);
    expect(results.map(({ status, reason }) => reason?.split(":")[0] ?? status)).toEqual([
      "record",
      "id",
      "title",
      "__proto__",
      "applied",
      "applied",
    ]);
  });

  it("returns any name and any id unchanged", async () => {
    const texts = [
      "ሰላም",
      "محمد",
      "李雷",
      "e\u0301👩🏾‍🏫",
      "<script>alert(1)</script>",
      "'); drop table people;--",
      "a/b?c#d%2F",
      '"\\',
      "__proto__",
      "007",
      "null",
      "[1]",
    ];
    await head.put(
      "people",
      texts.map((text) => ({ id: text, givenName: text, role: "student" })),
    );
    for (const text of texts) {
      expect(await head.json("GET", `/api/people/${encodeURIComponent(text)}`)).toMatchObject({
        id: text,
        givenName: text,
      });
    }
    const paged = await head.list("people", { role: "student", limit: "1" });
    expect(paged.map(({ id }) => id).sort()).toEqual(texts.sort());
  });

  it("keeps a cursor short for a name that grows when it is folded", async () => {
    const name = "\ufdfa".repeat(LIMITS.nameLength);
    await head.put(
      "people",
      ["g1", "g2"].map((id) => ({ id, givenName: name, familyName: name, role: "guardian" })),
    );
    expect((await head.json("GET", "/api/people?role=guardian&order=name&limit=1")).next.length).toBeLessThan(
      2000,
    );
  });

  it("stores 1,000 records of the greatest size in one request", async () => {
    const name = "語".repeat(LIMITS.nameLength);
    const records = Array.from({ length: LIMITS.recordsPerWrite }, (_, index) => {
      const id = String(index).padStart(4, "0").padEnd(LIMITS.idLength, "語");
      return {
        id,
        username: id,
        givenName: name,
        familyName: name,
        role: "teacher",
        lastModified: "2999-01-01T00:00:00.000Z",
      };
    });
    await head.put("people", records);
    expect(await head.list("people", { role: "teacher" })).toMatchObject(
      records.map(({ lastModified: _, ...rest }) => rest),
    );
  });
});

it("turns away the syncs that are one too many at once, and takes them afterwards", async () => {
  const sync = async () => {
    const headers = { Authorization: `Bearer ${crypto.randomUUID()}` };
    return (await fetch(`http://nobody-here.${env.ROOT_DOMAIN}/api/sync`, { method: "POST", headers }))
      .status;
  };
  const statuses = await Promise.all(Array.from({ length: CROWD.syncs + 2 }, sync));
  expect(statuses).toEqual([...Array(CROWD.syncs).fill(404), 503, 503]);
  expect(await sync()).toBe(404);
});
