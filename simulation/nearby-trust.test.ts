/** What a device must not send, believe or accept. */
import { expect, it } from "vitest";
import { DAY } from "../shared/durations.ts";
import { isoTime } from "../shared/sync/records.ts";
import { meet } from "./meeting.ts";
import { column, forged, goToTown, letterTo, opened, SUMS, statesOn, village } from "./nearby-stories.ts";
import { JUMA_MARK, mark, PENDO_MARK, RED, rowOn } from "./stories.ts";

const contentsOf = (phone) => JSON.stringify([...phone.disk.backUp()]);

async function expectRefusal(phone, letter, code) {
  const before = contentsOf(phone);
  await expect(phone.run("readFromPeer", { letter })).rejects.toMatchObject({ code });
  expect(contentsOf(phone)).toBe(before);
}

it("[N2] a pupil is sent nothing about a classmate, not even sealed", async () => {
  const [world, teacher, pendo] = await village("amina", "pendo");
  await mark(teacher, "juma", "absent");
  await goToTown(world, teacher);
  await mark(teacher, "juma", "late");
  await mark(teacher, "pendo", "present");
  await teacher.run("saveAssignment", { ...SUMS, wholeClass: false, chosenIds: ["juma"] });
  const [part] = (await opened(pendo, await letterTo(teacher, pendo))).parts;
  expect(JSON.stringify([part.rows, part.carry[0].changes])).not.toMatch(/juma|sums/);
  expect(part.carry).toMatchObject([{ size: 1, changes: [{ record: { personId: "pendo" } }] }]);
});

it("[N2] a teacher of another class carries a register that she cannot read", async () => {
  const [world, amina, baraka] = await village("amina", "baraka");
  await mark(amina, "pendo", "late");
  await meet(amina, baraka);
  expect(contentsOf(baraka)).not.toContain("pendo");
  await goToTown(world, baraka);
  expect(rowOn(world.server, PENDO_MARK)).toMatchObject({ status: "late", author: "amina" });
});

it("[N6] a peer is believed only about what its user could write", async () => {
  const [world, teacher, pendo, baraka] = await village("amina", "pendo", "baraka");
  await teacher.run("saveAssignment", SUMS);
  const lastModified = isoTime(world.timeline.now + DAY);
  const work = (personId) => ({ assignmentId: "sums", personId, classId: "red", lastModified });
  const handIn = (personId) => ({ ...work(personId), attempt: 1, text: personId, photos: [] });
  const rows = [
    { collection: "attendance", record: { ...RED, personId: "pendo", status: "present", lastModified } },
    { collection: "grades", record: { ...work("pendo"), points: 10, returned: false } },
    { collection: "hand-ins", record: handIn("juma") },
    { collection: "hand-ins", record: handIn("pendo") },
    { collection: "erasures", record: { id: "juma", lastModified } },
    {
      collection: "enrollments",
      record: { id: "x", classId: "blue", personId: "pendo", role: "student", lastModified },
    },
  ];
  for (const phone of [baraka, pendo]) {
    const letter = await forged(phone, teacher, (part) => Object.assign(part, { rows }));
    await teacher.run("readFromPeer", { letter });
  }
  expect(column(teacher, "select record ->> 'text' from provisional")).toEqual(["pendo"]);

  // The server never had it, so it goes with the next pull.
  await goToTown(world, teacher);
  expect(column(teacher, "select count(*) from hand_ins")).toEqual([0]);
});

it("[N5] a carrier cannot make up a verdict", async () => {
  const [world, amina, neema] = await village("amina", "neema");
  await mark(amina, "pendo", "late");
  await meet(amina, neema);
  await goToTown(world, neema);
  const letter = await forged(neema, amina, (part) => {
    part.receipts[0] = (part.receipts[0].startsWith("A") ? "B" : "A") + part.receipts[0].slice(1);
  });
  await amina.run("readFromPeer", { letter });
  expect(statesOn(amina)).toEqual(["waiting"]);

  await meet(amina, neema);
  await goToTown(world, neema);
  await meet(amina, neema);
  expect(statesOn(amina)).toEqual(["delivered"]);
});

it("[N7] a meeting with a shared phone ends, though one of its accounts is revoked", async () => {
  const [world, amina, shared] = await village("amina", ["pendo", "juma"]);
  await world.server.revoke(shared.accounts.all[0].token);
  await goToTown(world, amina);
  await meet(amina, shared);
  expect(column(amina, "select person_id from carried")).toEqual(["juma"]);
});

it("[N8] a letter that is altered, cut short or misdirected is refused with the cause, and a replay is harmless", async () => {
  const [, amina, neema, pendo] = await village("amina", "neema", "pendo");
  await mark(amina, "juma", "absent");
  const letter = await letterTo(amina, neema);
  const changed = (place, value) => letter.map((byte, index) => (index === place ? value(byte) : byte));

  await expectRefusal(
    neema,
    changed(letter.length - 40, (byte) => byte ^ 1),
    "nearby-altered",
  );
  await expectRefusal(neema, letter.slice(0, -1), "nearby-altered");
  await expectRefusal(neema, new Uint8Array(), "nearby-altered");
  await expectRefusal(
    neema,
    changed(0, () => 2),
    "nearby-newer",
  );
  await expectRefusal(neema, new Uint8Array(32_000_001), "nearby-too-large");
  await expectRefusal(pendo, letter, "nearby-not-for-you");
  await expectRefusal(amina, (await amina.run("writeOpenLetter", { withWork: true })).letter, "nearby-own");

  expect(await neema.run("readFromPeer", { letter })).toMatchObject({ isReplay: false });
  await mark(neema, "juma", "late");
  const before = contentsOf(neema);
  expect(await neema.run("readFromPeer", { letter })).toMatchObject({ isReplay: true });
  expect(contentsOf(neema)).toBe(before);
  expect(rowOn(neema, JUMA_MARK).status).toBe("late");
});

it("[N8] a letter from another space is refused, even under this space's name", async () => {
  const [world, amina] = await village("amina");
  const own = (await amina.run("writeOpenLetter", { withWork: false })).letter;
  world.server.disk.query("delete from space_secrets");
  world.server.replaceCoordinator();
  const stranger = await world.syncedPhone("head");
  const { letter } = await stranger.run("writeOpenLetter", { withWork: false });
  await expectRefusal(amina, letter, "nearby-other-space");
  letter.set(own.subarray(0, 13));
  await expectRefusal(amina, letter, "nearby-altered");
});

it("[N1] a greeting is good on one connection only", async () => {
  const [, amina, pendo] = await village("amina", "pendo");
  const greeting = await pendo.run("greetPeer", { binding: "one" });
  await expect(amina.run("meetPeer", { greeting, binding: "two" })).rejects.toMatchObject({
    code: "nearby-wrong-connection",
  });
  expect(await amina.run("meetPeer", { greeting, binding: "one" })).toMatchObject({ personId: "pendo" });
});

it("[N7] a revoked device is refused by those who have heard, directly or through a carrier", async () => {
  const [world, amina, neema, pendo] = await village("amina", "neema", "pendo");
  await mark(amina, "pendo", "absent");
  const letters = [await letterTo(amina, neema), await letterTo(amina, pendo)];
  await meet(neema, pendo);
  await world.server.revoke(amina.accounts.all[0].token);
  await goToTown(world, neema);
  await expectRefusal(neema, letters[0], "nearby-revoked");
  await meet(neema, pendo);
  await expectRefusal(pendo, letters[1], "nearby-revoked");
});

it("[N7] a teacher who has left the class is sent no more of it, and gets a new certificate by carrier", async () => {
  const [world, amina, neema] = await village("amina", "neema");
  await world.server.write({ enrollments: [{ id: "amina-in-red", deleted: true }] });
  await goToTown(world, neema);
  await mark(neema, "pendo", "late");
  await meet(amina, neema);
  expect(neema.read("nearbyStatus").peers).toMatchObject([{ isOutdated: true }]);
  await goToTown(world, neema);
  await meet(amina, neema);
  expect(neema.read("nearbyStatus").peers).toMatchObject([{ isOutdated: false }]);
  expect(rowOn(amina, PENDO_MARK)).toBeUndefined();
});

it("[S9] a clock that is years out shuts nobody out", async () => {
  const [, amina, pendo] = await village("amina", "pendo");
  [amina.clockError, pendo.clockError] = [-9_000 * DAY, 9_000 * DAY];
  await mark(amina, "pendo", "late");
  await meet(amina, pendo);
  expect(rowOn(pendo, PENDO_MARK).status).toBe("late");
});

it("[N6] a peer that has not heard of an erasure brings none of it back", async () => {
  const [world, amina, neema] = await village("amina", "neema");
  await mark(neema, "pendo", "late");
  await goToTown(world, neema);
  await mark(neema, "juma", "late");
  await world.server.write({ erasures: [{ id: "pendo" }] });
  await goToTown(world, amina);
  await meet(amina, neema);
  expect(column(amina, "select person_id from attendance")).toEqual(["juma"]);
});

it("[N6] a pupil cannot put a teacher's name to a row, or fill her device without end", async () => {
  const [world, teacher, pendo] = await village("amina", "pendo");
  await teacher.run("saveAssignment", SUMS);
  const tell = async (attempt) => {
    const work = { assignmentId: "sums", personId: "pendo", classId: "red", attempt, text: "", photos: [] };
    const record = { ...work, author: "amina", lastModified: isoTime(world.timeline.now) };
    return forged(pendo, teacher, (part) => part.rows.push({ collection: "hand-ins", record }));
  };
  await teacher.run("readFromPeer", { letter: await tell(1) });
  expect(column(teacher, "select author from hand_ins")).toEqual(["pendo"]);

  const letter = await tell(2);
  teacher.disk.query("insert into photos (person_id, id, sent, jpeg) values ('pendo', '', 1, zeroblob(1e8))");
  await expect(teacher.run("readFromPeer", { letter })).rejects.toMatchObject({ code: "nearby-too-large" });
  expect(column(teacher, "select count(*) from hand_ins")).toEqual([1]);
});

it("[N3] what was not believed under an expired certificate comes again under the new one", async () => {
  const [world, teacher, pendo] = await village("amina", "pendo");
  await teacher.run("saveAssignment", SUMS);
  await goToTown(world, teacher);
  await meet(teacher, pendo);
  await teacher.run("saveAssignment", { ...SUMS, id: "more" });
  const expire = (time) =>
    pendo.disk.query("update peers set claims = json_set(claims, '$.expires', ?)", time);
  pendo.disk.query("update peers set claims = json_set(claims, '$.issued', ?)", world.timeline.now + DAY);
  expire(0);
  await meet(teacher, pendo);
  expect(column(pendo, "select id from assignments")).toEqual(["sums"]);
  expire(world.timeline.now + DAY);
  await meet(teacher, pendo);
  expect(column(pendo, "select id from assignments order by id")).toEqual(["more", "sums"]);
});
