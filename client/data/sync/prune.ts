import { and, eq, isNotNull, ne, or, type SQL, sql } from "drizzle-orm";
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

/** Deletes the server's rows that no account keeps, or that any account `refutes`. Unsent edits are never touched. */
function sweep(store: Store, keeps: Keeps, refutes?: Keeps): void {
  const { replica } = store;
  const accounts = replica.orm
    .select()
    .from(accountsTable)
    .all()
    .map(({ personId, access }) => ({ access, cursors: cursorsOf(replica, personId) }));
  let deleted = 0;
  beneathUnsentEdits(store, () => {
    for (const collection of COLLECTIONS) {
      const byAnybody = (rule: Keeps | undefined): SQL =>
        or(...accounts.map(({ access, cursors }) => rule?.(collection, access, cursors))) ?? sql`0`;
      const goes = sql`not coalesce(${byAnybody(keeps)}, 0) or coalesce(${byAnybody(refutes)}, 0)`;
      replica.orm.delete(collection.table).where(goes).run();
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
  const keeps: Keeps = (collection, access, cursors) => {
    const awaited = keptBy(
      collection,
      access,
      cursors.filter((cursor) => cursor.since === 0),
    );
    return and(readable(collection, access), or(eq(columnOf(collection, "epoch"), epoch), awaited));
  };
  // On a shared phone, one account's finished pull settles a row that another's is still to ask for.
  const refutes: Keeps = (collection, access, cursors) => {
    const pulled = keptBy(
      collection,
      access,
      cursors.filter((cursor) => cursor.since > 0),
    );
    return and(ne(columnOf(collection, "epoch"), epoch), pulled ?? sql`0`);
  };
  store.replica.transaction(() => {
    sweep(store, keeps, refutes);
    withdrawUnreadable(store);
    setState(store.replica, "pruneDue", false);
  });
}

/** Drops everything that was only fetched for a screen (D4). */
export function evict(store: Store): void {
  store.replica.transaction(() => sweep(store, keptBy));
}
