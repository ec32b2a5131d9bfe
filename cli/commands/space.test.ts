import { createHash, randomBytes } from "node:crypto";
import { readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { join } from "node:path";
import { strFromU8, strToU8, unzipSync, zipSync } from "fflate";
import { afterAll, beforeAll, expect, it, onTestFinished } from "vitest";
import { startAssignments } from "../../client/data/assignments/start.ts";
import { Device } from "../../client/data/device.ts";
import { keepLesson } from "../../client/data/playing/keeping.ts";
import { startPlaying } from "../../client/data/playing/start.ts";
import { startRecovery } from "../../client/data/recovery/start.ts";
import { COMMANDS } from "../../client/data/repositories/index.ts";
import { BACKUP_LIMITS } from "../../shared/backup/protocol.ts";
import { COLLECTIONS } from "../../shared/collections/index.ts";
import { FORMATS } from "../../shared/content/lesson-version.ts";
import { HOUR } from "../../shared/durations.ts";
import { LessonHost, MemoryDisk } from "../../testing/lesson-device.ts";
import { migrationFiles } from "../../testing/migration-files.ts";
import { type Deployment, handedOver, runSpace, startDeployment } from "../../testing/operating.ts";
import { publishPage } from "../../testing/publish-page.ts";
import { RECORDED_BACKUPS } from "../../testing/record-backup.ts";
import { Caller } from "../../testing/school.ts";
import { sqliteConnection } from "../../testing/sqlite-connection.ts";
import { storedReleases } from "../../testing/stored-data.ts";
import { statement } from "../../testing/xapi.ts";
import { send } from "../http.ts";

const DAY = "2026-01-05";
const sha256 = (bytes, encoding = "hex") => createHash("sha256").update(bytes).digest(encoding);
const textAt = async (caller, path) => (await caller.call("GET", path)).text();
const recordsOf = (caller) => Promise.all(COLLECTIONS.map(({ name }) => caller.list(name)));

const callStore = (caller, { key, secret }, method, query, body) =>
  caller.call(method, `/xapi/statements${query}`, {
    body,
    headers: {
      Authorization: `Basic ${btoa(`${key}:${secret}`)}`,
      "Content-Type": "application/json",
      "X-Experience-API-Version": "1.0.3",
    },
  });

let here: Deployment;
beforeAll(async () => {
  here = await startDeployment(8);
});
afterAll(() => here.stop());

/** A way to a deployment on which `drops` picks the requests whose answers are lost. */
async function lossyWayTo({ origin }, drops) {
  const server = createServer(async (request, response) => {
    const body = Buffer.concat(await request.toArray());
    const { method, url, headers } = request;
    const init = {
      method,
      headers: { authorization: headers.authorization },
      body: body.length ? body : undefined,
    };
    const answer = await send(origin + url, init);
    const bytes = Buffer.from(await answer.arrayBuffer());
    if (await drops(`${method} ${url}`)) {
      response.destroy();
    } else {
      response.writeHead(answer.status, Object.fromEntries(answer.headers)).end(bytes);
    }
  });
  await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
  onTestFinished(() => void server.close());
  return `http://127.0.0.1:${server.address().port}`;
}

/** Loses the first answer to each of these kinds of request. */
function onceEach(...patterns) {
  const drops = (request) => {
    const at = patterns.findIndex((pattern) => pattern.test(request));
    return at >= 0 && !!patterns.splice(at, 1);
  };
  return Object.assign(drops, { left: patterns });
}

function repack(entries, { withChecksums = false } = {}) {
  const { SHA256SUMS, ...rest } = entries;
  const sums = Object.entries(rest).map(([name, bytes]) => `${sha256(bytes)}  ${name}\n`);
  return zipSync({ ...rest, SHA256SUMS: withChecksums ? strToU8(sums.join("")) : SHA256SUMS });
}

function withManifest(entries, changes) {
  const manifest = { ...JSON.parse(strFromU8(entries["manifest.json"])), ...changes };
  return repack({ ...entries, "manifest.json": strToU8(JSON.stringify(manifest)) }, { withChecksums: true });
}

it("creates, lists, suspends, resumes and deletes, with an exit code for each way to fail", async () => {
  const created = await here.run("create", "first", "--name", "First School");
  const [, password] = /password (\w+)/.exec(created.out);
  const admin = await new Caller(send, created.out.trim().split("\n").at(-1)).signIn("admin", password);
  expect(await here.run("suspend", "first")).toMatchObject({ code: 0 });
  expect((await admin.call("GET", "/api/people")).status).toBe(503);
  expect((await here.run("list")).out).toMatch(/first +suspended +1 +none .* First School\n\nSpare slots: 7/);
  await here.json("resume", "first");
  expect(await here.json("quota", "first", "1.5GB")).toMatchObject({ quota: 1.5e9, files: 0 });

  const failures = [
    [5, "another school already has", "create", "first", "--name", "Again"],
    [2, "slug: is reserved", "create", "www", "--name", "Web"],
    [3, "operator's secret", "list", "--secret", "wrong"],
    [4, "no such space", "suspend", "nobody"],
    [4, "no such space", "backup", "nobody", "--out", here.file("nobody.zip")],
    [7, "Could not reach", "list", "--url", await lossyWayTo(here, () => true)],
    [8, "pass --yes", "delete", "first"],
  ];
  for (const [code, words, ...args] of failures) {
    expect(await here.run(...args)).toMatchObject({ code, out: "", err: expect.stringContaining(words) });
  }
  await expect(here.run("quota", "first", "lots")).rejects.toThrow("SIZE must be");
  await expect(here.run("delete")).rejects.toThrow("Usage: daftari space delete SLUG");
  expect((await runSpace("restore", "--help")).out).toMatch(/--as-backed-up[\s\S]*Exit codes/);
  expect(readdirSync(here.file("."))).toEqual(["data"]);

  expect(await admin.list("people")).toHaveLength(1);
  await here.json("delete", "first", "--yes", "--url", await lossyWayTo(here, onceEach(/^DELETE/)));
  expect((await admin.call("GET", "/api/people")).status).toBe(404);
  expect(await here.json("list")).toEqual({ items: [], freeSlots: 8, busySlots: [] });
  expect(await here.run("delete", "first", "--yes")).toMatchObject({ code: 4 });
});

it("backs up one moment of a busy school over a lossy link, and restores it in another deployment", async () => {
  const there = await startDeployment(2);
  onTestFinished(there.stop);
  const head = await here.create("busy");
  await head.addClass("a", "A", [], ["Asha", 'O\'Brien "ليلى" 😀']);
  await head.put("people", [{ id: "..", givenName: "Dots", role: "student" }]);
  const page = await publishPage(head, "water", "<p>Maji</p>");
  await publishPage(head, "blank", "");
  const film = randomBytes(BACKUP_LIMITS.pieceBytes + 1000);
  const upload = `/api/uploads/${sha256(film, "base64url")}`;
  for (let at = 0; at < film.length; at += 4e6) {
    await head.json("PUT", `${upload}/${at}?size=${film.length}`, film.subarray(at, at + 4e6));
  }
  await head.json("POST", upload, { size: film.length });
  const files = [{ path: "film.mp4", integrity: `sha256-${sha256(film, "base64")}` }];
  const { url } = await head.json("POST", "/api/content/film", {
    format: "video",
    files,
    entry: "film.mp4",
    found: { title: "Film" },
  });
  const key = await head.json("POST", "/api/xapi-keys", { name: "K" });
  const sent = statement({ result: { score: { scaled: 1 / 3 } } });
  expect((await callStore(head, key, "POST", "", sent)).status).toBe(200);
  const before = await recordsOf(head);

  let writes = 0;
  const drops = onceEach(/rows$/, /bytes$/, /^PUT/, /rows\/people/, /parts$/, /join$/, /finish$/);
  const way = await lossyWayTo(here, async (request) => {
    if (/rows$/.test(request) && writes++ % 8 === 0) {
      await head.addClass(`late-${writes}`, "Late", [], ["Later"]);
      await head.put("people", [{ id: "a-0", givenName: `Renamed ${writes}` }]);
    }
    return drops(request);
  });
  const path = here.file("busy.zip");
  const made = await here.run("backup", "busy", "--out", path, "--url", way);
  expect(made).toMatchObject({
    code: 0,
    err: expect.stringMatching(/Trying again[\s\S]*Fetching files: 100%/),
  });
  expect([made.out.trim().split("\n").at(-1), statSync(path).mode & 0o077]).toEqual([path, 0]);
  expect(await here.run("backup", "busy", "--out", path)).toMatchObject({ code: 5 });

  const moved = await there.json("restore", path, "--slug", "moved", "--url", await lossyWayTo(there, drops));
  expect([moved.signIns, drops.left]).toEqual(["passwords", []]);
  const stranger = new Caller(send, moved.url, head.account);
  expect((await stranger.call("GET", "/api/people")).status).toBe(401);
  const admin = await stranger.signIn("head");
  expect(await recordsOf(admin)).toEqual(before);
  expect(await textAt(admin, page)).toBe("<p>Maji</p>");
  expect(await textAt(admin, page.replace(/[^/]*$/, "sitemap.xml"))).toContain(moved.url + page);
  const served = await admin.call("GET", `${new URL(url).pathname}film.mp4`);
  expect(sha256(Buffer.from(await served.arrayBuffer()))).toBe(sha256(film));
  const query = `?verb=${sent.verb.id}`;
  expect((await callStore(admin, key, "GET", query)).status).toBe(401);
  const found = await callStore(
    admin,
    await admin.json("POST", "/api/xapi-keys", { name: "K" }),
    "GET",
    query,
  );
  expect((await found.json()).statements).toMatchObject([{ id: sent.id, result: sent.result }]);

  // Ctrl-C in the middle of a restore, for the command alone: the servers listen for it too.
  await admin.put("classes", [{ id: "a", title: "Kept" }]);
  const cut = await lossyWayTo(
    there,
    (request) => /rows\/people/.test(request) && process.listeners("SIGINT").at(-1)(),
  );
  expect(await there.run("restore", path, "--slug", "moved", "--yes", "--url", cut)).toMatchObject({
    code: 130,
  });
  expect(await admin.list("classes")).toMatchObject([{ title: "Kept" }]);
  await there.create("last");
  expect(await there.run("restore", path, "--slug", "moved", "--yes")).toMatchObject({
    code: 5,
    err: expect.stringContaining("spare slot"),
  });
});

it("refuses a cut, altered or newer file with the cause, before it changes anything", async () => {
  const whole = readFileSync(join(RECORDED_BACKUPS, "1.zip"));
  const entries = unzipSync(whole);
  const { "records/people.ndjson": people, ...withoutPeople } = entries;
  const flipped = Buffer.from(whole);
  flipped[whole.indexOf("<p>Maji")] ^= 1;
  const cases = [
    ["is empty", ""],
    ["not a zip file", "name,class\n"],
    ["cut short", whole.subarray(0, whole.length / 2)],
    ["cut short", whole.subarray(0, -30)],
    ["is damaged: files/content", flipped],
    ["no manifest.json", zipSync({ "index.html": people })],
    [
      "people.ndjson does not have its checksum",
      repack({ ...entries, "records/people.ndjson": strToU8(strFromU8(people).replace("Grace", "Grate")) }),
    ],
    ["people.ndjson is missing", repack(withoutPeople, { withChecksums: true })],
    ['"files/extra" is not in its SHA256SUMS', repack({ ...entries, "files/extra": people })],
    ["has format 2", withManifest(entries, { version: 2, tables: "otherwise" })],
    ["newer release, with the migration 9999_later", withManifest(entries, { migrations: ["9999_later"] })],
    [
      "without its lessons",
      withManifest(
        Object.fromEntries(Object.entries(entries).filter(([name]) => !name.startsWith("files/"))),
        { files: null },
      ),
    ],
  ];
  const before = await here.json("list");
  for (const [words, bytes] of cases) {
    writeFileSync(here.file("bad.zip"), bytes);
    expect(await here.run("restore", here.file("bad.zip"), "--yes")).toMatchObject({
      code: 6,
      err: expect.stringContaining(words),
    });
  }
  expect(await runSpace("check", here.file("none.zip"))).toMatchObject({ code: 6 });
  expect(await here.json("list")).toEqual(before);
});

it.each(readdirSync(RECORDED_BACKUPS))(
  "restores the backup that was recorded as %s, and then its admin's export",
  async (name) => {
    const { url } = await here.json("restore", join(RECORDED_BACKUPS, name), "--yes");
    const head = await new Caller(send, url).signIn("head");
    const path = here.file(`export-${name}`);
    expect(
      await runSpace("export", "--url", url, "--token", head.account.token, "--out", path),
    ).toMatchObject({ code: 0 });
    const exported = Object.values(unzipSync(readFileSync(path)))
      .map((bytes) => strFromU8(bytes))
      .join();
    expect(exported).toContain("ليلى");
    expect(exported).not.toMatch(new RegExp(`scrypt|${sha256(head.account.token, "base64url")}`));

    const copy = await here.json("restore", path, "--slug", "copy", "--yes");
    for (const admin of [head, await handedOver(copy.url, copy.signInUrl)]) {
      expect(await admin.list("attendance")).toMatchObject([{ personId: "blue-1", status: "late" }]);
      const [{ version }] = await admin.list("lessons");
      expect(await textAt(admin, version.sitemap.replace("sitemap.xml", version.entry))).toBe("<p>Maji</p>");
    }
  },
);

it("restores the first release's schema through the migrations", async () => {
  const [[, { space, account }]] = storedReleases();
  const { fence, attempts, applied_migrations, ...rows } = space.rows;
  const tables = Object.entries(rows);
  const records = tables.map(([name, all]) => [
    `records/${name}.ndjson`,
    strToU8(all.map((row) => `${JSON.stringify(row)}\n`).join("")),
  ]);
  const { "manifest.json": manifest } = unzipSync(readFileSync(join(RECORDED_BACKUPS, "1.zip")));
  const backup = withManifest(
    { ...Object.fromEntries(records), "manifest.json": manifest },
    {
      migrations: Object.keys(space.migrations),
      tables: Object.fromEntries(tables.map(([name, all]) => [name, all.length])),
      files: { count: 0, bytes: 0 },
      hasCredentials: false,
    },
  );
  writeFileSync(here.file("first.zip"), backup);
  const { url, signInUrl } = await here.json("restore", here.file("first.zip"), "--slug", "first");
  const admin = await handedOver(url, signInUrl);
  expect(await admin.list("attendance")).toMatchObject([{ personId: "pendo", status: "present" }]);
  await admin.put("people", [{ id: account.personId, email: "a@example.org" }]);
});

/** The real data layer, whose clock can be put forward. */
function deviceOf({ origin, account }) {
  const clock = { later: 0 };
  const device = new Device({
    connection: sqliteConnection(),
    migrations: migrationFiles("replica"),
    transport: (path, init) => send(origin + path, init),
    openSocket: () => ({ send: () => undefined, close: () => undefined }),
    timers: {
      now: () => Date.now() + clock.later,
      random: () => 0,
      after(delay, act) {
        const timer = setTimeout(act, delay).unref();
        return () => clearTimeout(timer);
      },
    },
  });
  device.setAccounts({ all: [account], activeId: account.personId });
  const players = new LessonHost();
  const player = players.serve(`${origin}/assets/players/1/`, { "player.html": "The player" });
  startPlaying(device, {
    origin,
    fetch: (url, init) => (url.includes("/assets/") ? players.fetch(url, init) : send(url, init)),
    disk: new MemoryDisk(),
    players: Object.fromEntries(FORMATS.map((format) => [format, player])),
    prepareLessonOrigin: async () => true,
  });
  startAssignments(device);
  startRecovery(device);
  device.start();
  onTestFinished(() => device.stop());
  const sync = () => device.syncer.syncNow(account.personId);
  return {
    device,
    sync,
    rows: (sql) => device.store.replica.run(sql, []).rows.flat(),
    run: (name, input) =>
      device.run(account.personId, (context) => COMMANDS[name](context, input)).then(sync),
    skip(time) {
      clock.later += time;
      device.jobs.review();
    },
  };
}

it("[S11] has devices send again the marks, photos and lessons that a restore lost, and what a quota refused", async () => {
  const head = await here.create("rewound");
  await head.addClass("a", "A", [head.id], ["Asha"]);
  await head.addUser("pupil", "student");
  await head.put("enrollments", [{ id: "in-a", classId: "a", personId: "pupil", role: "student" }]);
  const task = {
    classId: "a",
    title: "T",
    lessonIds: [],
    wholeClass: true,
    setDate: DAY,
    dueDate: DAY,
    outOf: 1,
  };
  await head.put("assignments", [{ ...task, id: "early" }]);
  const photos = [1, 2]
    .map((byte) => Buffer.of(0xff, 0xd8, 0xff, byte))
    .map((bytes) => ({ id: sha256(bytes), jpeg: bytes.toString("base64") }));
  const photoPaths = [`/api/photos/early/pupil/${photos[0].id}`, `/api/photos/late/pupil/${photos[1].id}`];
  const [teacher, pupil] = [deviceOf(head), deviceOf(await head.signIn("pupil"))];
  await Promise.all([teacher.sync(), pupil.sync()]);
  // The backup has the first hand-in, but not yet its photo.
  pupil.device.setConditions({ online: false, visible: false });
  await pupil.run("handIn", { assignmentId: "early", text: "", photos: [photos[0]] });
  const { path } = await here.json("backup", "rewound", "--out", here.file("."));

  pupil.device.setConditions({ online: true, visible: false });
  await teacher.run("mark", { classId: "a", date: DAY, personId: "a-0", status: "late" });
  await teacher.run("saveAssignment", { ...task, id: "late", instructions: "Draw", chosenIds: [] });
  await pupil.sync();
  await pupil.run("handIn", { assignmentId: "late", text: "", photos: [photos[1]] });
  const page = await publishPage(head, "water", "<p>Maji</p>");
  await head.put("lessons", [{ id: "water", subject: "Science" }]);
  await teacher.sync();
  keepLesson(teacher.device, "water");
  await expect.poll(() => teacher.rows("select 1 from kept_lessons where ready is not null")).toEqual([1]);
  await expect.poll(() => pupil.rows("select sent from photos")).toEqual([1, 1]);

  expect(await here.run("restore", path)).toMatchObject({
    code: 8,
    err: expect.stringContaining("What changed since then is lost"),
  });
  await here.json("restore", path, "--yes");
  const statuses = () =>
    Promise.all([page, ...photoPaths].map(async (each) => (await head.call("GET", each)).status));
  expect([await statuses(), await head.list("attendance")]).toEqual([[404, 404, 404], []]);
  // The pupil is first, so her second hand-in is refused until the teacher has sent its assignment.
  await pupil.sync();
  await expect.poll(statuses).toEqual([404, 200, 404]);
  await teacher.sync();
  await pupil.sync();
  await expect.poll(statuses).toEqual([200, 200, 200]);
  expect(await head.list("attendance")).toMatchObject([{ status: "late" }]);
  expect(await head.list("lessons")).toMatchObject([{ title: "water", subject: "Science" }]);

  await here.json("quota", "rewound", "1kB");
  await teacher.run("mark", { classId: "a", date: DAY, personId: "a-0", status: "excused" });
  expect(teacher.rows("select code from outbox where state = 'refused'")).toEqual(["space-full"]);
  await here.json("quota", "rewound", "default");
  teacher.skip(HOUR);
  await expect.poll(() => head.list("attendance")).toMatchObject([{ status: "excused" }]);
});
