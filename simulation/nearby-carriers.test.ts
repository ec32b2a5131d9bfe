/** Carriers that lose things, are handed too much, or are a device's only way to the server. */
import { expect, it } from "vitest";
import { photoIdOf } from "../shared/assignments/photos.ts";
import { DAY, HOUR } from "../shared/durations.ts";
import { toBase64 } from "../shared/text/base64.ts";
import { nearbyProcedures } from "../worker/nearby/routes.ts";
import { meet, send } from "./meeting.ts";
import { column, forged, goToTown, handIn, opened, SUMS, save, statesOn, village } from "./nearby-stories.ts";
import { decoded, mark, PENDO_MARK, RED, rowOn, takeExchanges } from "./stories.ts";

const junk = (envelope) => ({ envelope, kind: "push", size: 1, goesLast: false });
const page = (name, text) => ({
  ...{ agent: "amina", kind: "state", activityId: "a:b", registration: "", name },
  content: { type: "text/plain", text },
});

it("[S8] a pupil's envelope neither goes ahead of the carrier's own changes, nor stops them", async () => {
  const [world, amina, pendo] = await village("amina", "pendo");
  const wide = await forged(pendo, amina, (part) => part.carry.push(junk("€".repeat(700_000))));
  await expect(amina.run("readFromPeer", { letter: wide })).rejects.toMatchObject({ code: "nearby-altered" });

  const letter = await forged(pendo, amina, (part) => part.carry.push(junk("A".repeat(300_000))));
  await amina.run("readFromPeer", { letter });
  await world.pass();
  await mark(amina, "pendo", "late");
  takeExchanges(amina);
  await goToTown(world, amina);
  expect(decoded(takeExchanges(amina)[0].received).verdicts).toEqual([{ status: "applied" }]);
});

it("[S8] an envelope that is turned away as too large is let go, and its author makes another", async () => {
  const [world, amina, neema] = await village("amina", "neema");
  await mark(amina, "pendo", "late");
  await meet(amina, neema);
  await world.pass();
  neema.disk.query("update carried set body = ? where kind = 'push'", "A".repeat(2_000_001));
  await mark(neema, "juma", "absent");
  await goToTown(world, neema);
  expect(statesOn(neema)).toEqual(["delivered"]);

  await meet(amina, neema);
  await goToTown(world, neema);
  expect(rowOn(world.server, PENDO_MARK).status).toBe("late");
});

it("[S9] a carrier whose clock leaps ahead keeps what it carries", async () => {
  const [world, amina, neema, pendo] = await village("amina", "neema", "pendo");
  await mark(amina, "pendo", "late");
  await meet(amina, neema);
  await world.pass();
  neema.clockError = 400 * DAY;
  await meet(neema, pendo);
  await goToTown(world, neema);
  expect(rowOn(world.server, PENDO_MARK).status).toBe("late");
});

it("[N5] a carrier keeps the last copy of work whose author's replica was evicted", async () => {
  const [world, teacher, pendo] = await village("amina", "pendo");
  await teacher.run("saveAssignment", SUMS);
  await meet(teacher, pendo);
  await handIn(pendo);
  await meet(teacher, pendo);
  pendo.evict();
  pendo.open();
  await goToTown(world, pendo);
  await meet(teacher, pendo);
  await goToTown(world, teacher);
  expect(column(world.server, "select text from hand_ins")).toEqual(["42"]);
});

it("[N5] an admin's carried change stays on her screen, though no kept set brings it back", async () => {
  const [world, head, amina] = await village("head", "amina");
  await save(head, "people", { id: "rehema", givenName: "Rehema", role: "teacher" });
  await meet(head, amina);
  await goToTown(world, amina);
  await meet(head, amina);
  expect(statesOn(head)).toEqual(["delivered"]);
  expect(column(head, "select count(*) from provisional")).toEqual([0]);
  expect(column(head, "select given_name from people where id = 'rehema'")).toEqual(["Rehema"]);
});

it("[S8] on a shared phone, a teacher's assignment goes before the hand-ins that she carries", async () => {
  const [world, shared, juma] = await village(["pendo", "amina"], "juma");
  await shared.run("saveAssignment", SUMS);
  await meet(shared, juma);
  await handIn(juma);
  await meet(shared, juma);
  // One copy, not one for each account.
  expect(column(shared, "select size from carried where kind = 'push'")).toEqual([1]);
  await goToTown(world, shared);
  expect(column(world.server, "select author from hand_ins")).toEqual(["juma"]);
});

it("[N6] one trip brings a device with no link all the pages that it is behind", async () => {
  const [world, amina, neema] = await village("amina", "neema");
  const pages = Array.from({ length: 15 }, (_, index) => page(`${index}`, "x".repeat(90_000)));
  await world.server.write({ "xapi-documents": pages });
  await mark(amina, "pendo", "late");
  await meet(amina, neema);
  await goToTown(world, neema);
  await meet(amina, neema);
  expect(column(amina, "select count(*) from xapi_documents")).toEqual([15]);
  expect(column(amina, "select count(*) from provisional")).toEqual([0]);
});

it("[S8] a tablet's pulls are spread over requests, each well within D1's 1,000 queries", async () => {
  const [world, amina] = await village("amina");
  const ids = Array.from({ length: 20 }, (_, index) => `pupil-${index}`);
  await world.server.write({ people: ids.map((id) => ({ id, givenName: id, role: "student" })) });
  const tablet = await world.syncedPhone(...ids);
  tablet.set({ online: false });
  await meet(amina, tablet);
  // A new coordinator does not know what has changed, so it reads every collection.
  await world.server.write({ folders: [{ id: "maths", title: "Maths" }] });
  world.server.replaceCoordinator();
  const costs = [];
  world.server.queries = 0;
  amina.network.onExchange = () => {
    costs.push(world.server.queries);
    world.server.queries = 0;
  };
  await goToTown(world, amina);
  expect(Math.max(...costs)).toBeLessThan(350);
  expect(column(amina, "select count(*) from carried where is_answered")).toEqual([20]);
});

it("[N3] a letter is paged by the size of its changes, however well their envelopes compress", async () => {
  const [, amina, neema] = await village("amina", "neema");
  const instructions = "Read it twice. ".repeat(600);
  for (let count = 0; count < 150; count++) {
    await amina.run("saveAssignment", { ...SUMS, id: `work-${count}`, instructions });
  }
  const copies = [];
  const count = async (reader, letter) => {
    const [part] = (await opened(reader, letter)).parts;
    copies.push(part.carry.flatMap(({ changes = [] }) => changes).length);
  };
  await meet(amina, neema, (contact) => send(contact, (letter) => count(contact.to, letter)));
  expect(Math.max(...copies)).toBeLessThan(150);
  expect(column(neema, "select count(*) from assignments")).toEqual([150]);
});

it("[N4] a carrier that repeats a photo does not use up its author's bytes for the day", async () => {
  const [world, teacher, pendo] = await village("amina", "pendo");
  await teacher.run("saveAssignment", SUMS);
  await meet(teacher, pendo);
  const bytes = new Uint8Array(40_000);
  bytes.set([0xff, 0xd8, 0xff, 0xe0]);
  await handIn(pendo, "42", [{ id: await photoIdOf(bytes), jpeg: toBase64(bytes) }]);
  await meet(teacher, pendo);
  const [envelope] = column(teacher, "select body from carried where kind = 'photo'");
  await goToTown(world, teacher);
  const deliver = async () => {
    const { photo } = await nearbyProcedures.openCarriedPhoto(await world.server.space.term(), envelope);
    return [photo.bytes.length, world.server.disk.query("select * from attempts")];
  };
  expect(await deliver()).toEqual(await deliver());
});

it("drops envelopes and receipts that nobody comes for, with no further meeting", async () => {
  const [world, amina, neema] = await village("amina", "neema");
  await mark(amina, "pendo", "late");
  await meet(amina, neema);
  await goToTown(world, amina);
  amina.kill();
  neema.kill();
  await world.pass(91 * DAY);
  amina.open();
  amina.set({ online: true });
  await world.pass();
  amina.set({ visible: false });
  await world.pass(25 * HOUR);
  expect(column(amina, "select count(*) from carried")).toEqual([0]);
  expect(column(amina, "select count(*) from own_envelopes")).toEqual([0]);
});

it("[S9] on a shared phone, a peer's edit from the future yields to any account's pull of that row", async () => {
  const [world, neema, shared] = await village("neema", ["head", "amina"]);
  neema.clockError = 400 * DAY;
  await mark(neema, "pendo", "late");
  await meet(neema, shared);
  await world.pass();
  expect(rowOn(shared, PENDO_MARK).status).toBe("late");
  shared.setAccounts({ ...shared.accounts, activeId: "head" });
  await shared.run("keepClass", { id: "red", kept: true });
  await goToTown(world, shared);

  await world.server.write({ attendance: [{ ...RED, personId: "pendo", status: "absent" }] });
  await goToTown(world, shared);
  expect(rowOn(shared, PENDO_MARK).status).toBe("absent");
});
