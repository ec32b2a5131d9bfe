/** Gathers what the replica knows of pupils' work, under the reader's permissions. */
import { and, desc, eq, not, type SQL } from "drizzle-orm";
import { isStaff } from "../../../shared/access/access.ts";
import { readable } from "../../../shared/access/reach.ts";
import { assignments } from "../../../shared/assignments/assignments.ts";
import { lastSyncs } from "../../../shared/assignments/last-syncs.ts";
import { assignees, grades, handIns } from "../../../shared/assignments/pupil-work.ts";
import { type Result, resultOf } from "../../../shared/assignments/results.ts";
import {
  type Assignee,
  type Assignment,
  assignmentsTable,
  type Grade,
  type HandIn,
  type LastSync,
} from "../../../shared/assignments/schema.ts";
import { type Collection, columnOf, type Row } from "../../../shared/collections/collection.ts";
import { among } from "../../../shared/collections/columns.ts";
import { type Enrollment, enrollments } from "../../../shared/collections/enrollments.ts";
import { type Person, people } from "../../../shared/collections/people.ts";
import { groupBy } from "../../../shared/group-by.ts";
import { dayIn } from "../../../shared/school/calendar.ts";
import { fullName } from "../../../shared/text/names.ts";
import { COUNTS, statementsTable } from "../../../shared/xapi/schema.ts";
import { statements } from "../../../shared/xapi/statement-collection.ts";
import { peersTable } from "../nearby/schema.ts";
import { accountsTable } from "../replica/schema.ts";
import { selectRows } from "../replica/store.ts";
import type { Context, QueryContext } from "../repositories/context.ts";
import { settingsOf } from "../school/settings.ts";

export interface PupilResult extends Result {
  /** The pupil's. */
  id: string;
  name: string;
}

export type Work = Assignment & { results: PupilResult[] };

/** The live rows that this person may read, with each named field among its values. */
export function rowsOf<R extends Row>(
  { store, access }: Pick<Context, "store" | "access">,
  collection: Collection<R>,
  valuesByField: Partial<Record<keyof R & string, readonly string[] | undefined>>,
): R[] {
  const any = collection as unknown as Collection;
  const matches = Object.entries(valuesByField).map(
    ([field, values]) => values && among(columnOf(any, field), values as string[]),
  );
  return selectRows(
    store.replica,
    any,
    and(readable(any, access), not(columnOf(any, "deleted")), ...matches),
  ) as R[];
}

/** Asks for all that results are made from, for one class or one pupil. */
export function needResults(
  { need, access }: QueryContext,
  of: { classId: string } | { personId: string },
): void {
  for (const collection of [enrollments, assignees, handIns, grades] as Collection[]) {
    need(collection, { ...of, includeDeleted: "true" });
  }
  need(people, { ...("classId" in of ? of : { id: of.personId }), includeDeleted: "true" });
  need(statements, { ...of, isRoot: "true" });
  need(statements, { ...of, verb: "voided" });
  if (isStaff(access.role)) {
    need(lastSyncs, of);
  }
}

/** The newest first. */
export function assignmentsWhere({ orm, access }: Context, where: SQL | undefined, limit = -1): Assignment[] {
  return orm
    .select()
    .from(assignmentsTable)
    .where(and(where, not(assignmentsTable.deleted), readable(assignments, access)))
    .orderBy(desc(assignmentsTable.dueDate), assignmentsTable.title, assignmentsTable.id)
    .limit(limit)
    .all();
}

export function lastSyncOf({ orm, access }: Context): number | null {
  const account = orm.select().from(accountsTable).where(eq(accountsTable.personId, access.personId)).get();
  return account?.lastSync ?? null;
}

/** A pupil whose device has handed its work to this one has been heard from, as by a sync. */
function timesHeardNearby({ orm, access }: Context): (readonly [string, number])[] {
  const { personId, heard, accountId } = peersTable;
  const peers = orm.select({ personId, heard }).from(peersTable).where(eq(accountId, access.personId)).all();
  return peers.flatMap((peer) => (peer.heard === null ? [] : [[peer.personId, peer.heard] as const]));
}

/** Each assignment with the result of each of its pupils, or of one of them, in the order of their names. */
export function withResults(context: Context, list: Assignment[], onlyPersonId?: string): Work[] {
  const { orm, access } = context;
  const { timeZone } = settingsOf(context);
  const only = onlyPersonId ? [onlyPersonId] : undefined;
  const classId = [...new Set(list.map((each) => each.classId))];
  const places = rowsOf<Enrollment>(context, enrollments, { classId, personId: only, role: ["student"] });
  const placesByPupil = groupBy(places, (place) => place.personId);
  const personId = [...placesByPupil.keys()];
  const pupils = rowsOf<Person>(context, people, { id: personId }).sort((a, b) =>
    a.sortName < b.sortName ? -1 : 1,
  );
  const byPart = <R extends Assignee>(collection: Collection<R>): Map<string, R[]> =>
    groupBy(
      rowsOf(context, collection, { assignmentId: list.map(({ id }) => id), personId: only } as object),
      (row) => `${row.assignmentId}\n${row.personId}`,
    );
  const [chosen, handed, graded] = [byPart(assignees), byPart<HandIn>(handIns), byPart<Grade>(grades)];

  const { lessonId, score, completion, success, lastModified, isRoot, personId: pupilId } = statementsTable;
  const lessonIds = list.flatMap((each) => each.lessonIds);
  const sittings = groupBy(
    orm
      .select({ pupilId, lessonId, score, completion, success, lastModified })
      .from(statementsTable)
      .where(and(among(pupilId, personId), among(lessonId, lessonIds), isRoot.getSQL(), COUNTS))
      .all(),
    (sitting) => sitting.pupilId,
  );
  const timesHeard = [
    ...rowsOf<LastSync>(context, lastSyncs, { personId }).map(
      (row) => [row.personId, row.lastModified] as const,
    ),
    ...timesHeardNearby(context),
  ].sort(([, a], [, b]) => a - b);
  const daysHeard = new Map(timesHeard.map(([id, time]) => [id, dayIn(timeZone, time)]));
  const asOf = isStaff(access.role) && dayIn(timeZone, lastSyncOf(context) ?? 0);

  return list.map((work) => ({
    ...work,
    results: pupils.flatMap((pupil): PupilResult[] => {
      const part = `${work.id}\n${pupil.id}`;
      const isInClass = placesByPupil
        .get(pupil.id)
        ?.some(
          ({ classId, beginDate, endDate }) =>
            classId === work.classId && (beginDate ?? "") <= work.dueDate && (endDate ?? "9") >= work.setDate,
        );
      if (!(work.wholeClass ? isInClass : chosen.has(part)) && !handed.has(part) && !graded.has(part)) {
        return [];
      }
      const evidence = {
        handIns: handed.get(part)?.sort((a, b) => a.attempt - b.attempt) ?? [],
        grade: graded.get(part)?.[0],
        sittings: sittings.get(pupil.id) ?? [],
        heard: asOf ? { day: daysHeard.get(pupil.id) ?? null, asOf } : undefined,
      };
      return [{ id: pupil.id, name: fullName(pupil), ...resultOf(work, evidence, timeZone) }];
    }),
  }));
}
