/** Statements on any collection's table. Each binds a few parameters, however many rows it names. */
import { type SQL, sql } from "drizzle-orm";
import type { SQLiteColumn } from "drizzle-orm/sqlite-core";
import { type Collection, columnOf, type Row } from "../collections/collection.ts";
import { among } from "../collections/columns.ts";
import { collectionNamed } from "../collections/index.ts";
import type { Lookup } from "../sync/facts.ts";

/** D1 allows 2 MB in a value, and a character can take three bytes. */
const CHARACTERS_PER_STATEMENT = 500_000;

export function commaList(parts: (SQL | SQLiteColumn)[]): SQL {
  return sql.join(parts, sql`, `);
}

function elements(count: number): SQL {
  return sql.raw(Array.from({ length: count }, (_, index) => `value ->> ${index}`).join(", "));
}

/** A table with each JSON text as a `value`. Quoting can make them longer than any request, so they go in chunks. */
export function eachOf(texts: readonly string[]): SQL {
  const lists = inChunks(texts).map((chunk) => sql`(${`[${chunk.join(",")}]`})`);
  return lists.length > 1
    ? sql`(values ${commaList(lists)}) as lists cross join json_each(lists.column1)`
    : sql`json_each${lists[0] ?? sql`('[]')`}`;
}

/** The rows with these keys, as `keyOf` writes them. */
export function hasKey(collection: Collection, keys: readonly string[]): SQL {
  const columns = collection.key.map((field) => columnOf(collection, field));
  return sql`(${commaList(columns)}) in (select ${elements(columns.length)} from ${eachOf(keys)})`;
}

/** The rows that sort after, or not after, a position in the order of `fields`. */
export function comparedTo(
  collection: Collection,
  fields: readonly string[],
  comparison: ">" | "<=",
  position: readonly unknown[],
): SQL {
  const columns = commaList(fields.map((field) => columnOf(collection, field)));
  const values = commaList(fields.map((_, index) => sql`${position[index] ?? null}`));
  return sql`(${columns}) ${sql.raw(comparison)} (${values})`;
}

/** One condition for each collection and field that the lookups name. */
export function lookupConditions(lookups: Lookup[]): { collection: Collection; where: SQL }[] {
  const groups = new Map<string, { lookup: Lookup; values: Set<string> }>();
  for (const lookup of lookups) {
    if (lookup.value) {
      const name = `${lookup.collection}.${lookup.field}`;
      const group = groups.get(name) ?? { lookup, values: new Set() };
      groups.set(name, group);
      group.values.add(lookup.value);
    }
  }
  return [...groups.values()].map(({ lookup, values }) => {
    const collection = collectionNamed(lookup.collection);
    return { collection, where: among(columnOf(collection, lookup.field), [...values]) };
  });
}

function inChunks(tuples: readonly string[]): string[][] {
  const chunks: string[][] = [];
  let room = 0;
  for (const tuple of tuples) {
    if (tuple.length > room) {
      chunks.push([]);
      room = CHARACTERS_PER_STATEMENT;
    }
    chunks[chunks.length - 1]?.push(tuple);
    room -= tuple.length;
  }
  return chunks;
}

/** Inserts the rows, or replaces those that exist. An alias, once given, stays. */
export function upserts(collection: Collection, rows: readonly Row[]): SQL[] {
  // Any other row number is this node's own, and SQLite's to give.
  const columns = Object.entries(collection.columns).filter(
    ([field, column]) => field === "alias" || !(column.primary && column.dataType === "number"),
  );
  const nameOf = (column: SQLiteColumn): string => `"${column.name}"`;
  const names = columns.map(([, column]) => nameOf(column));
  const keyNames = collection.key.map((field) => nameOf(columnOf(collection, field)));
  const updates = names
    .filter((name) => name !== '"alias"' && !keyNames.includes(name))
    .map((name) => `${name} = excluded.${name}`);
  const tuples = rows.map((row) =>
    JSON.stringify(
      columns.map(([field, column]) => (row[field] == null ? null : column.mapToDriverValue(row[field]))),
    ),
  );
  return inChunks(tuples).map(
    (chunk) => sql`insert into ${collection.table} (${sql.raw(names.join(", "))})
      select ${elements(names.length)} from json_each(${`[${chunk.join(",")}]`}) where true
      on conflict (${sql.raw(keyNames.join(", "))}) do update set ${sql.raw(updates.join(", "))}`,
  );
}
