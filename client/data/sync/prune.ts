import { and, eq, isNotNull, or, type SQL, sql } from "drizzle-orm";
import type { Access } from "../../../shared/access/access.ts";
import { readable, within } from "../../../shared/access/reach.ts";
import { type Collection, columnOf } from "../../../shared/collections/collection.ts";
import { COLLECTIONS } from "../../../shared/collections/index.ts";
import { withdrawUnreadable } from "../nearby/provisional.ts";
import { accountsTable, type Cursor, cursorsTable } from "../replica/schema.ts";
import { getState, setState } from "../replica/state.ts";
import type { Store } from "../replica/store.ts";
import { cursorsOf, reachesOf, rewind } from "./cursors.ts";
import { beneathUnsentEdits } from "./layers.ts";
import { forgetLists } from "./stored-lists.ts";

type Keeps = (collection: Collection, access: Access, cursors: Cursor[]) => SQL | undefined;

const keptBy: Keeps = (collection, access, cursors) =>
  or(...reachesOf(collection, access, cursors).map((reach) => within(collection, reach)));

/** Deletes the server's rows that no account keeps. Unsent edits are never touched. */
function sweep(store: Store, keeps: Keeps): void {
  const { replica } = store;
  const accounts = replica.orm
    .select()
    .from(accountsTable)
    .all()
    .map(({ personId, access }) => ({ access, cursors: cursorsOf(replica, personId) }));
  let deleted = 0;
  beneathUnsentEdits(store, () => {
    for (const collection of COLLECTIONS) {
      const kept = or(...accounts.map(({ access, cursors }) => keeps(collection, access, cursors))) ?? sql`0`;
      replica.orm.delete(collection.table).where(sql`not coalesce(${kept}, 0)`).run();
      deleted += Number(replica.run("select changes()").rows[0]?.[0]);
    }
  });
  if (deleted > 0) {
    // A 304 would now vouch for rows that are gone.
    forgetLists(replica);
    // A half-finished pull may have lost a row whose enrollment was still to come.
    rewind(replica, isNotNull(cursorsTable.resume), {});
  }
}

/**
 * Drops what nobody on this device may read any more (S4), and what a restored server has not
 * confirmed (S11), except where the pull that would confirm it is still to finish.
 */
export function prune(store: Store): void {
  const epoch = getState(store.replica, "epoch");
  store.replica.transaction(() => {
    sweep(store, (collection, access, cursors) => {
      const awaited = keptBy(
        collection,
        access,
        cursors.filter((cursor) => cursor.since === 0),
      );
      return and(readable(collection, access), or(eq(columnOf(collection, "epoch"), epoch), awaited));
    });
    withdrawUnreadable(store);
    setState(store.replica, "pruneDue", false);
  });
}

/** Drops everything that was only fetched for a screen (D4). */
export function evict(store: Store): void {
  store.replica.transaction(() => sweep(store, keptBy));
}
