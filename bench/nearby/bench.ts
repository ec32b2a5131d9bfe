/** A lesson passes from a teacher's browser to a pupil's, through the app's screens. `--rate` or `--memory` runs one half. */
import { openAsBlob, statSync } from "node:fs";
import { join } from "node:path";
import { send } from "../../cli/http.ts";
import { localUrl, startServer } from "../../cli/local/server.ts";
import { MINUTE } from "../../shared/durations.ts";
import { dayOf } from "../../shared/text/days.ts";
import { CameraPhone } from "../../testing/camera-phone.ts";
import { findBrowser } from "../../testing/find-browser.ts";
import { publish } from "../../testing/lessons.ts";
import { type Caller, createSchool, PASSWORD } from "../../testing/school.ts";
import { scratchFolder } from "../../testing/scratch.ts";
import { writeLargeVideo } from "../content/large-video.ts";
import { peakMemoryDuring } from "../content/peak-memory.ts";
import type { Figure } from "../figure.ts";
import { expectAtMost } from "../target.ts";
import { timeBareChannel } from "./bare-channel.ts";

const MEGABYTES = 50;
const LARGE = 150;
const ROUNDS = 3;
/** The baseline is the quicker of the two. */
const FRAMES = [2 ** 16, 2 ** 18];
/** Holding the file would cost all of its extra size. Garbage that waits for collection costs a little. */
const MAX_GROWTH = 0.2;
const PATIENT = { timeout: 5 * MINUTE };

interface Room {
  admin: Caller;
  teacher: CameraPhone;
  pupil: CameraPhone;
  folder: string;
}

/** Sets a new video as work, and has the teacher keep it. Returns its size. The server is then out of reach. */
async function assignVideo({ admin, teacher, folder }: Room, megabytes: number): Promise<number> {
  const [id, path, day] = [crypto.randomUUID(), join(folder, "video.webm"), dayOf(Date.now())];
  writeLargeVideo(path, megabytes);
  await publish(admin, { name: "video.webm", bytes: await openAsBlob(path) }, { id });
  const work = { id, classId: "blue", title: "Watch", lessonIds: [id], wholeClass: true, outOf: 10 };
  await admin.put("assignments", [{ ...work, setDate: day, dueDate: day }]);
  teacher.phone.link.restore();
  const page = await teacher.phone.open("/nearby");
  await page.getByRole("button", { name: "Download" }).click();
  await page.getByText("You cannot pass these lessons on").waitFor({ state: "hidden", ...PATIENT });
  teacher.phone.link.cut();
  return statSync(path).size;
}

/** Both start afresh and show their codes. What it returns connects them, and waits until the lesson is verified. */
async function approach({ teacher, pupil }: Room): Promise<() => Promise<void>> {
  await Promise.all([teacher.phone.open("/nearby/show"), pupil.phone.open("/nearby/scan")]);
  await pupil.paste(await teacher.code());
  const answer = await pupil.code();
  return async () => {
    await teacher.paste(answer);
    // As a teacher does when the last pupil is in, which turns her camera off.
    await teacher.phone.page.getByRole("link", { name: "Back" }).click();
    await pupil.phone.page.getByText("1 lesson").waitFor(PATIENT);
  };
}

/** Timed in the pupil's page: from the connection opening, before the greeting, until the lesson is available. */
const STOPWATCH = `window.lessonTime = new Promise((resolve) => {
  let start;
  const { send } = RTCDataChannel.prototype;
  RTCDataChannel.prototype.send = function (data) { start ??= performance.now(); send.call(this, data); };
  new MutationObserver(() => document.body.textContent.includes("1 lesson") && resolve(performance.now() - start))
    .observe(document.body, { subtree: true, childList: true, characterData: true });
}); undefined`;

function median(values: number[]): number {
  return Number((values.toSorted((a, b) => a - b)[values.length >> 1] ?? 0).toFixed(1));
}

async function measureRate(room: Room): Promise<Figure> {
  const { teacher, pupil } = room;
  const rates = { app: [] as number[], bare: [] as number[] };
  for (let round = 0; round < ROUNDS; round++) {
    const size = await assignVideo(room, MEGABYTES);
    const pass = await approach(room);
    await pupil.phone.page.evaluate(STOPWATCH);
    await pass();
    rates.app.push(size / 1e3 / Number(await pupil.phone.page.evaluate("lessonTime")));
    const times: number[] = [];
    for (const frame of FRAMES) {
      times.push(await timeBareChannel(teacher.phone.page, pupil.phone.page, size, frame));
    }
    rates.bare.push(size / 1e3 / Math.min(...times));
    console.error(
      `Round ${round + 1}: ${rates.app[round]?.toFixed(1)} MB/s, bare ${rates.bare[round]?.toFixed(1)}`,
    );
  }
  const figure = { value: median(rates.app), baseline: median(rates.bare), unit: "MB/s" };
  expectAtMost("half the bare channel's rate, beside the lesson's", figure.baseline / 2, figure.value);
  return { name: `a ${MEGABYTES} MB lesson, beside a bare data channel`, ...figure };
}

async function peaksOf(room: Room, megabytes: number): Promise<{ sender: number; receiver: number }> {
  await assignVideo(room, megabytes);
  // So that what the download and the earlier rounds left in memory is not counted.
  await Promise.all([room.teacher.restart(), room.pupil.restart()]);
  const pass = await approach(room);
  let receiver = 0;
  const sending = await peakMemoryDuring(room.teacher.phone, async () => {
    receiver = (await peakMemoryDuring(room.pupil.phone, pass)).browser;
  });
  console.error(
    `${megabytes} MB: the sender peaked at ${sending.browser} MB, the receiver at ${receiver} MB`,
  );
  return { sender: sending.browser, receiver };
}

async function measureMemory(room: Room): Promise<Figure[]> {
  const [small, large] = [await peaksOf(room, MEGABYTES), await peaksOf(room, LARGE)];
  return (["sender", "receiver"] as const).map((end) => {
    const name = `a ${LARGE} MB lesson: peak memory of the ${end}'s browser, beside ${MEGABYTES} MB`;
    expectAtMost(name, large[end], small[end] + MAX_GROWTH * (LARGE - MEGABYTES));
    return { name, value: large[end], baseline: small[end], unit: "MB" };
  });
}

export default async function nearby(args: string[]): Promise<Figure[]> {
  const scratch = scratchFolder("nearby");
  const server = await startServer({ port: 0, data: join(scratch.path, "data"), slots: 1 });
  const phones: CameraPhone[] = [];
  try {
    const admin = await createSchool(send, localUrl(server.port));
    await admin.addUser("grace", "teacher", "Grace");
    await admin.addClass("blue", "Grade 4 Blue", ["grace"], ["Amina"]);
    await admin.put("people", [{ id: "blue-0", username: "amina" }]);
    await admin.json("PUT", "/api/people/blue-0/password", { password: PASSWORD });
    const signedIn = async (username: string): Promise<CameraPhone> => {
      const phone = await CameraPhone.start(await findBrowser(), admin.origin);
      phones.push(phone);
      await phone.signIn(username);
      return phone;
    };
    const room = {
      admin,
      teacher: await signedIn("grace"),
      pupil: await signedIn("amina"),
      folder: scratch.path,
    };
    room.pupil.phone.link.cut();
    const rate = args.includes("--memory") ? [] : [await measureRate(room)];
    return [...rate, ...(args.includes("--rate") ? [] : await measureMemory(room))];
  } finally {
    await Promise.all(phones.map((phone) => phone.dispose()));
    await server.stop();
    scratch.remove();
  }
}
