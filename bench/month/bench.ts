/** A class's month on 41 phones: the bytes on its teacher's link, and what the hosting costs. */
import { createHash, randomBytes } from "node:crypto";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { gzipSync } from "node:zlib";
import { wholeNumber } from "../../cli/command.ts";
import { assignmentsQueries } from "../../client/data/assignments/repository.ts";
import { photoPath } from "../../shared/assignments/photos.ts";
import { DAY, MINUTE } from "../../shared/durations.ts";
import { addDays, dayOf } from "../../shared/text/days.ts";
import { Chance } from "../../simulation/chance.ts";
import { LESSONS, publish } from "../../testing/lessons.ts";
import { type LinkProxy, startLinkProxy } from "../../testing/link-proxy.ts";
import { resolveToLoopback } from "../../testing/loopback.ts";
import { Caller } from "../../testing/school.ts";
import { scratchFolder } from "../../testing/scratch.ts";
import { pupilSessions } from "../class-sessions.ts";
import type { Figure } from "../figure.ts";
import { expectAtMost } from "../target.ts";
import { classId, people } from "../workload.ts";
import { startSchool, type WorkloadSchool } from "../workload-school.ts";
import { buildWrappedWorker } from "../wrapped-worker.ts";
import { costPerLearner, totalOf, type Usage } from "./cost.ts";
import { MonthPhone } from "./month-phone.ts";
import { SchoolClock } from "./school-clock.ts";
import { type Cast, planDay, WORK } from "./timetable.ts";

const SCHOOL_DAYS = 20;
const MAX_BYTES = 300_000;
const MAX_CENTS = 1;
const PHOTO_BYTES = 100_000;

const bytesOn = ({ traffic }: LinkProxy): number => traffic.up + traffic.down;

/** Few bytes count for nothing unless the work arrived: on the server, and in her gradebook. */
async function requireDelivered({ admin }: WorkloadSchool, { teacher }: Cast, days: number): Promise<void> {
  const done = WORK.filter(({ day }) => day + 2 < days);
  const tasks = done.filter(({ kind }) => kind === "written task").length;
  for (const [collection, each] of Object.entries({ attendance: days, grades: tasks })) {
    const held = await admin.list(collection, { limit: "1000" });
    expectAtMost(`${collection} missing from the server`, each * people.length - held.length, 0);
  }
  await teacher.launch({ online: false, visible: true });
  const { value } = await teacher.device.get(teacher.account.personId, (context) =>
    assignmentsQueries.gradebook(context, { classId, limit: WORK.length }),
  );
  teacher.device.stop();
  const scores = value.work.flatMap(({ results }) => results.filter(({ percent }) => percent !== null));
  expectAtMost("scores missing from her gradebook", done.length * people.length - scores.length, 0);
}

/** What one more hand-in costs her link when it has a photo. Random bytes compress no better than a JPEG. */
async function bytesOfPhoto(
  school: WorkloadSchool,
  cast: Cast,
  clock: SchoolClock,
  link: LinkProxy,
): Promise<number> {
  const { teacher, pupils } = cast;
  const { account } = pupils[0] as MonthPhone;
  const pupil = new Caller(school.admin.fetch, school.admin.origin, account);
  const jpeg = Buffer.concat([Buffer.from([0xff, 0xd8, 0xff]), randomBytes(PHOTO_BYTES - 3)]);
  const id = createHash("sha256").update(jpeg).digest("hex");
  const part = { assignmentId: WORK[0]?.id ?? "", personId: account.personId };
  await teacher.launch();
  await clock.advance(MINUTE);
  link.resetTraffic();
  await pupil.put("hand-ins", [{ ...part, classId, attempt: 1, text: "", photos: [id] }]);
  await pupil.json("PUT", photoPath({ ...part, id }), { jpeg: jpeg.toString("base64") });
  await clock.advance(MINUTE);
  teacher.device.stop();
  await clock.advance(0);
  expectAtMost("bytes of the photo that never came", PHOTO_BYTES - bytesOn(link), 0);
  return bytesOn(link);
}

async function play(school: WorkloadSchool, link: LinkProxy, days: number): Promise<Figure[]> {
  const { admin } = school;
  const clock = new SchoolClock(admin);
  const today = dayOf(Date.now());
  const firstDate = addDays(today, 15 - new Date(today).getUTCDay());
  clock.clockOffset = Date.parse(firstDate) - DAY;
  for (const { lessonId } of WORK.filter(({ kind }) => kind !== "written task")) {
    await publish(admin, LESSONS.tincan(), { id: lessonId });
  }
  const cast: Cast = {
    teacher: new MonthPhone(school.teacher.account, admin.origin.replace(/\d+$/, String(link.port)), clock),
    pupils: (await pupilSessions(admin, classId)).map((each) => new MonthPhone(each, admin.origin, clock)),
    chance: new Chance(1),
  };
  // The first install and the first sync are not part of a month.
  for (const phone of [cast.teacher, ...cast.pupils]) {
    await phone.launch();
    await phone.certify();
    await clock.advance(MINUTE);
    phone.device.stop();
  }
  await clock.advance(0);
  link.resetTraffic();
  cast.teacher.bodies.length = 0;
  const began = clock.now();
  const before = await admin.json<Usage>("GET", "/usage");

  for (let day = 0; day < days; day++) {
    const bytesBefore = bytesOn(link);
    for (const [time, act] of planDay(cast, day, firstDate)) {
      await clock.advanceTo(time);
      await act();
    }
    console.error(`Day ${day + 1}: ${bytesOn(link) - bytesBefore} B`);
  }

  const usage = await admin.json<Usage>("GET", "/usage");
  const bytes = bytesOn(link);
  const { up, down, requests } = link.traffic;
  console.error(`${up} B up and ${down} B down, in ${requests.length} requests.`);
  const withBodiesAs = (size: (json: string) => number): number =>
    cast.teacher.bodies.reduce((total, body) => total + size(body.json) - body.bytes, bytes);
  const [headers, plain] = [withBodiesAs(() => 0), withBodiesAs((json) => Buffer.byteLength(json))];
  const gzipped = withBodiesAs((json) => Math.min(gzipSync(json).length, Buffer.byteLength(json)));
  console.error(
    `${headers} B of it were headers and the socket. With gzipped JSON it would be ${gzipped} B.`,
  );
  expectAtMost("month", bytes, MAX_BYTES);
  await requireDelivered(school, cast, days);

  const month = { ...usage, databaseBytes: usage.databaseBytes - before.databaseBytes };
  const lines = costPerLearner(month, people.length);
  console.error(`The class's month: ${JSON.stringify(month)}\nFor each learner:`);
  for (const { item, quantity, cents } of lines) {
    console.error(
      `${item.padEnd(30)}${quantity.toFixed(1).padStart(10)}${cents.toFixed(4).padStart(10)} cents`,
    );
  }
  const cents = totalOf(lines);
  const neverAsleep = { ...month, objectMilliseconds: clock.now() - began };
  expectAtMost("cents for each learner", cents, MAX_CENTS);
  return [
    { name: "month", value: bytes, baseline: plain, unit: "B" },
    { name: "photo", value: await bytesOfPhoto(school, cast, clock, link), baseline: PHOTO_BYTES, unit: "B" },
    {
      name: "learner-month",
      value: cents,
      baseline: totalOf(costPerLearner(neverAsleep, people.length)),
      unit: "US cents",
    },
  ];
}

export default async function month(args: string[]): Promise<Figure[]> {
  const { values } = parseArgs({ args, options: { days: { type: "string", default: String(SCHOOL_DAYS) } } });
  const days = wholeNumber("--days", values.days, 1, SCHOOL_DAYS);
  const dist = scratchFolder("clocked");
  resolveToLoopback();
  try {
    await buildWrappedWorker(join(import.meta.dirname, "clocked-worker.mjs"), dist.path);
    const school = await startSchool(dist.path);
    const link = await startLinkProxy(school.port);
    return await play(school, link, days).finally(() => Promise.all([link.close(), school.stop()]));
  } finally {
    dist.remove();
  }
}
