/** The few things that live in IndexedDB, outside the replica, where pages and the service worker reach them too. */
import { createStore, promisifyRequest } from "idb-keyval";
import type { Keys } from "../../../shared/nearby/jose.ts";
import type { Accounts } from "../accounts/account.ts";
import type { StorageKind } from "../storage/choice.ts";
import { writeDurably } from "../storage/indexed-db.ts";
import type { Parcel } from "../sync/background-copy.ts";

interface Shelf {
  accounts: Accounts;
  keys: Keys;
  parcels: Parcel[];
  spaceName: string;
  storage: StorageKind;
}

const STORE = "shelf";
const withStore = createStore("daftari", STORE);

export function readShelf<Key extends keyof Shelf>(key: Key): Promise<Shelf[Key] | undefined> {
  return withStore("readonly", (store) => promisifyRequest(store.get(key)));
}

/** Reads and writes in one transaction, which is flushed to disk: a phone may be killed just after. */
export async function updateShelf<Key extends keyof Shelf>(
  key: Key,
  change: (value: Shelf[Key] | undefined) => Shelf[Key],
): Promise<void> {
  const database = await withStore("readonly", (store) => store.transaction.db);
  await writeDurably(database, STORE, (store) => {
    const reading = store.get(key);
    reading.onsuccess = () => store.put(change(reading.result), key);
  });
}
