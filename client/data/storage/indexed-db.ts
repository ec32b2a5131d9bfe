/** Where OPFS is missing, the replica's pages and the device's files lie in this database. */
import { promisifyRequest } from "idb-keyval";

const STORES = ["pages", "files"] as const;
let opened: Promise<IDBDatabase> | undefined;

export function openDisk(): Promise<IDBDatabase> {
  if (!opened) {
    const request = indexedDB.open("daftari-disk");
    request.onupgradeneeded = () => STORES.map((name) => request.result.createObjectStore(name));
    opened = promisifyRequest(request);
  }
  return opened;
}

/** Runs `work` at once. Resolves when all that it asked for would survive a power cut, or rejects and leaves none of it. */
export function writeDurably(
  database: IDBDatabase,
  name: string,
  work: (store: IDBObjectStore) => void,
): Promise<void> {
  return new Promise((resolve, reject) => {
    const transaction = database.transaction(name, "readwrite", { durability: "strict" });
    transaction.oncomplete = () => resolve();
    // Not `onerror`, which comes before the transaction knows its error.
    transaction.onabort = () => reject(transaction.error ?? new Error("The write was abandoned"));
    try {
      work(transaction.objectStore(name));
    } catch (error) {
      reject(error);
      transaction.abort();
    }
  });
}
