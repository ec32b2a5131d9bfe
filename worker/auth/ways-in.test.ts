import { env } from "cloudflare:workers";
import { beforeAll, expect, it } from "vitest";
import { opens } from "../../shared/accounts/lock.ts";
import { asDescribed } from "../../testing/as-described.ts";
import { Caller, createSchool, PASSWORD } from "../../testing/school.ts";
import { storageIn } from "../directory/slots.ts";
import worker from "../index.ts";

const fetch = asDescribed((url, init) => worker.fetch(new Request(url, init), env));
const status = async (caller, method, path, body?) => (await caller.call(method, path, { body })).status;
const works = async (caller) => (await status(caller, "GET", "/api/people")) === 200;
const holding = (account) => new Caller(fetch, head.origin, account);
const newcomer = (code, username) => ({ code, username, givenName: "Neema", password: PASSWORD });
const invite = async (caller, terms) => (await caller.json("POST", "/api/invitations", terms)).code;
const news = (key, version?) => holding({ token: key }).json("POST", "/api/tablet/news", { version });

let head: Caller;
let grace: Caller;
let juma: Caller;
let stranger: Caller;

beforeAll(async () => {
  head = await createSchool(fetch, `http://${env.ROOT_DOMAIN}`);
  await head.addUser("grace", "teacher");
  await head.addUser("juma", "student");
  await head.addClass("blue", "Blue", ["grace"], ["Amina", "Amina", "Ελένη"]);
  await head.addClass("red", "Red", [], ["Zuri"]);
  [grace, juma] = [await head.signIn("grace"), await head.signIn("juma")];
  stranger = holding(undefined);
});

it("keeps each role to what is theirs", async () => {
  const { id } = await head.json("POST", "/api/classes/red/tablets", { name: "Red's" });
  const code = await invite(head, { role: "teacher", classId: "blue", needsApproval: true });
  await stranger.json("POST", "/api/join", newcomer(code, "hopeful"));
  const [request] = (await head.json("GET", "/api/invitations")).requests;
  // The answers to a teacher, and to a pupil.
  const refused = [
    ["POST", "/api/invitations", { role: "student", classId: "red" }, 403, 403],
    ["POST", "/api/invitations", { role: "student" }, 403, 403],
    ["POST", "/api/invitations", { role: "teacher", classId: "blue" }, 403, 403],
    ["POST", "/api/invitations", { role: "admin" }, 400, 400],
    ["DELETE", `/api/invitations/${code}`, undefined, 404, 403],
    ["POST", `/api/join-requests/${request.id}/approval`, undefined, 404, 403],
    ["DELETE", `/api/join-requests/${request.id}`, undefined, 404, 403],
    ["POST", "/api/classes/red/cards", undefined, 403, 403],
    ["GET", "/api/classes/red/tablets", undefined, 403, 403],
    ["POST", "/api/classes/red/tablets", { name: "Mine" }, 403, 403],
    ["DELETE", `/api/tablets/${id}`, undefined, 404, 404],
    ["POST", "/api/tablet/news", {}, 401, 401],
    ["POST", "/api/recovery-code", undefined, 403, 403],
    ...["red-0", head.id, "nobody"].flatMap((person) => [
      ["PUT", `/api/people/${person}/password`, { password: PASSWORD }, 403, 403],
      ["GET", `/api/people/${person}/credentials`, undefined, 403, 403],
      ["POST", `/api/people/${person}/pictures`, undefined, 403, 403],
    ]),
    ["DELETE", "/api/people/blue-0/devices/any", undefined, 403, 403],
    ["DELETE", "/api/people/blue-0/passkeys/any", undefined, 403, 403],
  ];
  for (const [method, path, body, ...expected] of refused) {
    const answers = await Promise.all([grace, juma, stranger].map((who) => status(who, method, path, body)));
    expect([path, ...answers]).toEqual([path, ...expected, 401]);
  }
  expect(await grace.json("GET", "/api/invitations")).toEqual({ invitations: [], requests: [] });
  await head.json("DELETE", `/api/join-requests/${request.id}`);
  await head.json("DELETE", `/api/invitations/${code}`);
  expect(await status(stranger, "POST", "/api/join/terms", { code })).toBe(404);
});

it("lets a pupil join by a code however it is typed, at once or after approval", async () => {
  await head.addClass("green", "Green", ["grace"], []);
  const open = await invite(grace, { role: "student", classId: "green" });
  const typed = ` ${open.slice(0, 4)}-${open.slice(4)}`.toLowerCase();
  expect(await status(stranger, "POST", "/api/join", newcomer(typed, "GRACE"))).toBe(409);
  const joined = await stranger.json("POST", "/api/join", { ...newcomer(typed, "neema"), role: "admin" });
  expect(joined.access).toMatchObject({ role: "student", learns: ["green"] });
  expect(await works(holding(joined))).toBe(true);

  const guarded = await invite(grace, { role: "student", classId: "green", needsApproval: true });
  expect(await status(stranger, "POST", "/api/join", newcomer(guarded, "pendo"))).toBe(202);
  await expect(head.signIn("pendo")).rejects.toThrow("awaiting-approval");
  expect(await head.list("people", { username: "pendo" })).toEqual([]);
  const { requests } = await grace.json("GET", "/api/invitations");
  await grace.json("POST", `/api/join-requests/${requests[0].id}/approval`);
  expect((await head.signIn("Pendo")).account.access.learns).toEqual(["green"]);

  await head.put("enrollments", [{ id: "grace-in-green", deleted: true }]);
  expect(await status(stranger, "POST", "/api/join/terms", { code: open })).toBe(404);
});

it("ends an invitation at its time, and throttles wrong codes but not right ones", async () => {
  const ask = async (code) =>
    (
      await stranger.call("POST", "/api/join/terms", {
        body: { code },
        headers: { "CF-Connecting-IP": "192.0.2.9" },
      })
    ).status;
  const tries = (count, code) => Promise.all(Array.from({ length: count }, () => ask(code)));
  const { code, expires } = await head.json("POST", "/api/invitations", { role: "guardian", days: 2 });
  expect(Math.round((Date.parse(expires) - Date.now()) / 3_600_000)).toBe(48);
  expect(new Set(await tries(35, code))).toEqual(new Set([200]));
  const { slot } = await env.DIRECTORY.prepare("select slot from spaces where slug = ?")
    .bind(new URL(head.origin).hostname.split(".")[0])
    .first();
  await storageIn(env, slot)
    .database.prepare("update invitations set expires = ?")
    .bind(Date.now() - 1)
    .run();
  expect((await tries(35, code)).sort()).toEqual([...Array(30).fill(404), ...Array(5).fill(429)]);
});

it("makes cards with distinct usernames, the same each time, and lets the teacher set passwords", async () => {
  const { cards } = await grace.json("POST", "/api/classes/blue/cards");
  expect(cards.map(({ username }) => username)).toEqual([
    "amina",
    expect.stringMatching(/^amina\d+$/),
    "ελενη",
  ]);
  expect((await grace.json("POST", "/api/classes/blue/cards")).cards).toEqual(cards);
  await grace.json("PUT", "/api/people/blue-2/password", { password: PASSWORD });
  expect((await head.signIn("ΕΛΕΝΗ")).id).toBe("blue-2");
  expect(await grace.json("GET", "/api/people/blue-2/credentials")).toMatchObject({
    hasPassword: true,
    pictures: cards[2].pictures,
    devices: [],
  });
});

it("[T2] revokes one device, and an archived person's for good", async () => {
  await head.addUser("baraka", "student");
  const [phone, laptop] = [await head.signIn("baraka"), await head.signIn("baraka")];
  const { devices } = await phone.json("GET", "/api/people/baraka/credentials");
  await phone.json("DELETE", `/api/people/baraka/devices/${devices.find(({ isThis }) => !isThis).id}`);
  expect([await works(phone), await works(laptop)]).toEqual([true, false]);
  await head.put("people", [{ id: "baraka", deleted: true }]);
  await head.put("people", [{ id: "baraka", deleted: false }]);
  expect(await works(phone)).toBe(false);
  expect(await works(await head.signIn("baraka"))).toBe(true);
});

it("lets an admin back in by her newest recovery code, once", async () => {
  await head.addUser("deputy", "admin");
  const deputy = await head.signIn("deputy");
  const [old, { code }] = [
    await deputy.json("POST", "/api/recovery-code"),
    await deputy.json("POST", "/api/recovery-code"),
  ];
  const recover = (username, code) =>
    status(stranger, "POST", "/api/sign-in/recovery", { username, code, password: "a new password" });
  expect([await recover("deputy", old.code), await recover("head", code)]).toEqual([401, 401]);
  expect([await recover("Deputy", code.toLowerCase()), await recover("deputy", code)]).toEqual([200, 401]);
  expect(await works(deputy)).toBe(false);
  expect(await works(await head.signIn("deputy", "a new password"))).toBe(true);
});

it("[T3] gives a tablet its pupils' rights and no more, follows the class, and is revoked whole", async () => {
  await head.addClass("gold", "Gold", ["grace"], ["Ali", "Bina", "Chege", "Dalia"]);
  const { id, key } = await grace.json("POST", "/api/classes/gold/tablets", { name: "Tablet 1" });
  const { roster, changed } = await news(key);
  const [ali, bina, chege, dalia] = roster.pupils.map(holding);
  const { pictures } = await grace.json("GET", "/api/people/gold-0/credentials");
  expect(await opens(ali.account.lock, pictures.join(" "))).toBe(true);
  expect(await opens(ali.account.lock, pictures.toReversed().join(" "))).toBe(false);
  expect((await news(key)).roster).toEqual(roster);
  expect(await works(holding({ token: key }))).toBe(false);
  expect((await ali.list("people")).map((person) => person.id)).toEqual(["gold-0"]);
  expect(await status(ali, "POST", "/api/passkeys/options")).toBe(403);
  const synced = JSON.stringify(
    await head.json("POST", "/api/sync", { pull: [{ since: 0, classIds: ["gold"] }] }),
  );
  expect(synced).toContain("Dalia");
  expect(
    [key, ali.account.token, ali.account.lock.hash, `"${pictures[0]}"`].filter((secret) =>
      synced.includes(secret),
    ),
  ).toEqual([]);

  await grace.put("attendance", [
    { classId: "gold", personId: "gold-1", date: "2026-01-05", status: "late" },
  ]);
  await grace.json("PUT", "/api/people/gold-0/password", { password: PASSWORD });
  const later = await news(key, roster.version);
  expect(later.roster).toBeUndefined();
  expect(later.changed.map((commit, index) => commit > changed[index])).toEqual([false, true, false, false]);

  await head.put("people", [{ id: "gold-1", role: "admin" }]);
  expect(await works(bina)).toBe(false);
  await head.put("enrollments", [{ id: "gold-2-in-gold", endDate: "2020-01-01" }]);
  expect((await news(key, roster.version)).roster.pupils.map(({ name }) => name)).toEqual(["Ali", "Dalia"]);
  expect([await works(ali), await works(chege)]).toEqual([true, false]);

  await grace.json("DELETE", `/api/tablets/${id}`);
  expect([await works(ali), await works(dalia)]).toEqual([false, false]);
  await expect(news(key)).rejects.toThrow("401");
});
