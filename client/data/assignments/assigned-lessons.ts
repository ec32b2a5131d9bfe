import { and, eq, gte, not, sql } from "drizzle-orm";
import { within } from "../../../shared/access/reach.ts";
import { assignments } from "../../../shared/assignments/assignments.ts";
import { assignmentsTable } from "../../../shared/assignments/schema.ts";
import { among } from "../../../shared/collections/columns.ts";
import { lessonsTable } from "../../../shared/collections/lessons.ts";
import { DAY } from "../../../shared/durations.ts";
import { dayOf } from "../../../shared/text/days.ts";
import { findKept, keepLesson, stopKeeping } from "../playing/keeping.ts";
import { getState } from "../replica/state.ts";
import { now } from "../replica/store.ts";
import type { Context } from "../repositories/context.ts";
import { assignedLessonsTable } from "./schema.ts";

/** A larger lesson waits for a link that is not paid for, unless somebody asks for it. */
const MOST_ON_PAID_DATA = 5_000_000;
/** Work can still be done late. */
export const KEPT_AFTER_DUE = 14 * DAY;

/** Keeps the lessons that these pupils have been set, and lets go of those that they no longer need. */
export function keepAssignedLessons(parts: Pick<Context, "store" | "jobs">, personIds: string[]): void {
  const { replica } = parts.store;
  const { orm } = replica;
  const isCurrent = and(
    within(assignments, { personIds }),
    not(assignmentsTable.deleted),
    gte(assignmentsTable.dueDate, dayOf(now(parts.store) - KEPT_AFTER_DUE)),
  );
  const work = orm.select({ ids: assignmentsTable.lessonIds }).from(assignmentsTable).where(isCurrent).all();
  const wanted = orm
    .select({ id: lessonsTable.id, size: sql<number>`${lessonsTable.version} ->> 'size'` })
    .from(lessonsTable)
    .where(
      and(
        among(
          lessonsTable.id,
          work.flatMap(({ ids }) => ids),
        ),
        not(lessonsTable.deleted),
      ),
    )
    .all();
  const asked = new Map(
    orm
      .select()
      .from(assignedLessonsTable)
      .all()
      .map((row) => [row.lessonId, row.wifiOnly]),
  );

  for (const { id: lessonId, size } of wanted) {
    const wifiOnly = getState(replica, "dataSaver") || size > MOST_ON_PAID_DATA;
    const [before, kept] = [asked.get(lessonId), findKept(parts, lessonId)];
    asked.delete(lessonId);
    const isNew = before === undefined;
    // A change of the data saver applies, unless somebody has since chosen for this lesson.
    const isOutdated = before === !wifiOnly && kept?.wifiOnly === before && !kept.paused;
    if (isNew || isOutdated) {
      const row = { lessonId, wifiOnly: isNew && kept ? null : wifiOnly };
      orm
        .insert(assignedLessonsTable)
        .values(row)
        .onConflictDoUpdate({ target: assignedLessonsTable.lessonId, set: row })
        .run();
      if (row.wifiOnly !== null) {
        keepLesson(parts, lessonId, { wifiOnly });
      }
    }
  }
  for (const [lessonId, wifiOnly] of asked) {
    orm.delete(assignedLessonsTable).where(eq(assignedLessonsTable.lessonId, lessonId)).run();
    if (wifiOnly !== null) {
      stopKeeping(parts, lessonId);
    }
  }
}
