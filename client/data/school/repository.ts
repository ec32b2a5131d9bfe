import { and, eq, not } from "drizzle-orm";
import type { Role } from "../../../shared/access/access.ts";
import { lessonsTable } from "../../../shared/collections/lessons.ts";
import { peopleTable } from "../../../shared/collections/people.ts";
import { periods } from "../../../shared/collections/periods.ts";
import { SETTINGS_ID, settings } from "../../../shared/collections/settings.ts";
import type { Calendar, Period } from "../../../shared/school/calendar.ts";
import { OTHER_SPACE } from "../../../shared/storage/usage.ts";
import { DataError } from "../data-error.ts";
import type { CommandContext, QueryContext } from "../repositories/context.ts";
import { erasePeople } from "./erase.ts";
import { guardianCommands, guardianQueries } from "./guardians.ts";
import { calendarOf, type SchoolSettings, settingsOf } from "./settings.ts";

export type Checklist = Record<"student" | "teacher" | "calendar" | "lessons", boolean>;

export const schoolQueries = {
  /** Whether the last sync was turned away because this device's data is another school's. */
  holdsOtherSpace({ jobs }: QueryContext): boolean {
    return jobs
      .find({ name: "sync" })
      .some(({ state, reason }) => state !== "succeeded" && reason?.includes(OTHER_SPACE));
  },

  ...guardianQueries,

  calendar(context: QueryContext): Calendar {
    context.need(periods, {});
    return calendarOf(context);
  },

  /** What this device can see to be done. It fetches no people for it (D4): see `hasSomebody`. */
  checklist(context: QueryContext): Checklist {
    const { orm } = context;
    const hasRole = (role: Role): boolean =>
      !!orm
        .select()
        .from(peopleTable)
        .where(and(eq(peopleTable.role, role), not(peopleTable.deleted)))
        .limit(1)
        .get();
    return {
      student: hasRole("student"),
      teacher: hasRole("teacher"),
      calendar: calendarOf(context).periods.length > 0,
      lessons: !!orm.select().from(lessonsTable).where(not(lessonsTable.deleted)).limit(1).get(),
    };
  },
};

export const schoolCommands = {
  ...guardianCommands,

  saveSettings({ write }: CommandContext, changes: Partial<SchoolSettings>): void {
    write(settings, [{ ...changes, id: SETTINGS_ID }]);
  },

  setSchoolDay(context: CommandContext, { day, isOpen }: { day: number; isOpen: boolean }): void {
    const others = settingsOf(context).schoolDays.filter((each) => each !== day);
    if (!isOpen && others.length === 0) {
      throw new DataError("no-school-day", "schoolDays: must have at least one day");
    }
    context.write(settings, [{ id: SETTINGS_ID, schoolDays: isOpen ? [...others, day].sort() : others }]);
  },

  savePeriod({ write }: CommandContext, record: Partial<Period> & { id: string; deleted?: boolean }): void {
    write(periods, [record]);
  },

  /** For when the server has said that this account's person was erased. */
  eraseSelf({ store, access }: CommandContext): void {
    erasePeople(store, [access.personId]);
  },

  /** Asks the server for one record, and stores nothing. */
  async hasSomebody({ syncer, link, access }: CommandContext, { role }: { role: Role }): Promise<boolean> {
    const path = `/api/people?role=${role}&limit=1`;
    const { body } = await syncer.as(access.personId, ({ token }) =>
      link.exchange({ method: "GET", path, token }),
    );
    return (body as { items: unknown[] }).items.length > 0;
  },
};
