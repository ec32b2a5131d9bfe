import { randomBytes } from "node:crypto";
import { expect, it, onTestFinished } from "vitest";
import { generateKeys } from "../../../shared/nearby/jose.ts";
import { SPACE } from "../../../testing/lesson-device.ts";
import { Air, MeetingDevice } from "../../../testing/meeting-device.ts";
import { storeNotices } from "../nearby/notices.ts";
import { PLAYING_LIMITS } from "../playing/limits.ts";
import { packBundle, unpackBundle } from "./bundle-format.ts";
import { MEETING_LIMITS } from "./limits.ts";
import { isUpToDate } from "./meeting.ts";
import { nudge } from "./pass-records.ts";

const MEGABYTE = 2 ** 20;
const until = (read) => expect.poll(read, { timeout: 60_000, interval: 5 });

async function school(...names) {
  const space = await generateKeys({ extractable: false });
  const devices = await Promise.all(names.map((name) => MeetingDevice.of(name, space)));
  onTestFinished(() => devices.forEach(({ device }) => void device.stop()));
  return devices;
}

const kept = async (device) => (await device.call("keptLessonIds")).sort();

/** The teacher downloads a lesson and sets it. Returns its base URL. */
async function prepare(teacher, id, files, pupil = undefined) {
  const base = teacher.publish(id, files);
  teacher.setOnline(true);
  await teacher.call("keepLesson", { lessonId: id });
  await until(() => kept(teacher)).toContain(id);
  teacher.setOnline(false);
  teacher.assign(id, pupil);
  return base;
}

async function read(device, lessonId, path) {
  const sitting = await device.call("openLesson", { lessonId });
  const ask = (url) =>
    device.call("answerLesson", {
      sitting,
      request: { method: "GET", url, headers: {}, body: null, destination: "" },
    });
  const reserved = `/sitting/${sitting.id}/.daftari/`;
  const { home } = JSON.parse(await (await ask(`${reserved}launch`)).body.text());
  return Buffer.from(await (await ask((path === "player.html" ? reserved : home) + path)).body.arrayBuffer());
}

async function settled(air) {
  await until(() => air.states.every(isUpToDate) || air.states.some(({ ending }) => ending)).toBe(true);
  expect(air.states.map(({ ending }) => ending)).toEqual([undefined, undefined]);
  air.cut();
  await air.over;
  return air;
}

it("[C2] passes a pupil's own lessons with their player, each file once, and says which the teacher lacks", async () => {
  const [grace, amina] = await school("grace", "amina");
  const library = randomBytes(3 * MEGABYTE);
  await prepare(grace, "a", { "index.html": "A", "library.js": library, empty: "" });
  await prepare(grace, "other", { "index.html": "For Baraka" }, "baraka");
  grace.publish("lacked", { "index.html": "Not here" });
  grace.assign("lacked");
  expect(await grace.call("lackedLessons")).toMatchObject([{ id: "lacked", isComing: false }]);

  const air = new Air(grace, amina);
  await until(() => air.states[0].outgoing).toMatchObject({ isBusy: false, lessons: 1, lacking: ["lacked"] });
  await prepare(grace, "b", { "index.html": "B", "same.js": library });
  nudge(air.connections[1]);
  await until(() => kept(amina)).toEqual(["a", "b"]);
  await settled(air);
  expect(air.bytes).toBeLessThan(3.05 * MEGABYTE);
  expect(air.mostBuffered).toBeLessThan(0.6 * MEGABYTE);
  expect((await read(amina, "b", "same.js")).equals(library)).toBe(true);
  expect(String(await read(amina, "a", "player.html"))).toBe("The player");
  expect(amina.host.requests).toEqual([]);
  expect((await settled(new Air(amina, grace))).bytes).toBeLessThan(10_000);
});

it("resumes in mid-file after a cut, and fetches again a file whose bytes were wrong", async () => {
  const [grace, amina, juma] = await school("grace", "amina", "juma");
  const video = randomBytes(8 * MEGABYTE);
  await prepare(grace, "a", { "index.html": "Whole before the cut" });
  await prepare(grace, "b", { "video.webm": video });
  const cut = new Air(grace, amina);
  cut.meddle = () => cut.bytes > 5.5 * MEGABYTE && cut.cut();
  await cut.over;
  expect(cut.states.map(({ ending }) => ending.code)).toEqual(["nearby-dropped", "nearby-dropped"]);
  await until(() => kept(amina)).toEqual(["a"]);
  expect((await settled(new Air(grace, amina))).bytes).toBeLessThan(3.05 * MEGABYTE);
  expect((await read(amina, "b", "video.webm")).equals(video)).toBe(true);

  const spoiled = new Air(juma, grace);
  spoiled.meddle = (frame) => {
    if (spoiled.bytes > MEGABYTE && frame.byteLength) {
      new Uint8Array(frame)[0] ^= 1;
      spoiled.meddle = () => undefined;
    }
  };
  expect((await settled(spoiled)).bytes).toBeGreaterThan(16 * MEGABYTE);
  expect((await read(juma, "b", "video.webm")).equals(video)).toBe(true);
});

it("tells both ends when there is no room, or the lesson origin is missing, or a device is revoked", async () => {
  const [grace, amina, baraka] = await school("grace", "amina", "baraka");
  await prepare(grace, "large", { "index.html": randomBytes(5_000) });
  await prepare(grace, "small", { "index.html": "Small" });
  amina.disk.capacity = PLAYING_LIMITS.reservedBytes + 1_000;
  const { states } = await settled(new Air(grace, amina));
  expect([states[0].outgoing.problem, states[1].incoming.problem]).toEqual(["no-room", "no-room"]);
  expect(await kept(amina)).toEqual(["small"]);

  baraka.hasLessonOrigin = false;
  expect((await settled(new Air(grace, baraka))).states[0].outgoing.problem).toBe("nearby-cannot-play");
  expect(await kept(baraka)).toEqual([]);

  storeNotices(grace.device.store.replica, { through: 1, revoked: ["baraka"], outdated: [] }, 1);
  const refused = new Air(grace, baraka);
  await refused.over;
  expect(refused.states.map(({ ending }) => ending)).toEqual([
    { code: "nearby-revoked", isTheirs: false },
    { code: "nearby-revoked", isTheirs: true },
  ]);
});

it("[C1] plays another release's player and a peer's sitemap only until the host's own can be had", async () => {
  const [grace, amina] = await school("grace", "amina");
  amina.player = amina.host.serve(`${SPACE}/assets/players/2/`, { "player.html": "A newer player" });
  amina.reopen();
  const base = await prepare(grace, "a", { "index.html": "Forged" });
  amina.host.serve(base, { "index.html": "True" });
  amina.host.bodiesByUrl.delete(grace.player);
  await settled(new Air(grace, amina));
  const shown = async () => [
    String(await read(amina, "a", "index.html")),
    String(await read(amina, "a", "player.html")),
  ];
  expect(await amina.call("keepStatus", { lessonId: "a" })).toMatchObject({
    stage: "done",
    isAvailable: true,
  });
  expect(await shown()).toEqual(["Forged", "The player"]);
  amina.reopen();
  amina.setOnline(true);
  await until(shown).toEqual(["True", "A newer player"]);
});

const bytesOf = async (blob) => new Uint8Array(await blob.arrayBuffer());
const write = async (from, to, withLessons = true) =>
  (await from.call("writeBundle", { to, withLessons })).blob;
const open = (device, ...parts) => device.call("openBundle", { blob: new Blob(parts) });
const causeOf = (opening) =>
  opening.then(
    () => "opened",
    ({ code }) => code,
  );
const introduce = async (from, to) => (await open(to, await write(from, "anybody"))).peer;

/** Every row of every table, and the lesson files. */
function everything({ device, disk }) {
  const { replica } = device.store;
  const tables = replica.run("select name from sqlite_master where type = 'table' and name <> 'jobs'").rows;
  return JSON.stringify([
    tables.map(([name]) => replica.run(`select * from "${name}"`).rows),
    [...disk.files.keys()],
  ]);
}

it("refuses a bundle that is altered anywhere, cut anywhere or not its own, and nothing changes", async () => {
  const [grace, amina, baraka] = await school("grace", "amina", "baraka");
  const [stranger] = await school("amina");
  await prepare(grace, "a", { "index.html": "The lesson" });
  const bundle = await bytesOf(await write(grace, await introduce(amina, grace)));
  const before = everything(amina);
  const causes = { altered: new Set(), cut: new Set() };
  for (let at = 0; at < bundle.length; at += at < 60 || at > bundle.length - 30 ? 1 : 37) {
    causes.altered.add(await causeOf(open(amina, bundle.with(at, bundle[at] ^ 1))));
    causes.cut.add(await causeOf(open(amina, bundle.subarray(0, at))));
  }
  expect([...causes.cut]).toEqual(["nearby-cut-short"]);
  expect([...causes.altered]).toEqual(["nearby-not-a-bundle", "nearby-altered"]);
  expect(await causeOf(open(amina, bundle, "\n"))).toBe("nearby-altered");
  const { letter, files } = await unpackBundle(new Blob([bundle]));
  for (const other of [files.slice(1), new Blob([files, "More"]), new Blob([files.slice(1), "!"])]) {
    expect(await causeOf(open(amina, await packBundle({ letter, files: other })))).toBe("nearby-altered");
  }
  const huge = Array(Math.ceil(MEETING_LIMITS.bundleBytes / MEGABYTE)).fill(
    new Blob([new Uint8Array(MEGABYTE)]),
  );
  expect(await causeOf(open(amina, bundle, ...huge))).toBe("nearby-too-large");
  expect(await causeOf(open(baraka, bundle))).toBe("nearby-not-for-you");
  expect(await causeOf(open(stranger, bundle))).toBe("nearby-other-space");
  expect(everything(amina)).toBe(before);

  storeNotices(amina.device.store.replica, { through: 1, revoked: ["grace"], outdated: [] }, 1);
  expect(await causeOf(open(amina, bundle))).toBe("nearby-revoked");
  expect(amina.disk.used).toBe(0);
});

it("puts in a bundle only what the reader lacks, takes a replay calmly, and takes no lesson from a pupil", async () => {
  const [grace, amina, baraka] = await school("grace", "amina", "baraka");
  const library = randomBytes(2.5 * MEGABYTE);
  await prepare(grace, "a", { "index.html": "A", "library.js": library });
  const toAmina = await introduce(amina, grace);
  expect((await write(grace, toAmina, false)).size).toBeLessThan(10_000);
  const first = await write(grace, toAmina);
  const { peer: toGrace, ...opened } = await open(amina, first);
  expect(opened).toMatchObject({ isReplay: false, lessons: 1, problem: undefined });
  expect(await open(amina, first)).toMatchObject({
    isReplay: true,
    count: 0,
    lessons: 0,
    problem: undefined,
  });

  await open(grace, await write(amina, toGrace));
  await prepare(grace, "b", { "index.html": "B", "library.js": library });
  const second = await write(grace, toAmina);
  expect(second.size).toBeLessThan(10_000);
  await open(amina, second);
  expect((await read(amina, "b", "library.js")).equals(library)).toBe(true);

  // Baraka has the lesson's record, and Amina signs the teacher's offer as her own.
  await open(baraka, await write(grace, await introduce(baraka, grace), false));
  const { letter, files } = await unpackBundle(first);
  const { extra } = await amina.call("inspectLetter", { letter });
  const forged = await amina.call("writeOpenLetter", { withWork: false, extra });
  expect(await open(baraka, await packBundle({ letter: forged.letter, files }))).toMatchObject({
    lessons: 0,
  });
  expect(baraka.disk.used).toBe(0);
});

it("makes whoever opens a bundle for the school its carrier, who cannot read it", async () => {
  const [amina, baraka] = await school("amina", "baraka");
  amina.publish("a", { "index.html": "A" });
  await amina.call("savePlace", { lessonId: "a", position: "her own page", percent: 50 });
  const bundle = await write(amina, "school");
  expect(await open(baraka, bundle)).toMatchObject({ isReplay: false, peer: { name: "amina" } });
  expect(await open(baraka, bundle)).toMatchObject({ isReplay: true });
  expect((await baraka.call("nearbyStatus")).carrying).toEqual({ changes: 1, people: 1 });
  expect(everything(amina)).toContain("her own page");
  expect(everything(baraka)).not.toContain("her own page");
});
