/** A file is a record for each write, so it grows without being copied. They are blobs, which stay on the disk when read. */
import { promisifyRequest } from "idb-keyval";
import { asDataError } from "../data-error.ts";
import type { Folder } from "./folder.ts";
import { openDisk, writeDurably } from "./indexed-db.ts";

type Key = [folder: string, name: string, position: number];

interface Part {
  position: number;
  content: Blob | ArrayBuffer;
}

/** The most of a chosen file that is in memory while it is copied. */
const STEP = 2 ** 22;

export function indexedFolder(folder: string): Folder {
  // An array sorts after every number and string.
  const partsOf = (name: string, from = 0): IDBKeyRange =>
    IDBKeyRange.bound([folder, name, from], [folder, name, []]);
  const reading = async (): Promise<IDBObjectStore> =>
    (await openDisk()).transaction("files").objectStore("files");
  const put = async (name: string, part: Part): Promise<void> =>
    writeDurably(await openDisk(), "files", (store) => {
      store.delete(partsOf(name, part.position));
      store.put(part, [folder, name, part.position]);
    });
  return {
    async write(name, start, content) {
      const whole = new Blob([content as BlobPart]);
      for (let done = 0; done === 0 || done < whole.size; done += STEP) {
        const position = start + done;
        // Read first, so that the record is a copy and not a pointer to somebody's file.
        const bytes = await whole.slice(done, done + STEP).arrayBuffer();
        await put(name, { position, content: new Blob([bytes]) }).catch((error: unknown) =>
          // Safari's private windows store no blobs.
          asDataError(error).code === "device-full"
            ? Promise.reject(error)
            : put(name, { position, content: bytes }),
        );
      }
    },
    async read(name) {
      const parts: Part[] = await promisifyRequest((await reading()).getAll(partsOf(name)));
      // A later write may have begun inside a part.
      const blobs = parts.map(({ position, content }, index) =>
        content.slice(0, (parts[index + 1]?.position ?? Number.MAX_SAFE_INTEGER) - position),
      );
      return blobs.length > 0 ? new Blob(blobs) : undefined;
    },
    remove: async (name) => writeDurably(await openDisk(), "files", (store) => store.delete(partsOf(name))),
    async names() {
      const keys = await promisifyRequest(
        (await reading()).getAllKeys(IDBKeyRange.bound([folder], [folder, []])),
      );
      return [...new Set((keys as Key[]).map(([, name]) => name))];
    },
  };
}
