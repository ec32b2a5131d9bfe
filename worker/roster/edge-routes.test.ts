import { env } from "cloudflare:workers";
import { expect, it } from "vitest";
import { asDescribed } from "../../testing/as-described.ts";
import { Caller, createSchool } from "../../testing/school.ts";
import worker from "../index.ts";

const fetch = asDescribed((url, init) => worker.fetch(new Request(url, init), env));
const newSchool = () => createSchool(fetch, "http://daftari.localhost");
const send = (admin, body, query = "") => admin.json("POST", `/api/roster/import${query}`, body);
const outcomes = async (...args) => (await send(...args)).people.map(({ outcome }) => outcome);
const through = async (admin) =>
  (await admin.call("GET", "/api/classes")).headers.get("X-Consistent-Through");
const exported = async (admin, format) =>
  new Uint8Array(await (await admin.call("GET", `/api/roster/export?format=${format}`)).arrayBuffer());
const contents = async (admin, name) =>
  (await admin.list(name))
    .filter(({ username }) => username !== "head")
    .map(({ stored: _s, lastModified: _l, author: _a, ...record }) => record);

it("imports once, keeps namesakes apart, matches who is there, and keeps no password", async () => {
  const admin = await newSchool();
  await admin.addClass("blue", "Grade 4 Blue", [], ["Amina"]);
  const file =
    "Name,Class,Password\namina,grade 4 blue,hunter22\nJohn Otieno,Grade 5,x\nJohn Otieno,Grade 5,x\n,Grade 5,x";
  const before = await through(admin);
  const preview = await send(admin, file, "?dryRun=true");
  expect(await through(admin)).toBe(before);
  expect(await send(admin, file)).toEqual(preview);
  expect(preview.people.map(({ outcome }) => outcome)).toEqual(["unchanged", "added", "added"]);
  expect(preview.problems).toMatchObject([{ row: 5, message: "Left out: there is no name." }]);
  expect(JSON.stringify([preview, await admin.list("people")])).not.toContain("hunter22");
  expect((await admin.list("classes")).length).toBe(2);
  expect((await admin.list("enrollments")).length).toBe(3);

  // What the school has since corrected, archived or renamed stays so.
  const [, first, second] = preview.people;
  const fifth = (await admin.list("classes")).find(({ title }) => title === "Grade 5");
  await admin.put("people", [
    { id: first.id, givenName: "Jon" },
    { id: second.id, deleted: true },
  ]);
  await admin.put("classes", [{ id: fifth.id, title: "Fifth" }]);
  const after = await through(admin);
  expect((await send(admin, file)).problems.map(({ code }) => code)).toEqual(["archived", "no-name"]);
  expect(await through(admin)).toBe(after);

  expect(await outcomes(admin, "Name,Class\nAmina,Grade 6")).toEqual(["added"]);
});

it("corrects by number or username, and never takes one person for another", async () => {
  const admin = await newSchool();
  await send(admin, "Name,ID,Class\nAmina Okafor,1,4A\nAmina Okafor,1,Choir");
  expect(await outcomes(admin, "Name,ID,Class\nAmina Okafore,1,4A")).toEqual(["updated"]);
  const file = "Name,ID,Class,Username,Role\nBaraka Juma,1,4B,HEAD,\nHalima Diallo,,,,pupil";
  const { problems } = await send(admin, file);
  expect(problems.map(({ code }) => code)).toEqual(["username-taken", "number-taken"]);
  expect(await outcomes(admin, file)).toEqual(["unchanged", "unchanged"]);
  expect((await send(admin, "Name,Username,Role\nHalima Diallo,head,pupil")).problems).toMatchObject([
    { code: "role-kept" },
  ]);
  const names = (await admin.list("people")).map(({ familyName, role }) => `${familyName} ${role}`);
  expect(names.sort()).toEqual(["Diallo admin", "Diallo student", "Juma student", "Okafore student"]);
});

it.each(["csv", "oneroster-1.1", "oneroster-1.2"])(
  "an export as %s imports again unchanged",
  async (format) => {
    const admin = await newSchool();
    await admin.put("people", [
      {
        id: "el",
        givenName: "Μαρία Ελένη",
        familyName: "Παπαδοπούλου",
        role: "student",
        identifier: "007",
        birthDate: "2015-04-03",
        gender: "female",
      },
      { id: "ar", givenName: "فاطمة", role: "teacher", username: "@fatima", email: "f@example.org" },
      { id: "formula", givenName: '=HYPERLINK("x")', familyName: "'+1", role: "guardian", identifier: "-5" },
    ]);
    await admin.put("classes", [
      { id: "c", title: "4-1" },
      { id: "d", title: "Art; crafts, and more" },
    ]);
    await admin.put("enrollments", [
      { id: "1", classId: "c", personId: "el", role: "student", beginDate: "2026-01-05" },
      { id: "2", classId: "d", personId: "el", role: "student" },
      { id: "3", classId: "c", personId: "ar", role: "teacher" },
    ]);
    await admin.put("guardianships", [{ guardianId: "formula", personId: "el" }]);
    const file = await exported(admin, format);
    const before = await through(admin);
    expect((await send(admin, file)).problems).toEqual([]);
    expect(await through(admin)).toBe(before);

    const other = await newSchool();
    expect((await send(other, file)).problems).toEqual([]);
    expect(await contents(other, "people")).toEqual(await contents(admin, "people"));
    expect((await other.list("classes")).map(({ title }) => title).sort()).toEqual([
      "4-1",
      "Art; crafts, and more",
    ]);
    expect((await other.list("enrollments")).map(({ role }) => role).sort()).toEqual([
      "student",
      "student",
      "teacher",
    ]);
    if (format === "csv") {
      const text = new TextDecoder().decode(file);
      expect([...file.subarray(0, 3)]).toEqual([0xef, 0xbb, 0xbf]);
      expect(text).not.toMatch(/(^|,)"?[=+\-@]/m);
      expect(text).toContain(",'007,");
    } else {
      expect(await contents(other, "guardianships")).toMatchObject([
        { guardianId: "formula", personId: "el" },
      ]);
      await other.put("guardianships", [{ guardianId: "formula", personId: "el", deleted: true }]);
      await other.put("erasures", [{ id: "ar" }]);
      expect((await send(other, file)).problems.map(({ code }) => code).sort()).toEqual([
        "archived",
        "link-removed",
        "link-removed",
      ]);
    }
  },
);

it("is for admins, and names the cause of a refusal and the parameter that settles it", async () => {
  const admin = await newSchool();
  await admin.addUser("grace", "teacher");
  const callers = [
    [await admin.signIn("grace"), 403],
    [new Caller(fetch, admin.origin), 401],
  ];
  for (const [caller, status] of callers) {
    expect((await caller.call("POST", "/api/roster/import", { body: "Name\nA" })).status).toBe(status);
    expect((await caller.call("GET", "/api/roster/export")).status).toBe(status);
  }
  const file = "Name,DOB\nAmina,03/04/2015";
  await expect(send(admin, file)).rejects.toThrow(/^400.*row 2.*\?dateOrder= from: dmy, mdy/);
  await expect(send(admin, file, "?dryrun=true")).rejects.toThrow(/^400.*dryrun/);
  await expect(send(admin, new Uint8Array(5_000_001))).rejects.toThrow(/^413/);
  expect((await send(admin, file, "?dateOrder=dmy&class=4A")).people).toMatchObject([
    { birthDate: "2015-04-03", classes: ["4A"] },
  ]);

  const greek = Uint8Array.of(0xcc, 0xe1, 0xf1, 0xdf, 0xe1, 0x20, 0xcd, 0xdf, 0xea, 0xef, 0xf5);
  expect((await send(admin, greek, "?columns=name")).people).toMatchObject([{ givenName: "Μαρία" }]);
  const japanese = Buffer.from("4e616d650a8e5293632091be9859", "hex");
  await expect(send(admin, japanese)).rejects.toThrow(/^400.*\?encoding= from: .*shift_jis/);
  expect((await send(admin, japanese, "?encoding=shift_jis")).people).toMatchObject([{ givenName: "山田" }]);
  await expect(send(admin, greek, "?encoding=klingon")).rejects.toThrow(/^400.*klingon/);
  expect((await send(admin, "Name,DOB\nZuri,3 août 2015")).people).toMatchObject([
    { birthDate: "2015-08-03" },
  ]);
});
