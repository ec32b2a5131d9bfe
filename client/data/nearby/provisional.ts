/** What comes from a peer shows at once, and lasts only until the server has had its say. */

import { and, eq, inArray, isNotNull, lte, or, type SQL } from "drizzle-orm";
import type { Access } from "../../../shared/access/access.ts";
import { readable } from "../../../shared/access/reach.ts";
import { among } from "../../../shared/collections/columns.ts";
import type { Replica } from "../replica/replica.ts";
import { accountsTable } from "../replica/schema.ts";
import type { Store } from "../replica/store.ts";
import { accessOf } from "../sync/accounts.ts";
import { keysByCollection, showAgain } from "../sync/layers.ts";
import { keptKeys, keysWithin } from "./keys-within.ts";
import { type Provisional, provisionalTable } from "./schema.ts";
import { keepUnpulled } from "./unpulled.ts";

export type NewProvisional = Omit<typeof provisionalTable.$inferInsert, "id">;

/** Few enough for SQLite's limit on parameters. */
const ROWS_PER_INSERT = 500;

export function hasProvisional(replica: Replica): boolean {
  return replica.run("select 1 from provisional limit 1").rows.length > 0;
}

export function addProvisional(store: Store, edits: NewProvisional[]): void {
  for (let start = 0; start < edits.length; start += ROWS_PER_INSERT) {
    store.replica.orm
      .insert(provisionalTable)
      .values(edits.slice(start, start + ROWS_PER_INSERT))
      .run();
  }
  showAgain(store, edits);
}

export function withdraw(store: Store, where: SQL | undefined): void {
  const { collection, key } = provisionalTable;
  showAgain(
    store,
    store.replica.orm.delete(provisionalTable).where(where).returning({ collection, key }).all(),
  );
}

/** With `places`, only the changes at those places in it. */
export function inEnvelope(envelopeId: string, places?: number[]): SQL | undefined {
  return and(eq(provisionalTable.envelopeId, envelopeId), places && among(provisionalTable.index, places));
}

/**
 * Call it when an account's kept sets have all arrived, through a commit. Whatever the server had
 * judged before they were asked for is in them now, or was never accepted.
 */
export function confirmProvisional(store: Store, accountId: string, asked: number, commit: number): void {
  if (!hasProvisional(store.replica)) {
    return;
  }
  const { settled, through } = provisionalTable;
  const isCovered = and(isNotNull(settled), or(lte(settled, asked), lte(through, commit)));
  const isConfirmed = and(eq(provisionalTable.accountId, accountId), isCovered);
  const own = store.replica.orm
    .select()
    .from(provisionalTable)
    .where(and(isConfirmed, eq(provisionalTable.peerId, "")));
  keepUnpulled(store, accountId, own.all());
  withdraw(store, isConfirmed);
  withdrawKeptBy(store, accountId, isCovered);
}

/** Accounts share rows, and one that never syncs again must not hold a peer's word over the others' pulls (S9). */
function withdrawKeptBy(store: Store, accountId: string, where: SQL | undefined): void {
  const { replica } = store;
  const access = accessOf(replica, accountId);
  if (!access) {
    return;
  }
  const { collection: name, key } = provisionalTable;
  const held = replica.orm.select({ collection: name, key }).from(provisionalTable).where(where);
  for (const [collection, keys] of keysByCollection(held.all())) {
    const kept = [...keptKeys(replica, access, collection, keys)];
    withdraw(store, and(where, eq(name, collection.name), among(key, kept)));
  }
}

/** Those of an account's edits of these records whose rows it may not read. */
export function withdrawOutOfReach(
  store: Store,
  access: Access,
  records: Pick<Provisional, "collection" | "key">[],
): void {
  const { accountId, collection: name, key } = provisionalTable;
  for (const [collection, keys] of keysByCollection(records)) {
    const allowed = keysWithin(store.replica, collection, readable(collection, access), keys);
    const others = keys.filter((each) => !allowed.has(each));
    if (others.length > 0) {
      withdraw(store, and(eq(accountId, access.personId), eq(name, collection.name), among(key, others)));
    }
  }
}

/** S4: a peer goes by a certificate, which may say more than the account may read by now. */
export function withdrawUnreadable(store: Store): void {
  const { orm } = store.replica;
  const { accountId, collection, key } = provisionalTable;
  const holders = orm.select({ accountId }).from(provisionalTable);
  for (const { personId, access } of orm
    .select()
    .from(accountsTable)
    .where(inArray(accountsTable.personId, holders))
    .all()) {
    const held = orm.select({ collection, key }).from(provisionalTable).where(eq(accountId, personId));
    withdrawOutOfReach(store, access, held.all());
  }
}
