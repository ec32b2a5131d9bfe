/** What a space's database holds, found by asking it, so that a new table needs nothing here. */
import { getTableName, is, type SQL, sql, Table } from "drizzle-orm";
import type { Access } from "../../shared/access/access.ts";
import { BACKUP_LIMITS, type Cell, type Cells, type RowPage } from "../../shared/backup/protocol.ts";
import { COLLECTIONS } from "../../shared/collections/index.ts";
import { documents } from "../../shared/xapi/document-collection.ts";
import * as authSchema from "../auth/schema.ts";
import { badField } from "../http/problem.ts";
import type { Database } from "../sql/database.ts";

export const SNAPSHOT_PREFIX = "snapshot:";
/** In a journal: false for a row that was added after the snapshot. */
export const EXISTED = '"existed:"';
/** Keeps one parameter well under D1's 2 MB, whatever the script. */
const CHARACTERS_PER_STATEMENT = 500_000;

/** These describe one database or one moment, and not the school. */
const NOT_BACKED_UP = ["applied_migrations", "fence", getTableName(authSchema.attemptsTable)];
const CREDENTIALS = Object.values(authSchema)
  .filter((each) => is(each, Table))
  .map((table) => getTableName(table as Table));

export const OPERATOR: Access = {
  personId: "operator:restore",
  role: "admin",
  teaches: [],
  learns: [],
  changed: 0,
};

/** What only its owner reads. An admin can read xAPI documents with a key. */
export const PRIVATE_TABLES = COLLECTIONS.filter(
  (collection) => collection.reach(OPERATOR) !== "everything" && collection !== documents,
).map(({ table }) => getTableName(table));

/** Neither SQLite's own, nor Cloudflare's, which may not even be read. */
export const IS_OURS = sql`name not glob 'sqlite_*' and name not glob '_cf_*'`;

export interface Shape {
  name: string;
  columns: { name: string; type: string }[];
  key: string[];
}

export function holdsCredentials({ name, columns }: Shape): boolean {
  const hasSecretColumn = columns.some((column) => /(token|secret|password|key)_hash$/.test(column.name));
  return name.endsWith("_secrets") || hasSecretColumn || CREDENTIALS.includes(name);
}

export function quoted(name: string): string {
  return `"${name.replaceAll('"', '""')}"`;
}

export function listOf(names: string[], qualifier = ""): string {
  return names.map((name) => qualifier + quoted(name)).join(", ");
}

export async function shapesIn({ orm }: Database, only?: string): Promise<Shape[]> {
  const rows = await orm.all<{ owner: string; name: string; type: string; pk: number }>(sql`
    with tables as materialized (select name from sqlite_master where type = 'table' and ${IS_OURS}
      and name not glob ${`${SNAPSHOT_PREFIX}*`} and name = coalesce(${only ?? null}, name))
    select tables.name as owner, info.name, lower(info.type) as type, info.pk
    from tables, pragma_table_info(tables.name) as info order by owner, info.cid`);
  return [...Map.groupBy(rows, ({ owner }) => owner)]
    .filter(([name]) => !NOT_BACKED_UP.includes(name))
    .map(([name, columns]) => ({
      name,
      columns,
      key: columns
        .filter(({ pk }) => pk > 0)
        .sort((a, b) => a.pk - b.pk)
        .map((column) => column.name),
    }));
}

export async function shapeOf(database: Database, table: string): Promise<Shape> {
  const [shape] = await shapesIn(database, table);
  if (!shape) {
    throw badField("table", `there is none called ${table}`);
  }
  return shape;
}

/** JSON has no bytes, and JavaScript would round a 64-bit integer. The column's type turns each back. */
function asCell({ name, type }: Shape["columns"][number]): string {
  const column = quoted(name);
  const limit = Number.MAX_SAFE_INTEGER;
  if (type === "blob") {
    return `iif(${column} is null, null, hex(${column}))`;
  }
  return type === "integer"
    ? `iif(${column} between -${limit} and ${limit}, ${column}, cast(${column} as text))`
    : column;
}

function fromCell({ columns }: Shape, name: string, cell: SQL): SQL {
  return columns.find((column) => column.name === name)?.type === "blob" ? sql`unhex(${cell})` : cell;
}

/** The rows after a key, in its order. With a journal, as they were when that began. */
function rowsAfter(shape: Shape, picked: string, limit: number, after?: Cell[], journal?: string): SQL {
  const key = listOf(shape.key);
  const bounds = shape.key.map((name, index) => fromCell(shape, name, sql`${after?.[index] ?? null}`));
  const isNext = after ? sql`(${sql.raw(key)}) > (${sql.join(bounds, sql`, `)})` : sql`true`;
  const live = sql`select ${sql.raw(picked)} from ${sql.identifier(shape.name)} as live where ${isNext}`;
  const earlier = journal
    ? sql`and not exists (select 1 from ${sql.identifier(journal)}
        where (${sql.raw(key)}) = (${sql.raw(listOf(shape.key, "live."))}))
      union all select ${sql.raw(picked)} from ${sql.identifier(journal)} where ${sql.raw(EXISTED)} and ${isNext}`
    : sql``;
  return sql`(${live} ${earlier} order by ${sql.raw(key)} limit ${limit}) order by ${sql.raw(key)}`;
}

/** Sizes are read first, because five thousand rows can be a hundred kilobytes or ten gigabytes. */
export async function readPage(
  { orm }: Database,
  shape: Shape,
  after?: Cell[],
  journal?: string,
): Promise<RowPage> {
  const { pageRows, pageBytes } = BACKUP_LIMITS;
  const names = shape.columns.map(({ name }) => name);
  const size = names
    .map((name) => `coalesce(octet_length(${quoted(name)}), 0) + ${name.length + 6}`)
    .join(" + ");
  const sized = rowsAfter(shape, `${listOf(shape.key)}, ${size} as "size:"`, pageRows, after, journal);
  const sizes = await orm.values<[number]>(sql`select "size:" from ${sized}`);
  let count = 0;
  for (let bytes = 0; count < sizes.length && bytes < pageBytes; count++) {
    bytes += sizes[count]?.[0] ?? 0;
  }
  const cells = shape.columns.map((column, index) => `${asCell(column)} as "${index}:"`).join(", ");
  const values =
    count === 0
      ? []
      : await orm.values<Cell[]>(
          sql`select ${sql.raw(cells)} from ${rowsAfter(shape, listOf(names), count, after, journal)}`,
        );
  const rows = values.map(
    (row): Cells => Object.fromEntries(names.map((name, index) => [name, row[index] ?? null])),
  );
  const last = rows.at(-1);
  const hasMore = last && (count < sizes.length || count === pageRows);
  return { rows, next: hasMore ? shape.key.map((name) => last[name] ?? null) : null };
}

/** Statements that add the rows which the table lacks, so they can be run twice. */
export function insertions(shape: Shape, rows: Cells[]): SQL[] {
  const names = shape.columns.map(({ name }) => name);
  const insert = (cellOf: (index: number) => SQL, source: SQL): SQL =>
    sql`insert into ${sql.identifier(shape.name)} (${sql.raw(listOf(names))})
      select ${sql.join(
        names.map((name, index) => fromCell(shape, name, cellOf(index))),
        sql`, `,
      )} ${source} where true on conflict do nothing`;
  const statements: SQL[] = [];
  const groups: string[][] = [];
  let characters = Number.POSITIVE_INFINITY;
  for (const row of rows) {
    if (Object.keys(row).length !== names.length || !names.every((name) => name in row)) {
      throw badField("body", `a row of ${shape.name} must have the columns ${names.join(", ")}`);
    }
    const cells = names.map((name) => row[name]);
    const text = JSON.stringify(cells);
    if (text.length > CHARACTERS_PER_STATEMENT) {
      // As JSON it could be longer than D1 takes.
      statements.push(insert((index) => sql`${cells[index]}`, sql``));
      continue;
    }
    if (characters + text.length > CHARACTERS_PER_STATEMENT) {
      groups.push([]);
      characters = 0;
    }
    groups.at(-1)?.push(text);
    characters += text.length;
  }
  const cellInJson = (index: number): SQL => sql.raw(`value ->> ${index}`);
  return [
    ...statements,
    ...groups.map((texts) => insert(cellInJson, sql`from json_each(${`[${texts.join()}]`})`)),
  ];
}
