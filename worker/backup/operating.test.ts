/** Snapshots, restores, deletions, quotas and logs from inside. `cli/commands/space.test.ts` runs the commands. */
import { evictDurableObject, runDurableObjectAlarm, runInDurableObject } from "cloudflare:test";
import { env } from "cloudflare:workers";
import { createHash } from "node:crypto";
import { describe, expect, it, onTestFinished } from "vitest";
import { COMPACT_TYPE } from "../../shared/api/names.ts";
import { generateKeys } from "../../shared/nearby/jose.ts";
import { publishPage } from "../../testing/publish-page.ts";
import { Caller, createSchool, PASSWORD } from "../../testing/school.ts";
import { clearSlot } from "../directory/clear-slot.ts";
import { openDirectory, readSpace } from "../directory/directory.ts";
import { spacesTable } from "../directory/schema.ts";
import { storageIn } from "../directory/slots.ts";
import { claimForRestore, unlist } from "../directory/tenancies.ts";
import worker from "../index.ts";
import { describeFault } from "../log/fault.ts";
import { ask, atEdge } from "../routes/edge.ts";

const OPERATOR_SECRET = "a-secret-of-thirty-two-characters-or-more";
const ROOT = `http://${env.ROOT_DOMAIN}`;
const fetchWith = (variables) => (url, init) =>
  worker.fetch(new Request(url, init), { ...env, OPERATOR_SECRET, ...variables });
const fetch = fetchWith({});
const operator = new Caller(fetch, `${ROOT}/api/operator`, { token: OPERATOR_SECRET });
const outcome = async (answer) => `${(await answer).status} ${(await (await answer).json()).code}`;
const patiently = { timeout: 60_000 };
const DAY = "2026-01-05";

async function partsOf(slug) {
  const edge = atEdge(env, await readSpace(env, slug));
  return { ...edge, database: storageIn(env, edge.space.slot).database };
}

async function school() {
  const head = await createSchool(fetch, ROOT);
  const slug = new URL(head.origin).hostname.split(".")[0];
  return { head, slug, ...(await partsOf(slug)) };
}

const all = async (database, sql) => (await database.prepare(sql).all()).results;
const ownTables = (database) =>
  all(database, "select name from sqlite_master where name not glob '_cf_*' and name not glob 'sqlite_*'");

async function readTable(caller, base, table, betweenPages = async () => undefined) {
  const rows = [];
  for (let after: unknown; after !== null; ) {
    const page = await caller.json("POST", `${base}/rows`, { table, after });
    rows.push(...page.rows);
    after = page.next;
    await (after && betweenPages());
  }
  return rows;
}

/** Sends a space's records, as they are now, to a restore. Returns that restore's path. */
async function stageCopy(slug, target, [reader, path] = [operator, `/spaces/${slug}/backups`]) {
  const { id, tables: names, ...snapshot } = await reader.json("POST", path);
  const base = `${path}/${id}`;
  const tables = await Promise.all(names.map(async (name) => [name, await readTable(reader, base, name)]));
  await reader.json("DELETE", base);
  const counts = Object.fromEntries(tables.map(([name, rows]) => [name, rows.length]));
  const restore = `/restores/${crypto.randomUUID()}`;
  await operator.json("PUT", restore, {
    ...target,
    manifest: { ...snapshot, tables: counts, files: { count: 0, bytes: 0 } },
  });
  const send = (names) =>
    Promise.all(
      tables
        .filter(([name, rows]) => rows.length > 0 && names.test(name))
        .map(([name, rows]) =>
          operator.json("POST", `${restore}/rows/${name}`, rows.map((row) => JSON.stringify(row)).join("\n")),
        ),
    );
  return { restore, send };
}

/** Calls `act` once, inside the coordinator, when a restore has read its sign-ins and turns to its erasures. */
function onReadingErasures(coordinator, act) {
  return runInDurableObject(coordinator, (instance) => {
    const { d1 } = instance.held;
    const { prepare } = d1;
    d1.prepare = (query) => {
      if (query.includes('from "erasures" as live')) {
        d1.prepare = prepare;
        act(instance);
      }
      return prepare(query);
    };
  });
}

async function certify(caller) {
  await caller.json("POST", "/api/certificates", {
    keys: (await generateKeys({ extractable: false })).public,
  });
  return createHash("sha256").update(caller.account.token).digest("base64url").slice(0, 12);
}

async function openSocket({ origin, account }) {
  const headers = { Upgrade: "websocket", "Sec-WebSocket-Protocol": `daftari.1, bearer.${account.token}` };
  const { webSocket } = await fetch(`${origin}/api/live`, { headers });
  webSocket.accept();
  return {
    closed: new Promise((resolve) => webSocket.addEventListener("close", ({ code }) => resolve(code))),
  };
}

describe("a snapshot", () => {
  it("shows one moment of any table, whatever is written meanwhile and whoever coordinates", async () => {
    const { head, slug, database, coordinator } = await school();
    await database.batch(
      [
        "create table later_secrets (a text, b integer, tag text unique, big integer, real real, bytes blob, primary key (b, a)) without rowid",
        `with recursive n(i) as (select 1 union all select i + 1 from n where i < 30)
          insert into later_secrets select 'k', i, 'tag' || i || printf('%.*c', 100000, 'x'), 9007199254740993, i / 3.0, x'00ff' from n`,
      ].map((sql) => database.prepare(sql)),
    );
    await head.addClass("a", "A", [], ["Asha", "Bakari"]);
    const before = {
      people: await all(database, "select * from people"),
      sessions: await all(database, "select * from sessions"),
      commits: await all(database, "select * from commits"),
    };
    const { id, tables } = await operator.json("POST", `/spaces/${slug}/backups`);
    const base = `/spaces/${slug}/backups/${id}`;
    expect(tables).toEqual(expect.arrayContaining(["later_secrets", "passwords", "content_paths"]));

    await head.put("people", [
      { id: "a-0", givenName: "Changed" },
      { id: "new", givenName: "New", role: "student" },
    ]);
    await head.put("erasures", [{ id: "a-1" }]);
    await head.json("POST", "/api/sign-out");
    const meddling = [
      "update later_secrets set real = 0",
      "delete from later_secrets where b in (2, 29)",
      "insert or replace into later_secrets (a, b, tag) values ('k', 29, 'again'), ('k', 100, 'added')",
      "update later_secrets set b = b + 1000 where b in (1, 28)",
    ];
    // This displaces row 27 by its unique column, which fires no trigger of its own.
    await database.exec(
      "insert or replace into later_secrets (a, b, tag) select 'other', 0, tag from later_secrets where b = 27",
    );
    let pages = 1;
    const rows = await readTable(operator, base, "later_secrets", async () => {
      pages++;
      await database.batch(meddling.splice(0, 2).map((sql) => database.prepare(sql)));
      await evictDurableObject(coordinator);
    });
    expect([pages, meddling]).toEqual([3, []]);
    expect(rows.map(({ tag, ...rest }) => ({ ...rest, tag: tag.replace(/x{100000}$/, "") }))).toEqual(
      Array.from({ length: 30 }, (_, index) => index + 1).map((b) => ({
        ...{ a: "k", b, tag: `tag${b}` },
        ...{ big: "9007199254740993", real: b / 3, bytes: "00FF" },
      })),
    );
    for (const [table, expected] of Object.entries(before)) {
      expect(await readTable(operator, base, table), table).toEqual(expected);
    }
    await operator.json("POST", `/spaces/${slug}/backups`);
    expect(await outcome(operator.call("POST", `${base}/rows`, { body: { table: "people" } }))).toBe(
      "409 snapshot-ended",
    );
  });

  it("keeps its files from being deleted, gives an admin no credential, and ends if it is abandoned", async () => {
    const { head, database, bucket, coordinator } = await school();
    await database.exec("create table signing_secrets (id integer primary key, jwk text)");
    await head.addClass("a", "A", [], ["Asha"]);
    await bucket.put("photos/a-0/picture", "JPEG");
    await publishPage(head, "water", "<p>Maji</p>");
    const schema = await ownTables(database);
    const { id, tables } = await head.json("POST", "/api/exports");
    const columns = await all(
      database,
      `select name from json_each('${JSON.stringify(tables)}'), pragma_table_info(value)`,
    );
    expect(columns.filter(({ name }) => /hash|secret|token|private|jwk|pictures|^code$/.test(name))).toEqual(
      [],
    );
    for (const table of [
      "signing_secrets",
      "passwords",
      "snapshot:export",
      "bookmarks",
      "follows",
      "lesson_places",
      "saved_reports",
      "clamps",
    ]) {
      expect(tables).not.toContain(table);
      expect(await outcome(head.call("POST", `/api/exports/${id}/rows`, { body: { table } }))).toBe(
        "400 invalid",
      );
    }

    await head.put("erasures", [{ id: "a-0" }]);
    await head.put("lessons", [{ id: "water", deleted: true }]);
    expect(await outcome(head.call("POST", "/api/storage/free"))).toBe("409 backup-running");
    expect(await ask(coordinator, "beginSweep", Date.now() * 2, Date.now() * 2)).toBeUndefined();
    await runDurableObjectAlarm(coordinator);
    expect((await head.json("POST", `/api/exports/${id}/files`, {})).items).toHaveLength(2);

    await database.exec('update "snapshot:export" set used = 0');
    await runDurableObjectAlarm(coordinator);
    expect(await ownTables(database)).toEqual(schema);
    expect(await bucket.head("photos/a-0/picture")).toBeNull();
    expect(await runDurableObjectAlarm(coordinator)).toBe(false);
  });
});

describe("a restore", () => {
  it("serves the old space until it is whole, then closes sockets, and undoes no revocation or erasure", async () => {
    const { head, slug, space, database } = await school();
    await head.addClass("a", "A", [], ["Asha", "Bakari"]);
    const revoked = await head.signIn("head");
    const { restore, send } = await stageCopy(slug, {
      slug,
      replaces: new Date(space.created).toISOString(),
    });
    await revoked.json("POST", "/api/sign-out");
    const later = await head.signIn("head");
    await head.put("erasures", [{ id: "a-1" }]);
    await head.put("classes", [{ id: "a", title: "Renamed" }]);
    const { closed } = await openSocket(later);

    await send(/^[a-o]/);
    expect(await outcome(operator.call("POST", `${restore}/finish`))).toBe("409 incomplete");
    expect(await head.list("classes")).toMatchObject([{ title: "Renamed" }]);
    await send(/./);
    const restored = await operator.json("POST", `${restore}/finish`);
    expect(restored).toMatchObject({ signIns: "current", erased: 1, notErased: 0 });
    expect(await closed).toBe(1012);
    expect(await later.list("classes")).toMatchObject([{ title: "A" }]);
    expect(await later.list("people", { role: "student" })).toMatchObject([{ givenName: "Asha" }]);
    expect(await outcome(revoked.call("GET", "/api/people"))).toBe("401 not-signed-in");
    expect(await ownTables(database)).toEqual([]);

    // Requests that were delayed on their way change nothing now.
    await later.json("POST", "/api/sign-out");
    expect(await operator.json("POST", `${restore}/finish`)).toEqual(restored);
    await expect(send(/sessions/)).rejects.toThrow("unknown-restore");
    await operator.json("DELETE", restore);
    expect([
      (await head.call("GET", "/api/people")).status,
      (await later.call("GET", "/api/people")).status,
    ]).toEqual([200, 401]);
  });

  it("[S11] loses nothing by failing once, and acknowledges no sign-out that it would undo", async () => {
    const { head, slug, space, coordinator } = await school();
    await head.addClass("a", "A", [], ["Asha"]);
    const follow = { personId: head.account.access.personId, subject: "science" };
    await head.put("follows", [follow]);
    const { through: survivor } = await head.json("POST", "/api/sync", {});
    const target = { slug, replaces: new Date(space.created).toISOString() };
    const { restore, send } = await stageCopy(slug, target, [head, "/api/exports"]);
    await send(/./);
    await head.put("people", [{ id: "a-0", role: "teacher" }]);

    await onReadingErasures(coordinator, () => {
      throw new Error("Network connection lost");
    });
    expect(await outcome(operator.call("POST", `${restore}/finish`))).toBe("409 current-unreadable");
    await head.put("classes", [{ id: "a", title: "Renamed" }]);
    const { through: seen } = await head.json("POST", "/api/sync", {});

    let signOut: number | undefined;
    await onReadingErasures(coordinator, async (instance) => {
      const init = { method: "POST", headers: { Authorization: `Bearer ${head.account.token}` } };
      signOut = (await instance.fetch(new Request(`${head.origin}/api/sign-out`, init))).status;
    });
    await operator.json("POST", `${restore}/finish`);
    await expect.poll(() => signOut, patiently).toBe(503);
    expect(await (await head.call("POST", "/api/sync", { body: { seen } })).json()).toMatchObject({
      code: "restored",
      survivor,
    });
    expect(await head.list("follows")).toMatchObject([follow]);
  });

  it("withdraws the certificates of the sessions and the permissions that it undoes", async () => {
    const { head, slug, space } = await school();
    await head.put("people", [{ id: "t", givenName: "T", username: "t", role: "teacher" }]);
    await head.json("PUT", "/api/people/t/password", { password: PASSWORD });
    const promoted = await head.signIn("t");
    await certify(head);
    const replaces = new Date(space.created).toISOString();
    const { restore, send } = await stageCopy(slug, { slug, replaces, asBackedUp: true });
    await send(/./);
    await head.put("people", [{ id: "t", role: "admin" }]);
    const [ofAdmin, ofIntruder] = [await certify(promoted), await certify(await head.signIn("head"))];
    const { through: issued } = await head.json("POST", "/api/sync", {});

    await operator.json("POST", `${restore}/finish`);
    const { notices } = await head.json("POST", "/api/sync", { notices: 0 });
    expect(notices).toMatchObject({ revoked: [ofIntruder], outdated: [{ serial: ofAdmin }] });
    expect(notices.outdated[0].changed).toBeGreaterThan(issued);
  });

  it("never empties a slot that holds a school which the directory has lost", async () => {
    const { head, slug, space, database } = await school();
    await head.addClass("a", "A", [], []);
    await env.DIRECTORY.prepare("delete from spaces where slug = ?").bind(slug).run();
    // The request dies after claiming the slot, and the command cancels.
    const id = crypto.randomUUID();
    expect((await claimForRestore(env, id, slug)).slot).toBe(space.slot);
    await operator.json("DELETE", `/restores/${id}`);
    // Nor does an instance that has been replaced.
    await expect(
      clearSlot(storageIn(env, space.slot), () => Promise.reject(new Error("Replaced"))),
    ).rejects.toThrow("Replaced");
    expect(await all(database, "select title from classes")).toEqual([{ title: "A" }]);
    await (await openDirectory(env)).orm.insert(spacesTable).values(space);
  });

  it("gives its slot back when it is abandoned, and never replaces a space that came meanwhile", async () => {
    const { slug } = await school();
    const { freeSlots } = await operator.json("GET", "/spaces");
    const { restore, send } = await stageCopy(slug, { slug: "contested", replaces: null });
    await send(/./);
    expect(
      await outcome(new Caller(fetch, `http://contested.${env.ROOT_DOMAIN}`).call("GET", "/api/space")),
    ).toBe("404 unknown-space");
    const admin = { username: "head", password: PASSWORD, givenName: "H" };
    await operator.json("POST", "/spaces", { slug: "contested", name: "First", admin });
    expect(await outcome(operator.call("POST", `${restore}/finish`))).toBe("409 slug-taken");

    const [tenancy] = (
      await env.DIRECTORY.prepare("update slots set expires = 0 where state = 'restoring' returning *").all()
    ).results;
    await runDurableObjectAlarm(atEdge(env, tenancy).coordinator);
    expect(await operator.json("GET", "/spaces")).toMatchObject({ freeSlots: freeSlots - 1, busySlots: [] });
    expect(await ownTables(storageIn(env, tenancy.slot).database)).toEqual([]);
  });
});

it("[T1] leaves nothing of a deleted space to the next in its slot, even if the deletion was cut short", async () => {
  // Earlier tests have freed slots, and the lowest is the next to be taken.
  const old = await school();
  await old.head.addClass("a", "Old class", [], ["Asha"]);
  await publishPage(old.head, "water", "<p>Old</p>");
  const { through: seen } = await old.head.json("POST", "/api/sync", {});
  const { closed } = await openSocket(old.head);
  const term = await runInDurableObject(old.coordinator, (coordinator) => coordinator.space.term());

  // The request dies after its first two steps.
  await old.coordinator.watch();
  await unlist(env, old.space);
  expect((await operator.json("GET", "/spaces")).busySlots).toEqual([
    { slot: old.space.slot, slug: old.slug, state: "clearing" },
  ]);
  expect((await school()).space.slot).not.toBe(old.space.slot);
  await runDurableObjectAlarm(old.coordinator);
  expect(await closed).toBe(1012);
  expect(await ownTables(old.database)).toEqual([]);
  expect((await storageIn(env, old.space.slot).bucket.list()).objects).toEqual([]);
  expect(
    await runInDurableObject(old.coordinator, (_, { storage }) => [...storage.kv.list()].map(([key]) => key)),
  ).toEqual(["retired"]);

  const admin = { username: "head", password: PASSWORD, givenName: "Heir" };
  await operator.json("POST", "/spaces", { slug: old.slug, name: "New", admin });
  const heir = await partsOf(old.slug);
  const head = await old.head.signIn("head");
  expect(heir.space.slot).toBe(old.space.slot);
  expect(await outcome(old.head.call("GET", "/api/people"))).toBe("401 not-signed-in");

  // What was in flight, and an edge that still remembers the old space.
  await old.bucket.put("photos/a-0/late", "JPEG");
  await runInDurableObject(old.coordinator, async () => {
    await expect(term.database.batch([term.database.orm.run("select * from people")])).rejects.toThrow(
      "restored or deleted",
    );
    await expect(term.write([])).rejects.toThrow();
  });
  await evictDurableObject(old.coordinator);
  const headers = { Authorization: `Bearer ${head.account.token}` };
  expect(await outcome(old.coordinator.fetch(`${head.origin}/api/people`, { headers }))).toBe("503 moved");
  await expect(ask(old.coordinator, "beginSignIn", { username: "head", address: "" })).rejects.toMatchObject({
    code: "moved",
  });
  await old.coordinator.review();
  expect((await heir.bucket.list()).objects).toEqual([]);
  expect([await head.list("classes"), await head.list("lessons")]).toEqual([[], []]);
  expect(await head.list("people")).toMatchObject([{ givenName: "Heir" }]);

  const push = [{ collection: "classes", records: [{ id: "a", title: "Old class" }] }];
  expect(await outcome(head.call("POST", "/api/sync", { body: { seen, push } }))).toBe("409 other-space");
  expect(await outcome(head.call("GET", "/api/classes", { headers: { "X-Seen": String(seen) } }))).toBe(
    "409 other-space",
  );
  expect(await outcome(head.call("POST", "/api/sync", { body: { seen: Date.now() + 1000, push } }))).toBe(
    "409 restored",
  );
  expect(await head.list("classes")).toEqual([]);
  const sentAgain = `/spaces/${old.slug}?created=${new Date(old.space.created).toISOString()}`;
  expect(await outcome(operator.call("DELETE", sentAgain))).toBe("404 unknown-space");
});

it("refuses files before records at a quota, names the cause, and lets an admin make room", async () => {
  const { head, slug } = await school();
  await head.addClass("a", "A", [], ["Asha"]);
  await publishPage(head, "kept", "kept");
  await publishPage(head, "large", "x".repeat(600_000));
  const { records, files, quota } = await head.json("GET", "/api/storage");
  expect([records > 100_000, files, quota]).toEqual([true, 600_004, null]);
  const mark = async (status) =>
    (await head.write("attendance", [{ classId: "a", personId: "a-0", date: DAY, status }]))[0];

  await operator.json("PUT", `/spaces/${slug}/quota`, { bytes: records + files + 40_000 });
  await expect(publishPage(head, "more", "more")).rejects.toThrow(
    /413.*has no room for 4 B.*quota of [\d.]+ MB.*space-full/,
  );
  const hash = createHash("sha256").digest("base64url");
  expect(await outcome(head.call("PUT", `/api/uploads/${hash}/0?size=400`, { body: "x" }))).toBe(
    "413 space-full",
  );
  expect(await mark("late")).toMatchObject({ status: "applied" });

  await operator.json("PUT", `/spaces/${slug}/quota`, { bytes: records + 300_000 });
  expect(await mark("absent")).toMatchObject({
    status: "refused",
    code: "space-full",
    reason: expect.stringContaining("storage is full"),
  });
  await head.put("lessons", [{ id: "large", deleted: true }]);
  expect(await head.json("POST", "/api/storage/free")).toMatchObject({ files: 4 });
  expect(await mark("absent")).toMatchObject({ status: "applied" });
  await publishPage(head, "more", "y".repeat(150_000));
  await expect(publishPage(head, "again", "z".repeat(150_000))).rejects.toThrow("space-full");

  await operator.json("PUT", `/spaces/${slug}/quota`, { bytes: null });
  const { items } = await new Caller(
    fetchWith({ SPACE_QUOTA: "1.5 GB" }),
    operator.origin,
    operator.account,
  ).json("GET", "/spaces");
  expect(items.find((each) => each.slug === slug).quota).toBe(1.5e9);
});

it("logs one line for each request, with its id, and nothing that anybody sent", async () => {
  const { head, slug, database } = await school();
  const [lines, { info, error }] = [[], console];
  const hear = (...parts) => lines.push(parts.join(" "));
  Object.assign(console, { info: hear, error: hear });
  onTestFinished(() => Object.assign(console, { info, error }));
  const watched = new Caller(fetchWith({ LOG: "requests" }), head.origin, head.account);
  const secret = "Zuwena";

  const answers = [
    await watched.call("POST", "/api/sync", { body: {} }),
    await watched.call("GET", "/api/people", { headers: { Accept: COMPACT_TYPE } }),
    await watched.call("POST", "/api/people", { body: [{ id: secret, givenName: secret, role: "student" }] }),
    await watched.call("GET", `/api/people/${secret}?search=${secret}`),
    await watched.call("GET", `/api/${secret}`),
    await watched.call("POST", "/api/sign-in", { body: `{"username": ${secret}` }),
    await new Caller(watched.fetch, `http://${secret}.${env.ROOT_DOMAIN}`).call("GET", `/${secret}`),
  ];
  await database.exec("alter table people rename to gone");
  const failed = await head.call("GET", `/api/people/${secret}`);
  await database.exec("alter table gone rename to people");
  await database.exec(
    `create trigger fails before insert on classes BEGIN select raise(abort, 'No ${secret}'); END`,
  );
  await head.call("POST", "/api/classes", { body: [{ id: secret, title: secret }] });
  await head.call("GET", "/api/classes");

  await expect.poll(() => lines.length, patiently).toBe(9);
  const logged = lines.map((line) => JSON.parse(line));
  expect(
    logged.map(({ space, method, route, status, task }) => task ?? `${space} ${method} ${route} ${status}`),
  ).toEqual([
    `${slug} POST /api/sync 200`,
    `${slug} GET /api/people 200`,
    `${slug} POST /api/people 200`,
    `${slug} GET /api/people/:id 200`,
    `${slug} GET /api/* 404`,
    `${slug} POST /api/sign-in 400`,
    "undefined GET * 404",
    `${slug} GET /api/people/:id 500`,
    "write",
  ]);
  expect(answers.map(({ headers }) => headers.get("X-Request-Id"))).toEqual([
    null,
    null,
    ...logged.slice(2, 7).map((line) => line.requestId),
  ]);
  expect(logged[7]).toMatchObject({
    level: "error",
    ms: expect.any(Number),
    fault: expect.stringMatching(/no such table.*; at /),
  });
  expect([(await failed.json()).requestId, failed.headers.get("X-Fault")]).toEqual([
    logged[7].requestId,
    null,
  ]);
  expect(lines.join()).not.toMatch(new RegExp(`${secret}|${head.account.token}`, "i"));
  expect(describeFault(new SyntaxError(`Unexpected "\n    at ${secret}"`))).not.toContain(secret);
});
