import { BlobReader, type FileEntry, ZipReader } from "@zip.js/zip.js/lib/zip-core-native.js";
import { CONTENT_LIMITS } from "../limits.ts";
import { ImportError } from "./import-error.ts";
import type { LessonFile, LessonFiles } from "./lesson-file.ts";
import { tidyPath } from "./package-files.ts";
import { decodeStrictly } from "./text.ts";
import { unpack } from "./unpack.ts";

/** Stored, Deflate, and the Deflate64 that Windows uses for large files. */
const METHODS = [0, 8, 9];
/** Folders and litter count too, so this is well above the limit on files. */
const MAX_ENTRIES = 4 * CONTENT_LIMITS.files;

function fileIn(entry: FileEntry, path: string): LessonFile {
  return {
    size: entry.uncompressedSize,
    async *read(from = 0) {
      const { readable, unpacked } = unpack(entry);
      const reader = readable.getReader();
      let at = 0;
      try {
        for (let next = await reader.read(); !next.done; next = await reader.read()) {
          const start = at;
          at += next.value.length;
          // The limit was checked against the stated sizes, so nothing may outgrow its own.
          if (at > entry.uncompressedSize) {
            throw new RangeError("It is larger than the archive says");
          }
          if (at > from) {
            yield next.value.subarray(Math.max(0, from - start));
          }
        }
        await unpacked;
      } catch {
        throw new ImportError("damaged", path);
      } finally {
        await reader.cancel().catch(() => undefined);
      }
    },
  };
}

/** Reads only the archive's index. Each file is unpacked when it is read. */
export async function openZip(blob: Blob): Promise<LessonFiles> {
  // Names are judged by `tidyPath`, which can say what is wrong with one.
  const zip = new ZipReader(new BlobReader(blob), { useWebWorkers: false, filenameValidation: "tolerant" });
  const entriesByPath = new Map<string, FileEntry>();
  let count = 0;
  try {
    for await (const entry of zip.getEntriesGenerator()) {
      if (++count > MAX_ENTRIES) {
        throw new ImportError("too-many");
      }
      // macOS writes UTF-8 names without saying so.
      const path = tidyPath(decodeStrictly(entry.rawFilename, "utf-8") ?? entry.filename);
      if (!path || entry.directory) {
        continue;
      }
      if (entry.encrypted) {
        throw new ImportError("encrypted");
      }
      if (!METHODS.includes(entry.compressionMethod)) {
        throw new ImportError("compression", path);
      }
      if ((entriesByPath.get(path) ?? entry).signature !== entry.signature) {
        throw new ImportError("same-path", path);
      }
      entriesByPath.set(path, entry);
    }
  } catch (error) {
    throw error instanceof ImportError ? error : new ImportError("cut-short");
  }
  return new Map([...entriesByPath].map(([path, entry]) => [path, fileIn(entry, path)]));
}
