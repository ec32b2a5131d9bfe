/**
 * A row on the device is the server's version, with what peers have said merged in, and the unsent edits
 * laid over that (S10). While it has either, the server's version waits in `shadows`, so that what the
 * server refuses can be taken back exactly.
 */
import { and, eq, inArray, type SQL, sql } from "drizzle-orm";
import type { Collection, Row } from "../../../shared/collections/collection.ts";
import { among } from "../../../shared/collections/columns.ts";
import { collectionNamed } from "../../../shared/collections/index.ts";
import { groupBy } from "../../../shared/group-by.ts";
import { missingField } from "../../../shared/sync/change.ts";
import { merge, overlay } from "../../../shared/sync/merge.ts";
import { type Provisional, provisionalTable } from "../nearby/schema.ts";
import type { Replica } from "../replica/replica.ts";
import { type Entry, outboxTable, shadowsTable } from "../replica/schema.ts";
import { putRows, rowsByKey, type Store } from "../replica/store.ts";

export type Versions = Map<string, Row | undefined>;
export type Edit = Pick<Entry, "values" | "lastModified" | "accountId">;

export const IS_UNSENT: SQL = inArray(outboxTable.state, ["waiting", "resending"]);

export function isWhole(collection: Collection, edit: Pick<Edit, "values">): boolean {
  return !missingField(collection, edit.values);
}

/** Edits to a row that is not here show nothing, unless one of them is a whole record. */
export function withEdits(collection: Collection, row: Row | undefined, edits: Edit[]): Row | undefined {
  if (!row && !edits.some((edit) => isWhole(collection, edit))) {
    return undefined;
  }
  return edits.reduce(
    (before, { values, lastModified, accountId }) =>
      overlay(collection, before, { values, lastModified, author: accountId }),
    row,
  );
}

/** By their times, so the order in which peers were met makes no difference (S7). */
export function withProvisional(
  collection: Collection,
  row: Row | undefined,
  edits: Provisional[],
): Row | undefined {
  if (edits.length === 0 || (!row && !edits.some((edit) => isWhole(collection, edit)))) {
    return row;
  }
  const merged = edits.reduce((before, edit) => merge(collection, before, edit).row, row) as Row;
  return { ...merged, clocks: null };
}

export function provisionalOf(
  replica: Replica,
  collection: Collection,
  keys: readonly string[],
): Map<string, Provisional[]> {
  // Most devices have none, and this is on the path of every tap.
  if (
    replica.run("select 1 from provisional where collection = ? limit 1", [collection.name]).rows.length === 0
  ) {
    return new Map();
  }
  const edits = replica.orm
    .select()
    .from(provisionalTable)
    .where(and(eq(provisionalTable.collection, collection.name), among(provisionalTable.key, keys)))
    .orderBy(provisionalTable.lastModified)
    .all();
  return groupBy(edits, (edit) => edit.key);
}

function shadowsOf(collection: Collection, keys: readonly string[]): SQL | undefined {
  return and(eq(shadowsTable.collection, collection.name), among(shadowsTable.key, keys));
}

/** What the server is known to hold for each key. */
export function serverVersions(replica: Replica, collection: Collection, keys: readonly string[]): Versions {
  const visible = rowsByKey(replica, collection, keys);
  const versions: Versions = new Map(keys.map((key) => [key, visible.get(key)]));
  for (const { key, row } of replica.orm
    .select()
    .from(shadowsTable)
    .where(shadowsOf(collection, keys))
    .all()) {
    versions.set(key, row ?? undefined);
  }
  return versions;
}

/** Takes these as the server's versions, and shows them with the edits that are still unsent. */
export function layOut(store: Store, collection: Collection, versions: Versions): void {
  const { orm } = store.replica;
  const keys = [...versions.keys()];
  if (keys.length === 0) {
    return;
  }
  // The `+` keeps SQLite on the index of records: a long outbox must not slow a tap down.
  const isUnsent = sql`+${outboxTable.state} in ('waiting', 'resending')`;
  const unsent = orm
    .select()
    .from(outboxTable)
    .where(and(eq(outboxTable.collection, collection.name), among(outboxTable.key, keys), isUnsent))
    .orderBy(outboxTable.id)
    .all();
  const visible = new Map(versions);
  const shadows: [string, string | null][] = [];
  const [own, heard] = [
    groupBy(unsent, (entry) => entry.key),
    provisionalOf(store.replica, collection, keys),
  ];
  for (const key of new Set([...own.keys(), ...heard.keys()])) {
    const version = versions.get(key);
    shadows.push([key, version ? JSON.stringify(version) : null]);
    const beneath = withProvisional(collection, version, heard.get(key) ?? []);
    visible.set(key, withEdits(collection, beneath, own.get(key) ?? []));
  }
  orm.delete(shadowsTable).where(shadowsOf(collection, keys)).run();
  if (shadows.length > 0) {
    orm.run(sql`insert into ${shadowsTable} (collection, key, row)
      select ${collection.name}, value ->> 0, value ->> 1 from json_each(${JSON.stringify(shadows)})`);
  }
  putRows(store, collection, visible);
}

export function keysByCollection(records: Pick<Entry, "collection" | "key">[]): [Collection, string[]][] {
  return [...groupBy(records, (record) => record.collection)].map(([name, group]) => [
    collectionNamed(name),
    [...new Set(group.map(({ key }) => key))],
  ]);
}

/** Call after entries have joined or left the unsent ones, to bring their rows into line. */
export function showAgain(store: Store, entries: Pick<Entry, "collection" | "key">[]): void {
  for (const [collection, keys] of keysByCollection(entries)) {
    layOut(store, collection, serverVersions(store.replica, collection, keys));
  }
}

/** Runs `work` on tables that hold only the server's versions, then lays the other edits back. */
export function beneathUnsentEdits(store: Store, work: () => void): void {
  const { replica } = store;
  const shadowed = keysByCollection(replica.orm.select().from(shadowsTable).all());
  for (const [collection, keys] of shadowed) {
    putRows(store, collection, serverVersions(replica, collection, keys));
  }
  replica.orm.delete(shadowsTable).run();
  work();
  for (const [collection, keys] of shadowed) {
    layOut(store, collection, serverVersions(replica, collection, keys));
  }
}
