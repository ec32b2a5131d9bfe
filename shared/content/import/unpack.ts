import type { FileEntry } from "@zip.js/zip.js/lib/zip-core-native.js";

/** A zip entry's bytes. Await `unpacked` after the last of them: only then has the checksum been compared. */
export function unpack(entry: FileEntry): {
  readable: ReadableStream<Uint8Array>;
  unpacked: Promise<unknown>;
} {
  let fail: (error: unknown) => void = () => undefined;
  const { readable, writable } = new TransformStream<Uint8Array, Uint8Array>({
    start(controller) {
      fail = (error) => controller.error(error);
    },
  });
  const unpacked = entry.getData(writable, { checkSignature: true });
  unpacked.catch(fail);
  return { readable, unpacked };
}
