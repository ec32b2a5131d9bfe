/** A device picks its storage once. Opening the other kind later would show an empty replica and strand unsent work. */
import { asDataError, DataError } from "../data-error.ts";
import { readShelf, updateShelf } from "../host/shelf.ts";

export type StorageKind = "opfs" | "indexeddb";

let chosen: StorageKind | undefined;

export function chosenStorage(): StorageKind | undefined {
  return chosen;
}

/** Gives what `opfs` opens, or nothing if this device uses IndexedDB. OPFS opens while the choice is being read. */
export async function opfsIfChosen<Files>(opfs: Promise<Files>): Promise<Files | undefined> {
  const fault = opfs.then(() => undefined, asDataError);
  // Releases that had only OPFS noted no choice, but left parcels whenever they had the replica open.
  chosen = (await readShelf("storage")) ?? ((await readShelf("parcels")) && "opfs");
  if (!chosen) {
    const kind = (await fault)?.code === "no-storage" ? "indexeddb" : await opfs.then(() => "opfs" as const);
    await updateShelf("storage", () => kind);
    chosen = kind;
  }
  if (chosen === "indexeddb") {
    return undefined;
  }
  const failure = await fault;
  if (failure?.code === "no-storage") {
    throw new DataError("storage-shut", failure.message);
  }
  return opfs;
}
