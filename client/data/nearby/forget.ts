import { among } from "../../../shared/collections/columns.ts";
import type { Store } from "../replica/store.ts";
import { dropCarried } from "./carried.ts";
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
