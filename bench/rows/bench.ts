/** D1 rows read and written with ten terms of history, beside the same with one. */
import { join } from "node:path";
import { send } from "../../cli/http.ts";
import { classCommands } from "../../client/data/repositories/classes.ts";
import { DAY } from "../../shared/durations.ts";
import { isoTime } from "../../shared/sync/records.ts";
import { addDays } from "../../shared/text/days.ts";
import type { Caller } from "../../testing/school.ts";
import { scratchFolder } from "../../testing/scratch.ts";
import type { Figure } from "../figure.ts";
import { expectAtMost } from "../target.ts";
import { classId, days, type Mark, people } from "../workload.ts";
import { BenchDevice, signInAs, startSchool, type WorkloadSchool } from "../workload-school.ts";
import { buildWrappedWorker } from "../wrapped-worker.ts";

const DAYS_IN_TERM = 84;
const MAX_WRITTEN_PER_MARK = 4;
const today = days.slice(-1).flat();

type Reading = Record<"queries" | "read" | "written", number>;

/** The term up to its last day, after copies of it moved into the past. */
function historyOf(terms: number): Mark[] {
  const shifts = Array.from({ length: terms }, (_, term) => (term + 1 - terms) * DAYS_IN_TERM);
  const marks = shifts.flatMap((shift) =>
    days.flat().map((mark) => ({
      ...mark,
      date: addDays(mark.date, shift),
      lastModified: isoTime(Date.parse(mark.lastModified) + shift * DAY),
    })),
  );
  return marks.slice(0, -today.length);
}

async function deviceOf({ account, origin }: Caller): Promise<BenchDevice> {
  const phone = new BenchDevice(account, {
    transport: (path, init) => send(origin + path, init),
    openSocket: () => ({ send: () => undefined, close: () => undefined }),
  });
  await phone.certify();
  await phone.sync();
  return phone;
}

async function measure({ admin, teacher }: WorkloadSchool, terms: number): Promise<Map<string, Reading>> {
  const readings = new Map<string, Reading>();
  async function metered(name: string, act: () => Promise<unknown>): Promise<void> {
    await admin.json("GET", "/meter");
    await act();
    readings.set(name, await admin.json<Reading>("GET", "/meter"));
  }

  await teacher.put("attendance", historyOf(terms));
  const callers = { teacher, pupil: await signInAs(admin, people[0]?.id ?? "", "pupil"), admin };
  const writer = await deviceOf(teacher);
  const phones = {
    teacher: await deviceOf(teacher),
    pupil: await deviceOf(callers.pupil),
    admin: await deviceOf(admin),
  };
  await phones.admin.device.run(admin.id, (context) =>
    classCommands.keepClass(context, { id: classId, kept: true }),
  );
  await phones.admin.sync();

  await writer.tap(today);
  await metered("push-day", () => writer.sync());
  for (const role of ["teacher", "pupil", "admin"] as const) {
    const phone = phones[role];
    const before = phone.read("attendance").length;
    await metered(`pull-day-${role}`, () => phone.sync());
    const arrived = phone.read("attendance").length - before;
    if (arrived !== (role === "pupil" ? 1 : today.length)) {
      throw new Error(`The ${role}'s pull brought ${arrived} marks`);
    }
    await metered(`idle-${role}`, () => phone.sync());

    const path = `/api/attendance?classId=${classId}&date=${today[0]?.date}`;
    const listed = await callers[role].call("GET", path);
    await listed.text();
    await metered(`304-${role}`, async () => {
      const { status } = await callers[role].call("GET", path, {
        headers: { "If-None-Match": listed.headers.get("ETag") ?? "" },
      });
      if (status !== 304) {
        throw new Error(`The ${role}'s unchanged list answered ${status}`);
      }
    });
  }
  return readings;
}

function figuresOf(name: string, long: Reading, short: Reading): Figure[] {
  const read = { name: `${name}-read`, value: long.read, baseline: short.read, unit: "rows" };
  expectAtMost(read.name, long.read, short.read);
  if (/^(idle|304)/.test(name)) {
    expectAtMost(`${name} queries`, long.queries + short.queries, 0);
  } else if (short.read === 0) {
    throw new Error(`The meter saw nothing of ${name}`);
  }
  if (name !== "push-day") {
    expectAtMost(`${name}-written`, long.written + short.written, 0);
    return [read];
  }
  const [value, baseline] = [long.written / today.length, short.written / today.length];
  expectAtMost("written-per-mark", Math.max(value, baseline), MAX_WRITTEN_PER_MARK);
  return [read, { name: "written-per-mark", value, baseline, unit: "rows" }];
}

export default async function rows(): Promise<Figure[]> {
  const dist = scratchFolder("metered");
  async function withHistory(terms: number): Promise<Map<string, Reading>> {
    const school = await startSchool(dist.path);
    return measure(school, terms).finally(school.stop);
  }
  try {
    await buildWrappedWorker(join(import.meta.dirname, "metered-worker.mjs"), dist.path);
    const short = await withHistory(1);
    const long = await withHistory(10);
    return [...short].flatMap(([name, reading]) => figuresOf(name, long.get(name) as Reading, reading));
  } finally {
    dist.remove();
  }
}
