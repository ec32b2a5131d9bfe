/** Bugs that Daftari has had, each told as the shortest story that shows it. */
import { expect, it } from "vitest";
import { DAY, MINUTE, SECOND } from "../shared/durations.ts";
import { readSchool } from "./model/school.ts";
import { JUMA_MARK, mark, newWorld, PENDO_MARK, RED, rowOn } from "./stories.ts";

const LATE = { ...RED, personId: "pendo", status: "late" };

/** Holds the phone's next request back, and fails it. Calling the result lets it reach the server. */
function holdNextRequest({ network }) {
  const { fetch } = network;
  const held = [];
  network.fetch = (path, { signal: _, ...init }) => {
    network.fetch = fetch;
    held.push(path, init);
    return Promise.reject(new TypeError("Failed to fetch"));
  };
  return () => void network.fetch(...held);
}

it.each([20 * SECOND, 365 * DAY])(
  "[S9] a request that was overtaken does not undo its author's next edit, on a clock %d ms fast",
  async (clockError) => {
    const world = await newWorld();
    const phone = await world.syncedPhone("amina");
    phone.clockError = clockError;
    const release = holdNextRequest(phone);
    await mark(phone, "pendo", "absent");
    await world.pass(1_100);
    await mark(phone, "pendo", "late");
    await world.pass(MINUTE);
    release();
    await world.pass();
    expect(rowOn(world.server, PENDO_MARK).status).toBe("late");
  },
);

it("[S9] on a shared phone with a fast clock, the later edit wins whoever's queue goes first", async () => {
  const world = await newWorld();
  const phone = await world.syncedPhone("amina");
  await phone.signIn("head");
  await world.pass();
  phone.set({ online: false });
  phone.clockError = 365 * DAY;
  await mark(phone, "pendo", "absent");
  phone.setAccounts({ ...phone.accounts, activeId: "amina" });
  await mark(phone, "pendo", "late");
  phone.set({ online: true });
  await world.pass();
  expect(rowOn(world.server, PENDO_MARK).status).toBe("late");
});

it("[S8] a change is not refused because a proxy cut its request short", async () => {
  const world = await newWorld();
  const phone = await world.syncedPhone("amina");
  const { fetch } = phone.network;
  phone.network.fetch = (path, init) => {
    phone.network.fetch = fetch;
    return phone.network.fetch(path, { ...init, body: init.body.slice(0, 10) });
  };
  await mark(phone, "pendo", "late");
  await world.pass();
  expect(rowOn(world.server, PENDO_MARK)?.status).toBe("late");
});

it("[S8] a change that spoils every request it is in is refused alone", async () => {
  const world = await newWorld();
  const phone = await world.syncedPhone("amina");
  await phone.run("savePerson", { id: "juma", familyName: "Mwangi" });
  await mark(phone, "pendo", "late");
  const tooLong = JSON.stringify({ id: "juma", familyName: "x".repeat(3_000_000) });
  phone.disk.query("update outbox set record = ? where collection = 'people'", tooLong);
  await world.pass();
  expect(rowOn(world.server, PENDO_MARK).status).toBe("late");
  expect(phone.read("syncStatus", undefined)).toMatchObject({ waiting: 0, attention: 1 });
});

it("[S11] a refusal by a coordinator that had not yet noticed a restore does not stand", async () => {
  const world = await newWorld();
  const phone = await world.syncedPhone("amina");
  const backup = world.server.disk.backUp();
  await phone.run("addPupils", {
    classId: "red",
    pupils: [{ id: "new", enrollmentId: "e", givenName: "Neema" }],
  });
  await world.pass();
  world.server.restore(backup);
  await mark(phone, "new", "present");
  await world.pass();
  world.server.replaceCoordinator();
  await world.pass(MINUTE);
  expect(rowOn(world.server, `attendance/red/${RED.date}/new`)?.status).toBe("present");
});

it("[S11] a device notices a restore on reconnecting, though others have written since", async () => {
  const world = await newWorld();
  const phone = await world.syncedPhone("amina");
  const backup = world.server.disk.backUp();
  await mark(phone, "pendo", "late");
  await world.pass();
  world.server.restore(backup);
  world.server.replaceCoordinator();
  await world.server.write({ classes: [{ id: "green", title: "Green" }] });
  await world.pass(MINUTE);
  expect(rowOn(world.server, PENDO_MARK)?.status).toBe("late");
});

it("[S11] a listed row that is newer than its reply's watermark does not outlive a restore", async () => {
  const world = await newWorld();
  const phone = await world.syncedPhone("head");
  const backup = world.server.disk.backUp();
  const { database } = await world.server.space.term();
  // The mark is committed after the list's request has arrived, and before its rows are read.
  database.rows = async (...query) => {
    delete database.rows;
    await world.server.write({ attendance: [LATE] });
    return database.rows(...query);
  };
  phone.network.blocksSockets = true;
  phone.set({ visible: false });
  void phone.device.syncer.fetchNow({ accountId: "head", collection: "attendance", query: "classId=red" });
  await world.pass();
  expect(rowOn(phone, PENDO_MARK).status).toBe("late");
  world.server.restore(backup);
  world.server.replaceCoordinator();
  phone.set({ visible: true });
  await world.pass();
  expect(rowOn(phone, PENDO_MARK)).toBeUndefined();
});

it("[S11] a mark that is made anew after a restore is not dropped with its lost namesake", async () => {
  const world = await newWorld();
  const phone = await world.syncedPhone("baraka", "amina");
  const backup = world.server.disk.backUp();
  await world.server.write({
    enrollments: [{ id: "e", classId: "red", personId: "baraka", role: "teacher" }],
    attendance: [LATE],
  });
  const handTo = async (activeId) => {
    phone.setAccounts({ ...phone.accounts, activeId });
    await world.pass();
  };
  await handTo("baraka");
  await handTo("amina");
  world.server.restore(backup);
  world.server.replaceCoordinator();
  await world.pass(MINUTE);
  await mark(phone, "pendo", "absent");
  await world.pass();
  await handTo("baraka");
  await handTo("amina");
  expect(rowOn(phone, PENDO_MARK)?.status).toBe("absent");
});

it("[S5] a row that entered a page by the device's own edit is seen to leave it again", async () => {
  const world = await newWorld();
  const phone = await world.syncedPhone("head");
  const screen = phone.watch("peopleWindow", { role: "teacher", start: 0, end: 20 });
  await world.pass();
  await phone.run("savePerson", { id: "new", givenName: "Neema", role: "teacher" });
  await world.pass();
  await world.server.write({ people: [{ id: "new", role: "student" }] });
  await world.pass();
  expect(screen.emissions.at(-1).value.people.map(({ id }) => id)).toEqual(["amina", "baraka"]);
});

it("[S4] a reply that arrives after a sign-out leaves no rows behind", async () => {
  const world = await newWorld();
  const phone = await world.syncedPhone("amina");
  await world.server.write({ attendance: [LATE] });
  await world.pass(100);
  phone.setAccounts({ all: [], activeId: undefined });
  await world.pass();
  expect([...readSchool(phone.disk).keys()]).toEqual([]);
});

it("[S6] a socket that died with the link is replaced soon after the link returns", async () => {
  const world = await newWorld();
  const phone = await world.syncedPhone("amina");
  phone.set({ online: false });
  await world.server.write({ attendance: [LATE] });
  phone.set({ online: true });
  await world.pass();
  await world.server.write({ attendance: [{ ...LATE, personId: "juma" }] });
  await world.pass(15 * SECOND);
  expect(rowOn(phone, JUMA_MARK)?.status).toBe("late");
});

it("[S10] every unsent edit shows, though the row beneath them has left the device", async () => {
  const world = await newWorld();
  const phone = await world.syncedPhone("head");
  phone.set({ online: false });
  await phone.run("editClass", { id: "red", deleted: true });
  await phone.run("editClass", { id: "red", title: "Scarlet" });
  phone.setAccounts({ all: [], activeId: undefined });
  await phone.signIn("head");
  expect(rowOn(phone, "classes/red")).toMatchObject({ title: "Scarlet", deleted: 1 });
});

it("[S11] a row that a commit in flight hid from a pull still arrives when a restore undoes that commit", async () => {
  const world = await newWorld();
  const backup = world.server.disk.backUp();
  const { database } = await world.server.space.term();
  const { batch } = database;
  database.batch = async (statements) => {
    const results = await batch.call(database, statements);
    await world.timeline.sleep(2 * SECOND);
    return results;
  };
  const slowWrite = world.server.write({ people: [{ id: "pendo", familyName: "Were" }] });
  await world.pass(10);
  const phone = await world.addPhone("amina");
  await world.pass(SECOND);
  phone.set({ online: false });
  await world.pass();
  await slowWrite;
  world.server.restore(backup);
  world.server.replaceCoordinator();
  await phone.signIn("amina");
  phone.set({ online: true });
  await world.pass(MINUTE);
  expect(rowOn(phone, "people/pendo")).toMatchObject({ givenName: "pendo", familyName: null });
});

it("[S11] on a shared phone, a row that a restore lost goes with the first pull that covers it", async () => {
  const world = await newWorld();
  const phone = await world.syncedPhone("amina", "head");
  await phone.run("keepClass", { id: "red", kept: true });
  const backup = world.server.disk.backUp();
  await world.server.write({ attendance: [{ ...RED, personId: "juma", status: "excused" }] });
  await world.pass();
  expect(rowOn(phone, JUMA_MARK)).toBeDefined();

  world.server.restore(backup);
  world.server.replaceCoordinator();
  await world.pass(60_000);
  expect(rowOn(phone, JUMA_MARK)).toBeUndefined();
});

it("[S9] after a restore, an edit still beats the value that its author saw from her phone with a fast clock", async () => {
  const world = await newWorld();
  const [fast, honest] = [await world.syncedPhone("amina"), await world.syncedPhone("amina")];
  fast.clockError = DAY;
  await mark(fast, "juma", "excused");
  await world.pass();
  const backup = world.server.disk.backUp();
  await world.server.write({ attendance: [LATE] });
  await world.pass();
  honest.set({ online: false });
  await mark(honest, "juma", "absent");

  world.server.restore(backup);
  world.server.replaceCoordinator();
  honest.set({ online: true });
  await world.pass(MINUTE);
  expect(rowOn(world.server, JUMA_MARK).status).toBe("absent");
});

it("[D1] a socket listens for what it said last, though what it said before took longer to read", async () => {
  const world = await newWorld();
  await world.syncedPhone("amina");
  const [socket] = world.server.sockets;
  const term = await world.server.space.term();
  const say = (lists, opening) =>
    world.server.live.receive(
      socket,
      JSON.stringify({ through: term.through, classIds: [], lists }),
      opening,
    );
  void say(
    [],
    world.timeline.sleep(SECOND).then(() => term),
  );
  void say([{ collection: "people", query: "order=name", through: term.through }], Promise.resolve(term));
  await world.pass();

  const pokes = [];
  socket.send = (poke) => pokes.push(poke);
  await world.server.write({ people: [{ id: "pendo", familyName: "Were" }] });
  expect(pokes).toContain("lists");
});

it("[S9] edits from the future keep their order behind a later one from their author's other phone", async () => {
  const world = await newWorld();
  const [slow, quick] = [await world.syncedPhone("head"), await world.syncedPhone("head")];
  [slow.clockError, quick.clockError] = [DAY, 365 * DAY];
  slow.network.connected = false;
  for (const title of ["Ruby", "Coral"]) {
    await slow.run("editClass", { id: "red", title });
    await world.pass();
  }
  await quick.run("editClass", { id: "red", deleted: true });
  await world.pass();
  slow.network.connected = true;
  await world.pass(MINUTE);
  expect(rowOn(world.server, "classes/red")).toMatchObject({ title: "Coral", deleted: 1 });
});

it("[S9] edits that a later one overtook keep their order across requests", async () => {
  const world = await newWorld();
  const [slow, quick] = [await world.syncedPhone("head"), await world.syncedPhone("head")];
  [slow.clockError, quick.clockError] = [DAY, 365 * DAY];
  slow.network.planned.push(...Array(100).fill("reply dropped"));
  await quick.run("editClass", { id: "red", deleted: true });
  await world.pass();
  for (const title of ["Ruby", "Coral"]) {
    await slow.run("editClass", { id: "red", title });
    await world.pass(2 * MINUTE);
    expect(rowOn(world.server, "classes/red").title).toBe(title);
  }
});
