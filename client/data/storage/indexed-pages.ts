import { promisifyRequest } from "idb-keyval";
import type { PageStore } from "../replica/write-behind.ts";
import { openDisk, writeDurably } from "./indexed-db.ts";

/** A page's key is its number. This one, before them all, holds how many saves there have been. */
const SAVES = -1;

export async function openIndexedPages(): Promise<PageStore> {
  const database = await openDisk();
  const records = await promisifyRequest(database.transaction("pages").objectStore("pages").getAll());
  let saves: number = records.shift() ?? 0;
  const pages: Uint8Array[] = records;
  return {
    pages,
    async save(changed) {
      await writeDurably(database, "pages", (store) => {
        // The worker of a tab that has closed can outlive its lock. Pages from two workers must never mix.
        const stored = store.get(SAVES);
        stored.onsuccess = () => (stored.result ?? 0) === saves || store.transaction.abort();
        store.put(saves + 1, SAVES);
        for (const index of changed) {
          if (pages[index]) {
            store.put(pages[index], index);
          } else {
            store.delete(index);
          }
        }
      });
      saves++;
    },
  };
}
