import { env } from "cloudflare:workers";
import { beforeAll, expect, it } from "vitest";
import { asDescribed } from "../../testing/as-described.ts";
import { type Caller, createSchool } from "../../testing/school.ts";
import { findSpace } from "../directory/directory.ts";
import { storageIn } from "../directory/slots.ts";
import worker from "../index.ts";
import { attachmentPrefix } from "../xapi/attachment-files.ts";

const fetch = asDescribed((url, init) => worker.fetch(new Request(url, init), env));
const codes = (verdicts) => verdicts.map(({ code, status }) => code ?? status);
const ids = async (caller, collection, field = "id") =>
  (await caller.list(collection)).map((item) => item[field]);
const MARK = { classId: "blue", date: "2026-01-05", status: "late" };
const HOLIDAY = { id: "h", kind: "holiday", title: "Eid", beginDate: "2026-03-19", endDate: "2026-03-20" };

let head: Caller;
let grace: Caller;
let mama: Caller;
beforeAll(async () => {
  head = await createSchool(fetch, `http://${env.ROOT_DOMAIN}`);
  await head.addUser("grace", "teacher");
  await head.addUser("mama", "guardian");
  await head.addClass("blue", "Blue", ["grace"], ["Amina", "Baraka"]);
  await head.addClass("red", "Red", [], ["Chinedu"]);
  await head.put("people", [{ id: "baba", givenName: "Baba", role: "guardian" }]);
  await head.put(
    "attendance",
    ["blue-0", "blue-1"].map((personId) => ({ ...MARK, personId })),
  );
  await head.put(
    "guardianships",
    ["mama", "baba"].map((guardianId) => ({ guardianId, personId: "blue-0" })),
  );
  [grace, mama] = [await head.signIn("grace"), await head.signIn("mama")];
});

it("shows a guardian their own child, and nobody else's", async () => {
  expect(await ids(mama, "people")).toEqual(["blue-0", "mama"]);
  expect(await ids(mama, "classes")).toEqual(["blue"]);
  expect(await ids(mama, "enrollments", "personId")).toEqual(["blue-0"]);
  expect(await ids(mama, "attendance", "personId")).toEqual(["blue-0"]);
  expect(await mama.list("people", { classId: "blue" })).toHaveLength(1);
  expect(await ids(mama, "guardianships", "guardianId")).toEqual(["mama"]);
  expect(await grace.list("guardianships")).toEqual([]);
});

it("lets everybody read the settings and the calendar, and only admins write them, link or erase", async () => {
  await head.put("periods", [HOLIDAY]);
  for (const caller of [grace, mama]) {
    expect([await ids(caller, "settings", "name"), await ids(caller, "periods")]).toEqual([
      ["Mwangaza Primary"],
      ["h"],
    ]);
    for (const [collection, record] of Object.entries({
      settings: { id: "school", name: "Mine" },
      periods: { id: "h", title: "Mine" },
      guardianships: { guardianId: "mama", personId: "blue-1" },
      erasures: { id: "blue-1" },
    })) {
      expect(codes(await caller.write(collection, [record]))).toEqual(["admins-only"]);
    }
  }
});

it.each([
  ["settings", { id: "other" }, /^id: /],
  ["settings", { id: "school", timeZone: "Mars/Olympus" }, /^timeZone: /],
  ["settings", { id: "school", language: "Kiswahili" }, /^language: /],
  ["settings", { id: "school", schoolDays: [0] }, /^schoolDays/],
  ["settings", { id: "school", deleted: true }, /^deleted: /],
  ["periods", { ...HOLIDAY, id: "x", endDate: "2026-03-18" }, /^endDate: /],
  ["guardianships", { guardianId: "blue-1", personId: "blue-0" }, /^guardianId: /],
  ["guardianships", { guardianId: "mama", personId: "grace" }, /^personId: /],
])("refuses a bad record of %s: %j", async (collection, record, reason) => {
  expect(await head.write(collection, [record])).toMatchObject([
    { status: "refused", reason: expect.stringMatching(reason) },
  ]);
});

it("keeps the last admin, even when one push demotes its author and erases the other", async () => {
  const self = { id: head.id };
  expect(
    codes(
      await head.write("people", [
        { ...self, deleted: true },
        { ...self, role: "teacher" },
      ]),
    ),
  ).toEqual(["last-admin", "last-admin"]);
  expect(codes(await head.write("erasures", [self]))).toEqual(["last-admin"]);
  await head.addUser("deputy", "admin");
  const deputy = await head.signIn("deputy");
  await head.put("people", [{ ...self, role: "teacher" }]);
  await deputy.put("people", [{ ...self, role: "admin" }]);
  const push = [
    { collection: "people", records: [{ id: "deputy", role: "teacher" }] },
    { collection: "erasures", records: [self] },
  ];
  expect(codes((await deputy.json("POST", "/api/sync", { push })).verdicts)).toEqual([
    "applied",
    "last-admin",
  ]);
  expect(codes(await deputy.write("people", [{ id: "deputy", role: "admin" }]))).toEqual(["admins-only"]);
});

it("erases a person's rows, files and token, renews the lists, and refuses them ever after", async () => {
  await head.addUser("leaver", "student");
  const leaver = await head.signIn("leaver");
  await head.put("enrollments", [{ id: "e", classId: "red", personId: "leaver", role: "student" }]);
  await head.put("attendance", [{ ...MARK, classId: "red", personId: "leaver" }]);
  await head.put("guardianships", [{ guardianId: "mama", personId: "leaver" }]);
  const path = "/api/attendance?classId=red&includeDeleted=true";
  const headers = { "If-None-Match": (await head.call("GET", path)).headers.get("ETag") };
  expect((await leaver.call("GET", "/api/own-erasure")).status).toBe(401);

  const { bucket } = storageIn(env, (await findSpace(env, new URL(head.origin).hostname.split(".")[0])).slot);
  const files = ["leaver", "leaver-2"].map((id) => `${attachmentPrefix(id)}file`);
  await Promise.all(files.map((key) => bucket.put(key, "bytes")));

  await head.put("erasures", [{ id: "leaver" }]);
  expect((await bucket.list()).objects.map(({ key }) => key)).toEqual([files[1]]);
  expect((await (await head.call("GET", path, { headers })).json()).items).toEqual([]);
  expect((await leaver.call("GET", "/api/people")).status).toBe(401);
  expect(await leaver.json("GET", "/api/own-erasure")).toEqual({ erased: true });
  expect(await ids(mama, "classes")).toEqual(["blue"]);
  expect(codes(await head.write("people", [{ id: "leaver", givenName: "Back", role: "student" }]))).toEqual([
    "erased",
  ]);
  expect(codes(await head.write("attendance", [{ ...MARK, personId: "leaver" }]))).toEqual([
    "missing-parent",
  ]);
  expect(codes(await head.write("erasures", [{ id: "leaver" }, { id: "leaver", deleted: true }]))).toEqual([
    "applied",
    "invalid",
  ]);
});

it("does not let a teacher outlast an admin's earlier edit by repeating her role", async () => {
  const [current] = await head.list("people", { id: "grace" });
  const whileOffline = new Date(Date.parse(current.stored) + 1).toISOString();
  await grace.put("people", [{ id: "grace", role: "teacher", deleted: false, familyName: "Banda" }]);
  await grace.put("classes", [{ id: "blue", deleted: false }]);
  await head.put("people", [{ id: "grace", role: "student", deleted: true, lastModified: whileOffline }]);
  await head.put("classes", [{ id: "blue", deleted: true, lastModified: whileOffline }]);
  expect(await head.json("GET", "/api/people/grace")).toMatchObject({
    role: "student",
    deleted: true,
    familyName: "Banda",
  });
});
