import { and, gte, not } from "drizzle-orm";
import { type Owners, readable, within } from "../../../shared/access/reach.ts";
import { assignments } from "../../../shared/assignments/assignments.ts";
import { assignmentsTable } from "../../../shared/assignments/schema.ts";
import type { Lesson } from "../../../shared/collections/lessons.ts";
import { dayOf } from "../../../shared/text/days.ts";
import { KEPT_AFTER_DUE } from "../assignments/assigned-lessons.ts";
import { findLesson } from "../playing/lesson-files.ts";
import { now } from "../replica/store.ts";
import type { Context } from "../repositories/context.ts";

/** The lessons of the current work of these classes and pupils, those due soonest first. */
export function assignedLessons({ orm, store, access }: Context, audience: Owners): Lesson[] {
  const { deleted, dueDate, lessonIds } = assignmentsTable;
  const isCurrent = and(
    within(assignments, audience),
    readable(assignments, access),
    not(deleted),
    gte(dueDate, dayOf(now(store) - KEPT_AFTER_DUE)),
  );
  const work = orm.select({ lessonIds }).from(assignmentsTable).where(isCurrent).orderBy(dueDate).all();
  return [...new Set(work.flatMap((each) => each.lessonIds))]
    .flatMap((id) => findLesson(store, id) ?? [])
    .filter((lesson) => !lesson.deleted);
}
