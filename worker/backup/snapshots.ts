/**
 * D1 has no snapshots, so one is made of triggers. Before a row first changes, they copy it into a
 * journal beside its table. The table as it was is then its untouched rows and the journal's. All
 * of this lives in the database, so it covers every writer and outlasts the coordinator.
 */
import { getTableName, type SQL, sql } from "drizzle-orm";
import type { RowPage, RowsWanted } from "../../shared/backup/protocol.ts";
import { HOUR, MINUTE } from "../../shared/durations.ts";
import { badField, Problem } from "../http/problem.ts";
import { clampsTable } from "../space/schema.ts";
import type { Term } from "../space/term.ts";
import type { Database } from "../sql/database.ts";
import {
  EXISTED,
  holdsCredentials,
  IS_OURS,
  listOf,
  PRIVATE_TABLES,
  quoted,
  readPage,
  type Shape,
  SNAPSHOT_PREFIX,
  shapeOf,
  shapesIn,
} from "./tables.ts";

/** One of each can be open, so an admin never ends the operator's. */
export const KINDS = ["backup", "export"] as const;
export type Kind = (typeof KINDS)[number];

const ENDS_IF_UNUSED_FOR = HOUR;
const NOTE_USE_EVERY = 5 * MINUTE;

/** The table that says which snapshot this is. Its name begins those of the journals and triggers. */
const headOf = (kind: Kind): string => SNAPSHOT_PREFIX + kind;
const journalOf = (kind: Kind, table: string): string => `${headOf(kind)}:${table}`;

/** A clamp names its record, which may be a private one. */
const NOT_EXPORTED = [...PRIVATE_TABLES, getTableName(clampsTable)];

function covers(kind: Kind, table: Shape): boolean {
  return kind === "backup" || !(holdsCredentials(table) || NOT_EXPORTED.includes(table.name));
}

function journalling(kind: Kind, shape: Shape, uniqueKeys: string[][]): SQL[] {
  if (shape.key.length === 0) {
    throw new Error(`${shape.name} cannot be backed up without a primary key`);
  }
  const name = journalOf(kind, shape.name);
  const [table, journal, key] = [quoted(shape.name), quoted(name), listOf(shape.key)];
  const isNew = (row: string): string =>
    `not exists (select 1 from ${journal} where (${key}) = (${listOf(shape.key, row)}))`;
  const keep = (columns: string[], row: string): string =>
    `insert into ${journal} select ${listOf(shape.columns.map((column) => column.name))}, 1 from ${table} as live
      where (${listOf(columns)}) = (${listOf(columns, row)}) and ${isNew("live.")};`;
  // `or replace` deletes the rows in its way without firing their trigger.
  const keepDisplaced = [shape.key, ...uniqueKeys].map((columns) => keep(columns, "new.")).join(" ");
  const noteAdded = `insert into ${journal} (${key}, ${EXISTED})
    select ${listOf(shape.key, "new.")}, 0 where ${isNew("new.")};`;
  const bodies = {
    "before insert": keepDisplaced,
    "after insert": noteAdded,
    "before update": `${keep(shape.key, "old.")} ${keepDisplaced} ${noteAdded}`,
    "before delete": keep(shape.key, "old."),
  };
  const columns = shape.columns.map((column) => `${quoted(column.name)} ${column.type}`).join(", ");
  return [
    `create table ${journal} (${columns}, ${EXISTED} integer, primary key (${key})) without rowid`,
    ...Object.entries(bodies).map(
      ([event, body]) =>
        `create trigger ${quoted(`${name}:${event}`)} ${event} on ${table} BEGIN ${body} END`,
    ),
  ].map((text) => sql.raw(text));
}

async function uniqueKeysByTable({ orm }: Database): Promise<Map<string, { columns: string }[]>> {
  const indexes = await orm.all<{ owner: string; columns: string }>(sql`
    with tables as materialized (select name from sqlite_master where type = 'table' and ${IS_OURS})
    select tables.name as owner, json_group_array(info.name) as columns
    from tables, pragma_index_list(tables.name) as list, pragma_index_info(list.name) as info
    where list."unique" and list.origin <> 'pk' group by list.name having count(info.name) = count(*)`);
  return Map.groupBy(indexes, ({ owner }) => owner);
}

/** Statements that drop the triggers, views and tables whose names begin so. */
export async function dropping({ orm }: Database, prefix: string): Promise<SQL[]> {
  const found = await orm.all<{ type: string; name: string }>(sql`select type, name from sqlite_master
    where type <> 'index' and ${IS_OURS} and name glob ${`${prefix}*`} order by type = 'table', rowid`);
  return found.map(({ type, name }) => sql.raw(`drop ${type} if exists ${quoted(name)}`));
}

export async function dropSnapshots(database: Database): Promise<void> {
  const statements = await dropping(database, SNAPSHOT_PREFIX);
  if (statements.length > 0) {
    await database.batch(statements);
  }
}

async function findSnapshot(
  { orm }: Database,
  kind: Kind,
): Promise<{ id: string; used: number } | undefined> {
  const head = headOf(kind);
  const exists = await orm.all(sql`select 1 from sqlite_master where name = ${head}`);
  const rows = exists.length > 0 ? await orm.all(sql`select id, used from ${sql.identifier(head)}`) : [];
  return rows[0] as { id: string; used: number } | undefined;
}

export async function hasSnapshot({ orm }: Database): Promise<boolean> {
  return (await orm.all(sql`select 1 from sqlite_master where name in ${KINDS.map(headOf)}`)).length > 0;
}

/** Writes wait only for this one transaction, which copies no row. It ends any earlier snapshot of its kind. */
export async function beginSnapshot(
  term: Term,
  kind: Kind,
): Promise<{ id: string; made: number; tables: string[]; migrations: string[] }> {
  const { database } = term;
  const shapes = (await shapesIn(database)).filter((shape) => covers(kind, shape));
  const uniqueKeys = await uniqueKeysByTable(database);
  const applied = await database.orm.values<[string]>(sql`select name from applied_migrations order by name`);
  const journals = shapes.flatMap((shape) =>
    journalling(kind, shape, uniqueKeys.get(shape.name)?.map(({ columns }) => JSON.parse(columns)) ?? []),
  );
  return term.exclusively(async () => {
    const [id, made, head] = [crypto.randomUUID(), term.now(), sql.identifier(headOf(kind))];
    await term.write([
      ...(await dropping(database, headOf(kind))),
      sql`create table ${head} (id text, used integer)`,
      sql`insert into ${head} values (${id}, ${made})`,
      ...journals,
    ]);
    return { id, made, tables: shapes.map(({ name }) => name), migrations: applied.flat() };
  });
}

/** Using a snapshot keeps it open. */
export async function requireSnapshot(term: Term, kind: Kind, id: string): Promise<void> {
  const found = await findSnapshot(term.database, kind);
  if (found?.id !== id) {
    const detail = `This ${kind} has ended: another began, the server was upgraded, or it lay unused for an hour. Start again.`;
    throw new Problem(409, "snapshot-ended", detail);
  }
  if (term.now() - found.used > NOTE_USE_EVERY) {
    await term.exclusively(async () => {
      if (await findSnapshot(term.database, kind)) {
        await term.write([sql`update ${sql.identifier(headOf(kind))} set used = ${term.now()}`]);
      }
    });
  }
}

export async function readSnapshot(term: Term, kind: Kind, id: string, wanted: RowsWanted): Promise<RowPage> {
  const shape = await shapeOf(term.database, wanted.table);
  if (!covers(kind, shape)) {
    throw badField("table", "holds credentials or private records, which are never exported");
  }
  try {
    return await readPage(term.database, shape, wanted.after, journalOf(kind, shape.name));
  } finally {
    // Afterwards, because only a snapshot that is still open can vouch for what was read.
    await requireSnapshot(term, kind, id);
  }
}

/** Ends the snapshot with this id, or with no id, one that has been abandoned. */
export function endSnapshot(term: Term, kind: Kind, id?: string): Promise<void> {
  return term.exclusively(async () => {
    const found = await findSnapshot(term.database, kind);
    if (found && (id ? found.id === id : term.now() - found.used > ENDS_IF_UNUSED_FOR)) {
      await term.write(await dropping(term.database, headOf(kind)));
    }
  });
}
