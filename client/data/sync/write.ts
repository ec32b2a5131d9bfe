import { and, eq } from "drizzle-orm";
import type { Access } from "../../../shared/access/access.ts";
import {
  type Collection,
  keyOf,
  type Refusal,
  type Row,
  type Values,
} from "../../../shared/collections/collection.ts";
import { collectionNamed } from "../../../shared/collections/index.ts";
import { lookupConditions } from "../../../shared/sql/rows.ts";
import { type Change, fieldsSetBy, isRefusal, parseChange } from "../../../shared/sync/change.ts";
import { editTime } from "../../../shared/sync/clock.ts";
import { Facts } from "../../../shared/sync/facts.ts";
import { judge, lookupsFor } from "../../../shared/sync/judge.ts";
import { DataError } from "../data-error.ts";
import type { Replica } from "../replica/replica.ts";
import { type Entry, outboxTable } from "../replica/schema.ts";
import { now, rowsByKey, type Store, selectRows } from "../replica/store.ts";
import { showAgain } from "./layers.ts";

export function orThrow<T extends object>(outcome: T | Refusal): T {
  if (isRefusal(outcome)) {
    throw new DataError(outcome.code, outcome.reason);
  }
  return outcome;
}

export function loadFacts(replica: Replica, collection: Collection, changes: Change[]): Facts {
  const facts = new Facts({ complete: false });
  for (const row of rowsByKey(
    replica,
    collection,
    changes.map(({ values }) => keyOf(collection, values)),
  ).values()) {
    facts.put(collection, row);
  }
  for (const lookup of lookupConditions(changes.flatMap((change) => lookupsFor(change, facts)))) {
    for (const row of selectRows(replica, lookup.collection, lookup.where)) {
      facts.put(lookup.collection, row);
    }
  }
  return facts;
}

/**
 * Only what the person changed, so that a form which saves every field does not overwrite a
 * colleague's edit to another one. It also makes a repeated write harmless.
 */
function difference({ collection, values }: Change, before: Row | undefined): Values | undefined {
  if (!before) {
    return values;
  }
  const differing = Object.entries(fieldsSetBy(collection, values)).filter(
    ([field, value]) => JSON.stringify(value) !== JSON.stringify(before[field]),
  );
  if (differing.length === 0) {
    return undefined;
  }
  // Whole, so that it stands even if the record is being deleted elsewhere.
  const whole = collection.naturalKey
    ? collection.required.filter((field) => field in values)
    : collection.key;
  return Object.fromEntries([...whole.map((field) => [field, values[field]]), ...differing]);
}

function namesIn(collection: Collection, row: Row, facts: Facts): Record<string, string> {
  const names: Record<string, string> = collection.label ? { id: collection.label(row) } : {};
  for (const [field, parentName] of Object.entries(collection.refs ?? {})) {
    const parent = facts.byId(parentName, row[field]);
    names[field] = (parent && collectionNamed(parentName).label?.(parent)) ?? "";
  }
  return names;
}

/** The author's earlier edits that this one replaces in every field: there is no need to send or show them. */
function dropReplaced(
  { orm }: Replica,
  collection: Collection,
  entry: Pick<Entry, "accountId" | "key" | "values">,
): void {
  const fields = fieldsSetBy(collection, entry.values);
  const earlier = orm
    .select()
    .from(outboxTable)
    .where(and(eq(outboxTable.collection, collection.name), eq(outboxTable.key, entry.key)))
    .all();
  for (const { id, accountId, state, values } of earlier) {
    const isReplaced = Object.keys(fieldsSetBy(collection, values)).every((field) => field in fields);
    // The entry that creates a record keeps its place, ahead of those that refer to the record.
    const mayCreate = !collection.naturalKey && collection.required.every((field) => field in values);
    if (
      accountId === entry.accountId &&
      isReplaced &&
      (state === "refused" || (state === "waiting" && !mayCreate))
    ) {
      orm.delete(outboxTable).where(eq(outboxTable.id, id)).run();
    }
  }
}

/**
 * D3: saves whole or partial records and their outbox entries in one transaction. The server's own
 * rules run first, and if any record breaks one, none is saved.
 */
export function write(
  store: Store,
  access: Access,
  collection: Collection,
  records: readonly Values[],
): void {
  const { replica } = store;
  const changes = records.map((record) => orThrow(parseChange(collection, record)));
  replica.transaction(() => {
    const facts = loadFacts(replica, collection, changes);
    const time = now(store);
    const written: Pick<Entry, "collection" | "key">[] = [];
    for (const change of changes) {
      const key = keyOf(collection, change.values);
      const before = facts.byKey(collection.name, key);
      const values = difference(change, before);
      if (!values) {
        continue;
      }
      const lastModified = editTime(time, before?.lastModified);
      const { row } = orThrow(judge({ collection, values }, lastModified, access, facts));
      const entry = { accountId: access.personId, collection: collection.name, key, values };
      facts.put(collection, row);
      dropReplaced(replica, collection, entry);
      replica.orm
        .insert(outboxTable)
        .values({ ...entry, lastModified, names: namesIn(collection, row, facts), state: "waiting" })
        .run();
      written.push(entry);
    }
    showAgain(store, written);
  });
}
