import { env } from "cloudflare:workers";
import { beforeAll, expect, it } from "vitest";
import { photoIdOf, photoPath } from "../../shared/assignments/photos.ts";
import { toBase64 } from "../../shared/text/base64.ts";
import { asDescribed } from "../../testing/as-described.ts";
import { type Caller, createSchool } from "../../testing/school.ts";
import { findSpace } from "../directory/directory.ts";
import { storageIn } from "../directory/slots.ts";
import worker from "../index.ts";
import { photoPrefix } from "./photo-files.ts";

const fetch = asDescribed((url, init) => worker.fetch(new Request(url, init), env));
const codes = async (caller, collection, records) =>
  (await caller.write(collection, records)).map(({ code, status }) => code ?? status);
const ids = async (caller, collection, field = "personId") =>
  (await caller.list(collection)).map((item) => item[field]);
const WORK = {
  classId: "blue",
  title: "Work",
  lessonIds: [],
  setDate: "2026-01-05",
  dueDate: "2026-01-09",
  outOf: 10,
};
const part = (personId, assignmentId = "all") => ({ assignmentId, personId, classId: "blue" });
const handIn = (...names) => ({ ...part(...names), attempt: 1, text: "One\nTwo", photos: [] });
const grade = (personId) => ({ ...part(personId), points: 7, returned: false });

let head: Caller, grace: Caller, sam: Caller, mama: Caller, amina: Caller, baraka: Caller;
beforeAll(async () => {
  head = await createSchool(fetch, `http://${env.ROOT_DOMAIN}`);
  const roles = { grace: "teacher", sam: "teacher", mama: "guardian", amina: "student", baraka: "student" };
  for (const [id, role] of Object.entries(roles)) {
    await head.addUser(id, role);
  }
  await head.addClass("blue", "Blue", ["grace"], ["Chinedu"]);
  await head.addClass("red", "Red", ["sam"], ["Dalia"]);
  await head.put(
    "enrollments",
    ["amina", "baraka"].map((id) => ({ id, classId: "blue", personId: id, role: "student" })),
  );
  await head.put("guardianships", [{ guardianId: "mama", personId: "amina" }]);
  [grace, sam, mama, amina, baraka] = await Promise.all(Object.keys(roles).map((id) => head.signIn(id)));
  await grace.put("assignments", [
    { ...WORK, id: "all", wholeClass: true },
    { ...WORK, id: "some", wholeClass: false },
  ]);
  await grace.put("assignees", [part("amina", "some"), part("blue-0", "some")]);
  await amina.put("hand-ins", [handIn("amina")]);
  await baraka.put("hand-ins", [handIn("baraka")]);
  await grace.put("grades", [grade("amina"), grade("baraka")]);
});

it("shows pupils and guardians their own work, and not who else was chosen", async () => {
  for (const caller of [amina, mama]) {
    expect(await ids(caller, "assignments", "id")).toEqual(["all", "some"]);
    for (const collection of ["assignees", "hand-ins", "grades"]) {
      expect(await ids(caller, collection)).toEqual(["amina"]);
    }
  }
  expect([await ids(baraka, "assignments", "id"), await ids(baraka, "assignees")]).toEqual([["all"], []]);
  expect((await baraka.call("GET", "/api/hand-ins/all/amina/1")).status).toBe(404);
  expect((await amina.json("GET", "/api/hand-ins/all/amina/1")).text).toBe("One\nTwo");
  expect([await ids(grace, "hand-ins"), await ids(sam, "hand-ins"), await ids(sam, "assignments")]).toEqual([
    ["amina", "baraka"],
    [],
    [],
  ]);
});

it("lets only the class's staff set and mark work, and only its pupil hand it in", async () => {
  for (const caller of [amina, mama, sam]) {
    expect(await codes(caller, "grades", [grade("amina")])).toEqual(["not-your-class"]);
    expect(await codes(caller, "assignees", [part("baraka", "some")])).toEqual(["not-your-class"]);
    expect(await codes(caller, "assignments", [{ id: "all", dueDate: "2027-01-01" }])).toEqual([
      "not-your-class",
    ]);
    expect(await codes(caller, "last-syncs", [{ personId: "amina" }])).toEqual(["read-only"]);
  }
  for (const caller of [baraka, mama, grace]) {
    expect(await codes(caller, "hand-ins", [handIn("amina")])).toEqual(["not-your-work"]);
  }
  expect(await codes(baraka, "hand-ins", [handIn("baraka", "some")])).toEqual(["not-your-work"]);
  expect(await codes(sam, "grades", [{ ...grade("red-0"), classId: "red" }])).toEqual(["invalid"]);
  expect(await codes(grace, "grades", [grade("red-0"), { ...grade("amina"), points: 11 }])).toEqual([
    "missing-parent",
    "invalid",
  ]);
});

it("takes only the photo that a hand-in names, shows it to its readers, and erases it with the pupil", async () => {
  const bytes = Uint8Array.of(0xff, 0xd8, 0xff, 1, 2, 3);
  const [id, jpeg] = [await photoIdOf(bytes), toBase64(bytes)];
  const path = photoPath({ ...part("amina"), id });
  const status = async (caller, method, body?, to = path) => (await caller.call(method, to, { body })).status;
  expect(await status(amina, "PUT", { jpeg })).toBe(404);
  await amina.put("hand-ins", [{ ...handIn("amina"), photos: [id] }]);
  expect((await (await grace.call("GET", path)).json()).code).toBe("photo-not-sent");
  expect(await status(amina, "PUT", { jpeg: "/9j/AAAA" })).toBe(400);
  expect(await status(amina, "PUT", { jpeg: `/9j/${"A".repeat(300_000)}` })).toBe(413);
  expect(await status(amina, "PUT", { jpeg })).toBe(204);
  for (const caller of [amina, mama, grace, head]) {
    expect(await caller.json("GET", path)).toEqual({ jpeg });
  }
  await baraka.put("hand-ins", [{ ...handIn("baraka"), photos: [id] }]);
  const asHis = photoPath({ ...part("baraka"), id });
  expect([
    await status(baraka, "GET"),
    await status(baraka, "GET", undefined, asHis),
    await status(sam, "GET"),
  ]).toEqual([404, 404, 404]);
  expect((await fetch(head.origin + path, {})).status).toBe(401);

  await amina.json("POST", "/api/sync", {});
  expect([
    await ids(grace, "last-syncs"),
    await ids(baraka, "last-syncs"),
    await ids(sam, "last-syncs"),
  ]).toEqual([["amina"], [], []]);
  const { bucket } = storageIn(env, (await findSpace(env, new URL(head.origin).hostname.split(".")[0])).slot);
  const files = async () => (await bucket.list({ prefix: photoPrefix("amina") })).objects;
  expect(await files()).toHaveLength(1);
  await head.put("erasures", [{ id: "amina" }]);
  for (const collection of ["assignees", "hand-ins", "grades", "last-syncs"]) {
    expect(await ids(head, collection)).not.toContain("amina");
  }
  expect(await ids(head, "assignments", "id")).toEqual(["all", "some"]);
  await expect.poll(files).toEqual([]);
});
