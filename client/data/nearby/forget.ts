import { among } from "../../../shared/collections/columns.ts";
import type { Store } from "../replica/store.ts";
import { dropCarried, dropOldCarried } from "./carried.ts";
import { dropSpent } from "./own-envelopes.ts";
import { withdraw } from "./provisional.ts";
import { carriedTable, credentialsTable, ownEnvelopesTable, peersTable, provisionalTable } from "./schema.ts";

/** What they carried for others stays, and goes with whoever next syncs here. */
export function forgetNearbyAccounts(store: Store, accountIds: string[]): void {
  for (const table of [credentialsTable, peersTable, ownEnvelopesTable]) {
    store.replica.orm.delete(table).where(among(table.accountId, accountIds)).run();
  }
  withdraw(store, among(provisionalTable.accountId, accountIds));
}

/** For people who were erased. The server would refuse their envelopes. */
export function forgetNearbyPeople(store: Store, personIds: string[]): void {
  forgetNearbyAccounts(store, personIds);
  store.replica.orm.delete(peersTable).where(among(peersTable.personId, personIds)).run();
  dropCarried(store, among(carriedTable.personId, personIds));
}

/** Meetings do this too, but there may never be another. */
export function forgetSpentEnvelopes(store: Store): void {
  const { accountId, peerId } = ownEnvelopesTable;
  store.replica.transaction(() => {
    dropOldCarried(store);
    for (const each of store.replica.orm
      .selectDistinct({ accountId, peerId })
      .from(ownEnvelopesTable)
      .all()) {
      dropSpent(store, each.accountId, each.peerId);
    }
  });
}
