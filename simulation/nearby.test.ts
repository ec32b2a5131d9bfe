/** Meetings and carrying, one story each. `nearby-trust.test.ts` has what must be refused. */
import { expect, it } from "vitest";
import { photoIdOf } from "../shared/assignments/photos.ts";
import { DAY, MINUTE } from "../shared/durations.ts";
import { toBase64 } from "../shared/text/base64.ts";
import { greet, meet, send } from "./meeting.ts";
import { column, goToTown, handIn, SUMS, save, statesOn, village } from "./nearby-stories.ts";
import { JUMA_MARK, mark, PENDO_MARK, rowOn } from "./stories.ts";

const standings = (teacher) =>
  teacher
    .read("gradebook", { classId: "red", limit: 5 })
    .work[0].results.map((each) => `${each.id} ${each.standing}`);

it("[N5] work goes down and up with no server, and the verdicts come back with the teacher", async () => {
  const [world, teacher, pendo, juma] = await village("amina", "pendo", "juma");
  await teacher.run("saveAssignment", SUMS);
  await meet(teacher, pendo);
  const bytes = Uint8Array.of(0xff, 0xd8, 0xff, 0xe0, 7);
  const photo = { id: await photoIdOf(bytes), jpeg: toBase64(bytes) };
  await handIn(pendo, "42", [photo]);
  const state = { agent: "pendo", kind: "state", activityId: "a:b", registration: "", name: "page" };
  await save(pendo, "xapi-documents", { ...state, content: { type: "text/plain", text: "private" } });
  await meet(teacher, pendo);

  expect(standings(teacher)).toEqual(["juma not-synced", "pendo to-mark"]);
  await meet(teacher, juma);
  expect(standings(teacher)).toEqual(["juma not-done", "pendo to-mark"]);
  expect(column(teacher, "select jpeg from photos")).toEqual([photo.jpeg]);
  expect(column(teacher, "select count(*) from xapi_documents")).toEqual([0]);
  expect(teacher.read("nearbyStatus").carrying).toEqual({ changes: 3, people: 1 });

  await goToTown(world, teacher);
  expect(column(world.server, "select author from hand_ins")).toEqual(["pendo"]);
  expect(column(world.server, "select author from xapi_documents")).toEqual(["pendo"]);
  expect(column(world.server, "select author from assignments")).toEqual(["amina"]);
  const { provisional, peers } = teacher.read("nearbyStatus");
  expect([provisional, peers.find(({ personId }) => personId === "pendo").answers]).toEqual([0, 2]);
  expect(statesOn(pendo)).toEqual(["waiting", "waiting"]);

  await meet(teacher, pendo);
  expect(statesOn(pendo)).toEqual(["delivered", "delivered"]);
  expect(column(pendo, "select count(*) from provisional")).toEqual([0]);
  expect(column(pendo, "select text from hand_ins")).toEqual(["42"]);
  expect(column(teacher, "select person_id from carried where is_answered")).toEqual(["juma"]);
});

it("[N3] a second meeting sends only what is new", async () => {
  const [world, amina, neema] = await village("amina", "neema");
  await mark(amina, "pendo", "late");
  await goToTown(world, amina);
  await mark(neema, "juma", "absent");
  await meet(amina, neema);
  for (const phone of [amina, neema]) {
    expect([rowOn(phone, PENDO_MARK).status, rowOn(phone, JUMA_MARK).status]).toEqual(["late", "absent"]);
  }
  expect(await meet(amina, neema)).toBe(0);

  await mark(amina, "pendo", "excused");
  // The mark's row and its envelope, and a new pull to follow it.
  expect(await meet(amina, neema)).toBe(3);
  expect(rowOn(neema, PENDO_MARK).status).toBe("excused");
});

it("[N3] a long first meeting goes in pages, and one that broke off goes on from its last", async () => {
  const [world, teacher, other] = await village("amina", "neema");
  const instructions = "Read it twice. ".repeat(600);
  for (let count = 0; count < 150; count++) {
    await teacher.run("saveAssignment", { ...SUMS, id: `work-${count}`, instructions });
    if (count % 30 === 29) {
      await goToTown(world, teacher);
    }
  }
  const [there, back] = await greet(teacher, other);
  const first = await send(there);
  await send(back);
  const [held] = column(other, "select count(*) from assignments");
  expect(held).toBeGreaterThan(0);
  expect(held).toBeLessThan(150);

  expect(await meet(teacher, other)).toBeLessThan(first);
  expect(column(other, "select count(*) from assignments")).toEqual([150]);
});

it("[N5] a change that arrives by two paths is applied once", async () => {
  const [world, amina, neema, head] = await village("amina", "neema", "head");
  amina.clockError = 400 * DAY;
  await mark(amina, "pendo", "late");
  await meet(amina, neema);
  await meet(amina, head);
  await goToTown(world, neema);
  const first = rowOn(world.server, PENDO_MARK);
  await goToTown(world, head);
  await goToTown(world, amina);
  expect(first).toMatchObject({ status: "late", author: "amina" });
  expect(rowOn(world.server, PENDO_MARK)).toEqual(first);
  expect(statesOn(amina)).toEqual(["delivered"]);
});

it("[N6] what the server refuses is withdrawn, and its author is told why", async () => {
  const [world, amina, neema, pendo] = await village("amina", "neema", "pendo");
  await mark(amina, "pendo", "absent");
  await meet(amina, neema);
  await meet(amina, pendo);
  expect([neema, pendo].map((phone) => rowOn(phone, PENDO_MARK).status)).toEqual(["absent", "absent"]);

  await world.server.write({ enrollments: [{ id: "amina-in-red", deleted: true }] });
  await goToTown(world, neema);
  expect(rowOn(neema, PENDO_MARK)).toBeUndefined();
  await meet(amina, neema);
  expect(amina.read("syncDetails").attention).toMatchObject([{ state: "refused", code: "not-your-class" }]);
  expect(column(amina, "select id from classes")).toEqual([]);
  await meet(amina, pendo);
  expect(rowOn(pendo, PENDO_MARK)).toBeUndefined();
});

it("[S9] an edit beats a peer's value that its author saw, even one from the future, by any path", async () => {
  const [world, amina, neema, pendo] = await village("amina", "neema", "pendo");
  amina.clockError = 400 * DAY;
  await mark(amina, "pendo", "absent");
  await meet(amina, neema);
  await mark(neema, "pendo", "late");
  await meet(neema, pendo);
  for (const phone of [pendo, amina, neema]) {
    await goToTown(world, phone);
  }
  expect(rowOn(world.server, PENDO_MARK).status).toBe("late");
});

it("[S9] an edit beats its carrier's own from the future, which its author saw", async () => {
  const [world, amina, neema] = await village("amina", "neema");
  amina.clockError = 400 * DAY;
  for (const [givenName, familyName] of [
    ["Penda", "Were"],
    ["Pendu", "Achieng"],
  ]) {
    await save(amina, "people", { id: "pendo", givenName, familyName });
    await meet(amina, neema);
  }
  await save(neema, "people", { id: "pendo", givenName: "Pendo" });
  await meet(amina, neema);
  await goToTown(world, amina);
  expect(rowOn(world.server, "people/pendo")).toMatchObject({ givenName: "Pendo", familyName: "Achieng" });
});

it("[S7] a peer's corrected edit still beats its carrier's own when the carrier's request is repeated", async () => {
  const [world, amina, neema] = await village("amina", "neema");
  amina.clockError = 400 * DAY;
  await save(amina, "people", { id: "pendo", givenName: "Penda" });
  await meet(amina, neema);
  for (const givenName of ["Pendu", "Pendo"]) {
    await save(neema, "people", { id: "pendo", givenName });
  }
  await world.pass();
  await save(amina, "people", { id: "pendo", familyName: "Were" });
  await meet(amina, neema);
  amina.network.planned.push("reply dropped");
  amina.set({ online: true });
  await world.pass(2 * MINUTE);
  expect(statesOn(amina)).not.toContain("waiting");
  expect(rowOn(world.server, "people/pendo")).toMatchObject({ givenName: "Pendo", familyName: "Were" });
});

it("[S11] a restore undoes a carried change, and its author sends it again with no link", async () => {
  const [world, amina, neema] = await village("amina", "neema");
  const backup = world.server.disk.backUp();
  await mark(amina, "pendo", "late");
  await meet(amina, neema);
  await goToTown(world, neema);
  await meet(amina, neema);
  expect(statesOn(amina)).toEqual(["delivered"]);

  world.server.restore(backup);
  world.server.replaceCoordinator();
  for (const _ of ["notices the restore", "sends it again"]) {
    await goToTown(world, neema);
    await meet(amina, neema);
  }
  expect(rowOn(world.server, PENDO_MARK)).toMatchObject({ status: "late", author: "amina" });
});

it("[N5] staff pass on what they carry, and a file for the server may go with anybody", async () => {
  const [world, teacher, pendo, zuri] = await village("amina", "pendo", "zuri");
  await teacher.run("saveAssignment", SUMS);
  await mark(teacher, "juma", "absent");
  await meet(teacher, pendo);
  await handIn(pendo);
  await meet(teacher, pendo);

  const { peer } = await zuri.run("readFromPeer", await teacher.run("writeOpenLetter", { withWork: true }));
  expect(column(zuri, "select count(*) from provisional")).toEqual([0]);
  // The hand-in is ahead of its assignment, and must not be refused for that.
  await goToTown(world, zuri);
  await teacher.run("readFromPeer", await zuri.run("writeToPeer", { peerId: peer.id, whole: true }));
  await meet(teacher, pendo);
  expect([...statesOn(teacher), ...statesOn(pendo)]).toEqual(["delivered", "delivered", "delivered"]);
  expect(column(world.server, "select author from hand_ins")).toEqual(["pendo"]);
});

it("[S8] a colleague's mark for a pupil whom the carrier has only just added is not refused", async () => {
  const [world, amina, neema] = await village("amina", "neema");
  await amina.run("addPupils", {
    classId: "red",
    pupils: [{ id: "new", enrollmentId: "place", givenName: "New" }],
  });
  await meet(amina, neema);
  await mark(neema, "new", "late");
  await meet(amina, neema);
  await goToTown(world, amina);
  await meet(amina, neema);
  expect(statesOn(neema)).toEqual(["delivered"]);
});

it("serves every pupil of a shared phone at once, and a pupil who is chosen later", async () => {
  const [world, teacher, shared] = await village("amina", ["pendo", "juma"]);
  await teacher.run("saveAssignment", { ...SUMS, wholeClass: false, chosenIds: ["juma"] });
  await goToTown(world, teacher);
  await meet(teacher, shared);
  await handIn(shared, "by juma");
  await teacher.run("saveAssignment", { ...SUMS, wholeClass: false, chosenIds: ["juma", "pendo"] });
  shared.setAccounts({ ...shared.accounts, activeId: "pendo" });
  await meet(teacher, shared);
  await handIn(shared, "by pendo");
  await meet(teacher, shared);
  await goToTown(world, teacher);
  expect(column(world.server, "select author || ' ' || text from hand_ins")).toEqual([
    "juma by juma",
    "pendo by pendo",
  ]);
});

it("delivers what it carries while the app is closed", async () => {
  const [world, amina, neema] = await village("amina", "neema");
  await mark(amina, "pendo", "late");
  await meet(amina, neema);
  neema.packParcels();
  neema.kill();
  neema.network.connected = true;
  void neema.sendParcels();
  await world.pass();
  expect(rowOn(world.server, PENDO_MARK)).toMatchObject({ status: "late", author: "amina" });
  neema.network.connected = false;
  neema.open();
  await meet(amina, neema);
  expect(statesOn(amina)).toEqual(["delivered"]);
});

it("forgets what it carries of a person who is erased", async () => {
  const [world, teacher, pendo] = await village("amina", "pendo");
  await teacher.run("saveAssignment", SUMS);
  await meet(teacher, pendo);
  await handIn(pendo);
  await meet(teacher, pendo);
  await world.server.write({ erasures: [{ id: "pendo" }] });
  await goToTown(world, teacher);
  for (const table of ["carried", "peers", "provisional", "hand_ins"]) {
    expect(column(teacher, `select count(*) from ${table}`), table).toEqual([0]);
  }
  expect(column(world.server, "select count(*) from hand_ins")).toEqual([0]);
});
