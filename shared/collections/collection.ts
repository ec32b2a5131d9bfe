import { getTableColumns, type SQL } from "drizzle-orm";
import type { SQLiteColumn, SQLiteTable } from "drizzle-orm/sqlite-core";
import type * as z from "zod/mini";
import type { Access } from "../access/access.ts";
import type { Owners, Reach } from "../access/reach.ts";
import type { Facts, Lookup } from "../sync/facts.ts";

export type Values = Record<string, unknown>;

/** A row of any collection's table. See `recordColumns`. */
export type Row = Values & {
  deleted: boolean;
  lastModified: number;
  stored: number;
  author: string | null;
  clocks: Record<string, number> | null;
  epoch: number | null;
};

export interface Refusal {
  /** Stable, for programs and for translation. */
  code: string;
  reason: string;
}

/** One change as the rules see it. `after` is the row as it would be if the change won. */
export interface Edit<R> {
  access: Access;
  before: R | undefined;
  after: R;
  facts: Facts;
}

export interface Effects {
  /** Rows that this edit shows to new readers. They get a new `stored`, so that they sync. */
  reveals?: { collection: string; id: string }[];
  /** People whose permissions this edit changes (S4). */
  changesAccessOf?: string[];
}

/** A query parameter of the collection's list. It may be repeated, which means "any of". */
export interface Filter {
  model: z.ZodMiniType<string>;
  where(values: string[]): SQL;
  /** Set when every matching row belongs to the named classes or people. */
  owner?: keyof Owners;
}

/** All that Daftari knows of a collection. Routes, sync and live queries follow from it. */
export interface Declaration<R extends Row> {
  name: string;
  kind: "mutable" | "immutable";
  table: SQLiteTable & { $inferSelect: R };
  /** The fields that identify a record, in the order of the table's primary key. */
  key: readonly string[];
  /** The model of every field that people write, the key included. A nullable one is optional. */
  fields: Record<string, z.ZodMiniType>;
  /** Fields that hold the id of a record, with its collection. That record must exist. */
  refs?: Record<string, string>;
  /** Fields that cannot change once they are set. */
  fixed?: readonly string[];
  /** Fields that only an admin changes. Anybody else may repeat them, which counts for nothing. */
  adminFields?: readonly string[];
  /** Columns that are computed from the fields, and never sent. */
  derive?(row: R, before: R | undefined): Partial<R>;
  /** A record's name, for telling a person which of their changes is meant. */
  label?(row: R): string;

  /** Which rows this person may read. */
  reach(access: Access): Reach;
  inClasses?(classIds: readonly string[]): SQL;
  /** Also what erasing a person deletes. */
  ofPeople?(personIds: readonly string[]): SQL;
  /** The same ownership as `inClasses` and `ofPeople`, for one row. It may name too many. */
  owners(row: R, facts: Facts): Owners;
  /** For a table with no index on `stored` alone: a condition, true of every row, that leads to one. */
  everyRow?: SQL;
  /** True when every device keeps all that it may read, an admin's too. */
  keptWhole?: boolean;
  /** True when `ofPeople` finds rows that are shown to those people but are not theirs, so erasing leaves them. */
  outlivesPeople?: boolean;
  /** True when a change is not worth a poke. It comes with the next sync. */
  quiet?: boolean;
  /** Selects, as `stored`, when a change to other people's records last narrowed this reach. */
  lastNarrowed?(access: Access): SQL | undefined;
  /**
   * For rows that belong to a class through another collection's, such as a pupil's results through
   * an enrollment. `gained` selects those that the classes gained after a commit without changing (S4).
   */
  follows?: { collection: string; gained(classIds: readonly string[], since: number): SQL };
  /** The field that can be large. Pages are then bounded by its length as well as by rows. */
  bulk?: string;
  /** Statements that keep a server-only index in step. They run in the commit, after the rows are written. */
  reindex?(rows: readonly R[]): SQL[];

  filters: Record<string, Filter>;
  /** Named sort orders for lists, as columns. The key breaks ties. */
  orders?: Record<string, readonly string[]>;

  /** The other rows that the rules below read. Those of `refs` are loaded without asking. */
  consults?(draft: Partial<R>, before: R | undefined): Lookup[];
  /** Why this person may not make this edit. */
  forbids(edit: Edit<R>): Refusal | undefined;
  /** Why the edit clashes with other records. Here `after` is the merged row. */
  conflicts?(edit: Edit<R>): Refusal | undefined;
  effects?(edit: Edit<R>): Effects;
}

export interface Collection<R extends Row = Row> extends Declaration<R> {
  columns: Record<string, SQLiteColumn>;
  /** The fields outside the key, and `deleted`: each merges by itself. */
  mergedFields: readonly string[];
  /** The fields that a new record must have. */
  required: readonly string[];
  aliased: boolean;
  /** True when the key is made of facts, not an id, so that two devices can create the same record. */
  naturalKey: boolean;
}

export function defineCollection<R extends Row>(declaration: Declaration<R>): Collection<R> {
  const { fields, key, table } = declaration;
  const columns: Record<string, SQLiteColumn> = getTableColumns(table);
  const names = Object.keys(fields);
  let required: string[] | undefined;
  return {
    ...declaration,
    columns,
    mergedFields: [...names.filter((field) => !key.includes(field)), "deleted"],
    // On first use, because a phone defines every collection before it can show anything.
    get required() {
      required ??= names.filter((field) => !fields[field]?.safeParse(null).success);
      return required;
    },
    aliased: "alias" in columns,
    naturalKey: !key.includes("id"),
  };
}

export function columnOf(collection: Collection, field: string): SQLiteColumn {
  const column = collection.columns[field];
  if (!column) {
    throw new Error(`${collection.name} has no column ${field}`);
  }
  return column;
}

/** A record's identity as one string: the JSON of its key's values. */
export function keyOf(collection: Collection, values: Values): string {
  return JSON.stringify(collection.key.map((field) => values[field]));
}
