/** What a teacher and her 40 pupils do in a month, each on a phone of their own. */
import { assignmentsCommands, assignmentsQueries } from "../../client/data/assignments/repository.ts";
import { registerCommands, registerQueries } from "../../client/data/repositories/registers.ts";
import type { Status } from "../../shared/collections/attendance.ts";
import type { Values } from "../../shared/collections/collection.ts";
import { DAY, HOUR, MINUTE, SECOND } from "../../shared/durations.ts";
import { isoTime } from "../../shared/sync/records.ts";
import { addDays } from "../../shared/text/days.ts";
import { statements } from "../../shared/xapi/statement-collection.ts";
import type { Chance } from "../../simulation/chance.ts";
import { TINCAN_ACTIVITY } from "../../testing/lesson-packages.ts";
import { attemptBy, classId, days, people } from "../workload.ts";
import type { MonthPhone } from "./month-phone.ts";

export interface Work {
  id: string;
  /** The school day, counted from 0, on which it is set. It is done the day after, or that evening. */
  day: number;
  kind: "quiz in class" | "quiz at home" | "written task";
  lessonId: string;
}

export const WORK: Work[] = (
  ["quiz at home", "written task", "quiz in class", "written task", "quiz at home"] as const
).map((kind, index) => ({ id: crypto.randomUUID(), lessonId: crypto.randomUUID(), day: 4 * index, kind }));

const WORDS =
  `the a of and to in is it we then because when leaf root stem water sun light soil seed plant grows
  needs makes food green takes from air rain river half quarter whole part equal shared mango maize beans goat
  market school first next last more less than each two three four saw counted measured tall short wide dry wet
  good well done check again spelling neat show working explain why remember label your drawing answer`.split(
    /\s+/,
  );

/** Things to do, each at its time. */
export type Plan = [time: number, act: () => unknown][];

export interface Cast {
  teacher: MonthPhone;
  pupils: MonthPhone[];
  chance: Chance;
}

function sentence(chance: Chance, least: number, most: number): string {
  return Array.from({ length: chance.between(least, most) }, () => chance.pick(WORDS)).join(" ");
}

/** A pupil starts a quiz, answers eight questions and completes it. Each statement is saved as it happens. */
function quiz({ chance }: Cast, pupil: MonthPhone, { lessonId }: Work, start: number): Plan {
  const personId = pupil.account.personId;
  const person = people.find(({ id }) => id === personId) as (typeof people)[number];
  let time = start;
  return (attemptBy(person, TINCAN_ACTIVITY) as Values[]).map(({ id, ...made }, step) => {
    time += chance.between(3 * SECOND, 43 * SECOND);
    const body = { ...made, timestamp: isoTime(time) };
    const record = { id, personId, lessonId, ...(step % 9 === 0 && { isRoot: true }), body };
    return [time, () => pupil.run(({ write }) => write(statements, [record]))];
  });
}

/** The app is on screen from `start` to `end`, and then closed. */
function sitting(phone: MonthPhone, start: number, end: number, online = true): Plan {
  return [
    [start, () => phone.launch({ online, visible: true })],
    [end, () => phone.device.stop()],
  ];
}

/** Her app is on screen, showing the register and the gradebook, and then in her pocket. */
function look({ teacher }: Cast, date: string, start: number, duration: number): Plan {
  const stops: (() => void)[] = [];
  const { personId } = teacher.account;
  const open = (): void => {
    teacher.show(true);
    stops.push(
      teacher.device.watch(
        personId,
        (context) => registerQueries.register(context, { classId, date }),
        Boolean,
      ),
      teacher.device.watch(
        personId,
        (context) => assignmentsQueries.gradebook(context, { classId, limit: 10 }),
        Boolean,
      ),
    );
  };
  const close = (): void => {
    for (const stop of stops) {
      stop();
    }
    teacher.show(false);
  };
  return [
    [start, open],
    [start + duration, close],
  ];
}

/** She calls the register tap by tap, while her pupils' phones come into range one by one. */
function morning(cast: Cast, day: number, date: string): Plan {
  const { teacher, pupils, chance } = cast;
  const marks = days[day] ?? [];
  const start = Date.parse(date) + 8 * HOUR;
  // A certificate is renewed every 30 days, so once in any month.
  const renewal = (phone: MonthPhone, time: number): Plan =>
    day === 0 ? [[time + SECOND, () => phone.certify()]] : [];
  const shift = start + 20 * SECOND - Date.parse(marks[0]?.lastModified ?? "");
  const taps: Plan = marks.map(({ personId, status, lastModified }) => [
    Date.parse(lastModified) + shift,
    () =>
      teacher.run((context) =>
        registerCommands.mark(context, { classId, date, personId, status: status as Status }),
      ),
  ]);
  const arrivals = pupils.flatMap((pupil) => {
    const time = start + chance.between(0, 10 * MINUTE);
    return [...sitting(pupil, time, time + 2 * MINUTE), ...renewal(pupil, time)];
  });
  return [
    [start, () => teacher.launch()],
    ...look(cast, date, start, 15 * MINUTE),
    ...renewal(teacher, start),
    ...taps,
    ...arrivals,
  ];
}

function setWork({ teacher, chance }: Cast, { id, kind, lessonId }: Work, date: string): Promise<void> {
  const isTask = kind === "written task";
  return teacher.run((context) =>
    assignmentsCommands.saveAssignment(context, {
      id,
      classId,
      title: sentence(chance, 2, 4),
      instructions: isTask ? sentence(chance, 20, 40) : null,
      lessonIds: isTask ? [] : [lessonId],
      wholeClass: true,
      chosenIds: [],
      setDate: date,
      dueDate: addDays(date, 4),
      outOf: 10,
    }),
  );
}

/** With no link. It is sent the next morning. */
function homework(cast: Cast, work: Work, start: number): Plan {
  return cast.pupils.flatMap((pupil): Plan => {
    const answer = { assignmentId: work.id, text: sentence(cast.chance, 20, 60), photos: [] };
    const doing: Plan =
      work.kind === "written task"
        ? [[start + MINUTE, () => pupil.run((context) => assignmentsCommands.handIn(context, answer))]]
        : quiz(cast, pupil, work, start);
    return [...sitting(pupil, start, start + 10 * MINUTE, false), ...doing];
  });
}

/** Every phone is online, and she watches the results come in. */
function quizInClass(cast: Cast, work: Work, date: string, start: number): Plan {
  const doing = cast.pupils.flatMap((pupil) => {
    const time = start + cast.chance.between(0, 3 * MINUTE);
    return [...sitting(pupil, time, time + 10 * MINUTE), ...quiz(cast, pupil, work, time)];
  });
  return [...look(cast, date, start, 15 * MINUTE), ...doing];
}

/** She reads each answer, and gives it a mark and a comment. */
function marking({ teacher, pupils, chance }: Cast, { id }: Work, start: number): Plan {
  let time = start;
  return pupils.map(({ account: { personId } }) => {
    time += chance.between(15 * SECOND, 40 * SECOND);
    const grade = { assignmentId: id, personId, points: chance.between(3, 10), returned: false };
    const comment = sentence(chance, 3, 10);
    const mark = (): Promise<void> =>
      teacher.run((context) => {
        const work = assignmentsQueries.assignment(
          { ...context, need: () => ({ hasMore: false }) },
          { id, personId },
        );
        assignmentsCommands.grade(context, { ...grade, comment, seen: work?.attempts[0]?.lastModified });
      });
    return [time, mark];
  });
}

/** One school day, counted from 0. The month begins on the Monday `firstDate`. */
export function planDay(cast: Cast, day: number, firstDate: string): Plan {
  const date = addDays(firstDate, day + 2 * Math.floor(day / 5));
  const midnight = Date.parse(date);
  const afternoon = midnight + 14 * HOUR;
  const plan = morning(cast, day, date);
  let afternoonTime = 5 * MINUTE;
  for (const work of WORK) {
    if (day === work.day) {
      plan.push([afternoon + MINUTE, () => setWork(cast, work, date)]);
    } else if (day === work.day + 1 && work.kind === "quiz in class") {
      plan.push(...quizInClass(cast, work, date, midnight + 10 * HOUR));
    } else if (day === work.day + 1) {
      plan.push(...homework(cast, work, midnight + 18 * HOUR));
    } else if (day === work.day + 2 && work.kind === "written task") {
      plan.push(...marking(cast, work, afternoon));
      afternoonTime = 30 * MINUTE;
    }
  }
  plan.push(...look(cast, date, afternoon, afternoonTime));
  plan.push([midnight + DAY - 1, () => cast.teacher.device.stop()]);
  return plan.sort(([a], [b]) => a - b);
}
