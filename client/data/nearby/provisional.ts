/** What comes from a peer shows at once, and lasts only until the server has had its say. */
import { and, eq, inArray, isNotNull, lte, or, type SQL } from "drizzle-orm";
import type { Access } from "../../../shared/access/access.ts";
import { readable } from "../../../shared/access/reach.ts";
import { type Collection, keyOf } from "../../../shared/collections/collection.ts";
import { among } from "../../../shared/collections/columns.ts";
import { hasKey } from "../../../shared/sql/rows.ts";
import type { Replica } from "../replica/replica.ts";
import { accountsTable } from "../replica/schema.ts";
import { type Store, selectRows } from "../replica/store.ts";
import { keysByCollection, showAgain } from "../sync/layers.ts";
import { provisionalTable } from "./schema.ts";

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
  const isCovered = or(lte(settled, asked), lte(through, commit));
  withdraw(store, and(eq(provisionalTable.accountId, accountId), isNotNull(settled), isCovered));
}

/** Of these keys, those whose rows this person may read. */
export function readableKeys(
  replica: Replica,
  collection: Collection,
  keys: readonly string[],
  access: Access,
): Set<string> {
  const where = and(hasKey(collection, keys), readable(collection, access));
  return new Set(selectRows(replica, collection, where).map((row) => keyOf(collection, row)));
}

/** S4: a peer goes by a certificate, which may say more than the account may read by now. */
export function withdrawUnreadable(store: Store): void {
  const { replica } = store;
  const { accountId, collection: name, key } = provisionalTable;
  const holders = replica.orm.select({ accountId }).from(provisionalTable);
  const accounts = replica.orm.select().from(accountsTable).where(inArray(accountsTable.personId, holders));
  for (const { personId, access } of accounts.all()) {
    const theirs = eq(accountId, personId);
    const held = replica.orm.select({ collection: name, key }).from(provisionalTable).where(theirs).all();
    for (const [collection, keys] of keysByCollection(held)) {
      const allowed = readableKeys(replica, collection, keys, access);
      const others = keys.filter((each) => !allowed.has(each));
      if (others.length > 0) {
        withdraw(store, and(theirs, eq(name, collection.name), among(key, others)));
      }
    }
  }
}
