import { and, eq } from "drizzle-orm";
import { within } from "../../../shared/access/reach.ts";
import { type Collection, keyOf } from "../../../shared/collections/collection.ts";
import { among } from "../../../shared/collections/columns.ts";
import { PERSONAL_COLLECTIONS } from "../../../shared/collections/index.ts";
import { people } from "../../../shared/collections/people.ts";
import { scrub } from "../accounts/scrub.ts";
import { forgetNearbyPeople } from "../nearby/forget.ts";
import { provisionalTable } from "../nearby/schema.ts";
import type { Replica } from "../replica/replica.ts";
import { aliasesTable, type Entry, outboxTable, shadowsTable } from "../replica/schema.ts";
import { rowsByKey, type Store, selectRows } from "../replica/store.ts";
import { showAgain } from "../sync/layers.ts";
import { selectEntries, updateEntries } from "../sync/outbox.ts";
import { forgetLists } from "../sync/stored-lists.ts";

function personFields(collection: Collection): string[] {
  const refs = Object.entries(collection.refs ?? {});
  return collection.name === people.name
    ? ["id"]
    : refs.filter(([, parent]) => parent === people.name).map(([field]) => field);
}

/** A partial edit whose row has left the device does not say whom it is about, so it gives up its names. */
function blankUntraceableNames(replica: Replica, collection: Collection, entries: Entry[]): void {
  const fields = personFields(collection);
  const partial = entries.filter(({ values, names }) =>
    fields.some((field) => names[field] && !(field in values)),
  );
  const held = rowsByKey(
    replica,
    collection,
    partial.map(({ key }) => key),
  );
  for (const { id, names } of partial.filter(({ key }) => !held.has(key))) {
    updateEntries(replica, [id], {
      names: { ...names, ...Object.fromEntries(fields.map((field) => [field, ""])) },
    });
  }
}

/** Returns whether the device held anything of theirs. */
function eraseFrom(replica: Replica, collection: Collection, personIds: string[]): boolean {
  const { orm } = replica;
  const erased = new Set<unknown>(personIds);
  const theirs = within(collection, { personIds });
  const inOutbox = eq(outboxTable.collection, collection.name);
  const entries = selectEntries(replica, inOutbox);
  const fields = personFields(collection);
  const keys = [
    ...selectRows(replica, collection, theirs).map((row) => keyOf(collection, row)),
    ...entries
      .filter(({ values }) => fields.some((field) => erased.has(values[field])))
      .map(({ key }) => key),
  ];
  blankUntraceableNames(replica, collection, entries);
  orm
    .delete(outboxTable)
    .where(and(inOutbox, among(outboxTable.key, keys)))
    .run();
  orm
    .delete(shadowsTable)
    .where(and(eq(shadowsTable.collection, collection.name), among(shadowsTable.key, keys)))
    .run();
  orm
    .delete(provisionalTable)
    .where(and(eq(provisionalTable.collection, collection.name), among(provisionalTable.key, keys)))
    .run();
  orm.delete(collection.table).where(theirs).run();
  return keys.length > 0;
}

/** The journal keeps the pages as they were, and a file cannot be rewritten inside a transaction. */
function scrubAfterCommit(replica: Replica): void {
  const stop = replica.onChange(() => {
    stop();
    try {
      scrub(replica);
    } catch {
      // The disk has no room for it. The rows are gone, and later writes wear the traces away.
    }
  });
}

/**
 * Removes all that the device holds about people whom the server has erased. Their changes leave
 * the outbox, delivered ones too, so that a restore (S11) finds nothing to send again.
 */
export function erasePeople(store: Store, personIds: string[]): void {
  const { replica } = store;
  if (personIds.length === 0) {
    return;
  }
  // Overwrites what is deleted, which SQLite would otherwise leave in the file's free space.
  replica.run("pragma secure_delete = on");
  // Their own changes can never be sent now, and would otherwise show on this device for ever.
  showAgain(
    store,
    replica.orm.delete(outboxTable).where(among(outboxTable.accountId, personIds)).returning().all(),
  );
  forgetNearbyPeople(store, personIds);
  const held = PERSONAL_COLLECTIONS.map((collection) => eraseFrom(replica, collection, personIds));
  if (held.includes(true)) {
    scrubAfterCommit(replica);
  }
  replica.orm
    .delete(aliasesTable)
    .where(and(eq(aliasesTable.collection, people.name), among(aliasesTable.id, personIds)))
    .run();
  // A stored list's query or cursor can quote a name.
  forgetLists(replica);
}
