import { chosenStorage } from "./choice.ts";
import { indexedFolder } from "./indexed-folder.ts";
import { opfsFolder } from "./opfs-folder.ts";

/** Files that lie beside the replica. */
export interface Folder {
  /** Creates the file if need be, and ends it after this content. That is durable when this resolves. */
  write(name: string, position: number, content: Uint8Array | Blob): Promise<void>;
  /** Undefined if there is no such file. A later write spoils the blob. */
  read(name: string): Promise<Blob | undefined>;
  remove(name: string): Promise<void>;
  names(): Promise<string[]>;
}

/** For the worker that has the replica open. */
export function folderNamed(name: string): Folder {
  return chosenStorage() === "indexeddb" ? indexedFolder(name) : opfsFolder(name);
}
