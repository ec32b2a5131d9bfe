import { notInArray } from "drizzle-orm";
import type { Access } from "../../../shared/access/access.ts";
import type { Account } from "../accounts/account.ts";
import { forgetNearbyAccounts } from "../nearby/forget.ts";
import type { Replica } from "../replica/replica.ts";
import { accountsTable, cursorsTable, listsTable } from "../replica/schema.ts";
import type { Store } from "../replica/store.ts";
import { keepSet, OWN_SET } from "./cursors.ts";
import { prune } from "./prune.ts";

export function accessOf(replica: Replica, accountId: string): Access | undefined {
  const text = replica.run("select access from accounts where person_id = ?", [accountId]).rows[0]?.[0];
  return text === undefined ? undefined : JSON.parse(String(text));
}

/**
 * Makes the replica's accounts those that are signed in. One that the replica has never heard of,
 * as after the browser evicted it, starts from nothing. One that has signed out takes its rows
 * with it, but its outbox stays until it signs in again.
 */
export function adoptAccounts(store: Store, accounts: readonly Account[]): void {
  const { replica } = store;
  const ids = accounts.map(({ personId }) => personId);
  replica.transaction(() => {
    for (const { personId, access } of accounts) {
      if (!accessOf(replica, personId)) {
        replica.orm.insert(accountsTable).values({ personId, access }).run();
        keepSet(replica, personId, OWN_SET);
      }
    }
    const gone = replica.orm
      .delete(accountsTable)
      .where(notInArray(accountsTable.personId, ids))
      .returning()
      .all();
    if (gone.length > 0) {
      replica.orm.delete(cursorsTable).where(notInArray(cursorsTable.accountId, ids)).run();
      replica.orm.delete(listsTable).where(notInArray(listsTable.accountId, ids)).run();
      forgetNearbyAccounts(
        store,
        gone.map(({ personId }) => personId),
      );
      prune(store);
    }
  });
}
