/** The coordinator's side of collecting: deciding what nothing refers to. */
import { type SQL, sql } from "drizzle-orm";
import { lessonsTable } from "../../shared/collections/lessons.ts";
import { DAY } from "../../shared/durations.ts";
import { hasSnapshot } from "../backup/snapshots.ts";
import { Problem } from "../http/problem.ts";
import type { Term } from "../space/term.ts";
import { eachOf } from "./file-index.ts";
import { contentFilesTable, contentPathsTable, contentSweepTable, contentVersionsTable } from "./schema.ts";

/** How long an unfinished upload's files wait for the rest. */
export const UPLOAD_GRACE = 30 * DAY;
/** How long a deleted lesson keeps its files, so that it can be restored. */
const DELETED_GRACE = 90 * DAY;

function versionsDeletedBy(time: number): SQL {
  // Another lesson may have been added by the URL of a deleted one's sitemap.
  const isKept = sql`(not deleted or stored > ${time})`;
  return sql`select id from ${contentVersionsTable} as expired
    where lesson_id in (select id from ${lessonsTable} where not ${isKept})
      and not exists (select 1 from ${lessonsTable}
        where ${isKept} and instr(version, '/' || expired.name || '/'))`;
}

function forgetVersions(ids: SQL): SQL[] {
  return [
    sql`delete from ${contentPathsTable} where version_id in (${ids})`,
    sql`delete from ${contentVersionsTable} where id in (${ids})`,
  ];
}

/** Forgets the files that only deleted lessons have, without their days of grace. Returns their keys. */
export function forgetDeletedLessons(term: Term): Promise<string[]> {
  return term.exclusively(async () => {
    if (await hasSnapshot(term.database)) {
      const detail =
        "A backup or an export is being made, and needs these files. Try again when it has ended.";
      throw new Problem(409, "backup-running", detail);
    }
    const deleted = versionsDeletedBy(term.through);
    const theirs = sql`from ${contentFilesTable} where integrity in (
      select integrity from ${contentPathsTable} group by integrity having min(version_id in (${deleted})))`;
    const files = await term.database.orm.all<{ key: string }>(sql`select key ${theirs}`);
    await term.write([sql`delete ${theirs}`, ...forgetVersions(deleted)]);
    return files.map(({ key }) => key);
  });
}

/** Forgets unreferenced files, and says where the last sweep stopped. Nothing, if that began after `unlessSince`. */
export function beginSweep(
  term: Term,
  now: number,
  unlessSince: number,
): Promise<{ after: string | undefined } | undefined> {
  const expired = versionsDeletedBy(now - DELETED_GRACE);
  return term.exclusively(async () => {
    const [last] = await term.database.orm.select().from(contentSweepTable);
    // A backup under way still needs the files that its records name.
    if ((last && last.began > unlessSince) || (await hasSnapshot(term.database))) {
      return undefined;
    }
    await term.write([
      ...forgetVersions(expired),
      sql`delete from ${contentFilesTable} where created < ${now - UPLOAD_GRACE}
        and integrity not in (select integrity from ${contentPathsTable})`,
      sql`insert into ${contentSweepTable} (id, began) values (1, ${now})
        on conflict (id) do update set began = excluded.began`,
    ]);
    return { after: last?.after ?? undefined };
  });
}

export async function unknownKeys(term: Term, keys: string[]): Promise<string[]> {
  const rows = await term.database.orm.all<{ value: string }>(
    sql`select value from ${eachOf(keys)} where value not in (select key from ${contentFilesTable})`,
  );
  return rows.map(({ value }) => value);
}

export function endSweep(term: Term, after: string | undefined): Promise<void> {
  const update = term.database.orm.update(contentSweepTable).set({ after: after ?? null });
  return term.exclusively(() => term.write([update]));
}
