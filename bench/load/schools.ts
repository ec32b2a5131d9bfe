/** Schools that use the same ids, so that a record in the wrong one would fit there. Its text gives it away. */
import { localUrl } from "../../cli/local/server.ts";
import type { Account } from "../../client/data/accounts/account.ts";
import { addDays } from "../../shared/text/days.ts";
import { LESSONS, publish } from "../../testing/lessons.ts";
import { type Caller, createSchool } from "../../testing/school.ts";
import { pupilSessions } from "../class-sessions.ts";
import type { ServerProcess } from "./server-process.ts";

export const CLASS_SIZE = 40;
export const LESSON_ID = "quiz";
/** The first school has this share of the devices, so that one coordinator meets a crowd. */
const LARGEST_SHARE = 0.3;

export interface Member {
  account: Account;
  classId: string;
}

export interface School {
  /** In every name and every answer. */
  tag: string;
  /** The day of its registers, which no other school's have. */
  date: string;
  admin: Caller;
  /** Those who have a device. */
  members: Member[];
}

export function devicesBySchool(spaces: number, devices: number): number[] {
  const largest = Math.ceil(devices * Math.max(LARGEST_SHARE, 1 / spaces));
  const share = (index: number): number => Math.floor(((devices - largest) * index) / (spaces - 1));
  return Array.from({ length: spaces }, (_, index) => (index ? share(index) - share(index - 1) : largest));
}

/** The head teaches the first class. Each class has a teacher with a device, and pupils with as many as are left. */
export async function newSchool(server: ServerProcess, index: number, devices: number): Promise<School> {
  const admin = await createSchool(server.fetch, localUrl(server.port ?? 0));
  const school: School = { tag: `school${index}x`, date: addDays("2026-01-05", index), admin, members: [] };
  await admin.put("people", [{ id: admin.id, givenName: `Head ${school.tag}` }]);
  await publish(admin, LESSONS.tincan(), { id: LESSON_ID });
  for (let number = 0; school.members.length < devices; number++) {
    const classId = `class-${number}`;
    const teacherId = number === 0 ? admin.id : `teacher-${number}`;
    if (number > 0) {
      await admin.addUser(teacherId, "teacher", `Teacher ${school.tag}`);
    }
    const names = Array.from({ length: CLASS_SIZE }, (_, pupil) => `Pupil ${pupil} ${school.tag}`);
    await admin.addClass(classId, `Class ${school.tag}`, [teacherId], names);
    const days = { setDate: school.date, dueDate: school.date };
    await admin.put("assignments", [
      {
        id: classId,
        classId,
        title: `Task ${school.tag}`,
        lessonIds: [],
        wholeClass: true,
        outOf: 10,
        ...days,
      },
    ]);
    const teacher = number === 0 ? admin : await admin.signIn(teacherId);
    const accounts = [teacher.account, ...(await pupilSessions(admin, classId))];
    const wanted = accounts.slice(0, devices - school.members.length);
    school.members.push(...wanted.map((account) => ({ account, classId })));
  }
  return school;
}
