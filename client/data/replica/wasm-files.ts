/** SQLite's "VFS" (sqlite.org/c3ref/vfs.html), for one connection to one database whose files are already open. */
import type { Callback, WasmSqlite } from "./wasm-sqlite.ts";

/** A file that is read and written at once. A method that fails throws. */
export interface OpenFile {
  /** Returns how many bytes there were to read. */
  read(into: Uint8Array, at: number): number;
  write(bytes: Uint8Array, at: number): void;
  truncate(size: number): void;
  /** Returns when all that was written would survive a power cut. */
  flush(): void;
  size(): number;
}

export interface ReplicaFiles {
  database: OpenFile;
  journal: OpenFile;
}

const CODES = { ok: 0, ioError: 10, notFound: 12, cannotOpen: 14, shortRead: 522 };
const UNDELETABLE_WHEN_OPEN = 0x800;
const SECTOR = 4096;
const LONGEST_PATH = 512;
/** The start of 1970, in milliseconds of the Julian calendar. */
const UNIX_EPOCH = 210_866_760_000_000;

export const DATABASE_NAME = "replica";

export function registerFiles(sqlite: WasmSqlite, { database, journal }: ReplicaFiles): void {
  const filesByName = new Map([
    [DATABASE_NAME, database],
    [`${DATABASE_NAME}-journal`, journal],
  ]);
  const filesByPointer = new Map<number, OpenFile>();
  const named = (name: number): OpenFile | undefined => filesByName.get(name ? sqlite.textAt(name) : "");
  const opened = (file: number): OpenFile => filesByPointer.get(file) as OpenFile;
  const span = (start: number, length: number): Uint8Array<ArrayBuffer> =>
    sqlite.bytes.subarray(start, start + length);
  const answer = (out: number, value: number): void => sqlite.view.setInt32(out, value, true);
  const answer64 = (out: number, value: number): void => sqlite.view.setBigInt64(out, BigInt(value), true);
  /** An exception must not pass through SQLite, which has to roll back first. */
  const method = (signature: string, work: (...values: never[]) => unknown): number => {
    const guarded: Callback = (...values) => {
      try {
        const code = work(...values);
        return typeof code === "number" ? code : CODES.ok;
      } catch {
        return CODES.ioError;
      }
    };
    return sqlite.pointerTo(signature, guarded);
  };
  // The replica's Web Lock already keeps every other connection out.
  const noLock = method("ii", () => CODES.ok);

  // Both structs list their members in the order of `sqlite3.h`.
  const ofFile = {
    iVersion: 1,
    xClose: method("i", (file: number) => opened(file).flush()),
    xRead: method("iiij", (file: number, start: number, length: number, at: bigint) => {
      const count = opened(file).read(span(start, length), Number(at));
      sqlite.bytes.fill(0, start + count, start + length);
      return count < length ? CODES.shortRead : CODES.ok;
    }),
    xWrite: method("iiij", (file: number, start: number, length: number, at: bigint) =>
      opened(file).write(span(start, length), Number(at)),
    ),
    xTruncate: method("ij", (file: number, size: bigint) => opened(file).truncate(Number(size))),
    xSync: method("ii", (file: number) => opened(file).flush()),
    xFileSize: method("ii", (file: number, out: number) => answer64(out, opened(file).size())),
    xLock: noLock,
    xUnlock: noLock,
    xCheckReservedLock: method("ii", (_: number, out: number) => answer(out, 0)),
    xFileControl: method("iii", () => CODES.notFound),
    xSectorSize: method("i", () => SECTOR),
    xDeviceCharacteristics: method("i", () => UNDELETABLE_WHEN_OPEN),
  };
  const fileMethods = sqlite.struct(Object.values(ofFile));

  const ofSystem = {
    iVersion: 2,
    szOsFile: 4,
    mxPathname: LONGEST_PATH,
    pNext: 0,
    zName: sqlite.copyIn("daftari")[0],
    pAppData: 0,
    xOpen: method("iiiii", (_: number, name: number, file: number, flags: number, out: number) => {
      const found = named(name);
      answer(file, found ? fileMethods : 0);
      if (!found) {
        return CODES.cannotOpen;
      }
      filesByPointer.set(file, found);
      return out ? answer(out, flags) : CODES.ok;
    }),
    // An empty file stands for none, so that a full device never has to make one.
    xDelete: method("iii", (_: number, name: number) => {
      named(name)?.truncate(0);
      named(name)?.flush();
    }),
    xAccess: method("iiii", (_: number, name: number, _flags: number, out: number) =>
      answer(out, named(name)?.size() ? 1 : 0),
    ),
    xFullPathname: method("iiii", (_: number, name: number, _room: number, out: number) =>
      sqlite.bytes.copyWithin(out, name, sqlite.bytes.indexOf(0, name) + 1),
    ),
    xDlOpen: 0,
    xDlError: 0,
    xDlSym: 0,
    xDlClose: 0,
    xRandomness: method(
      "iii",
      (_: number, length: number, out: number) => crypto.getRandomValues(span(out, length)).length,
    ),
    xSleep: noLock,
    xCurrentTime: 0,
    xGetLastError: 0,
    xCurrentTimeInt64: method("ii", (_: number, out: number) => answer64(out, UNIX_EPOCH + Date.now())),
  };
  sqlite.c.sqlite3_vfs_register(sqlite.struct(Object.values(ofSystem)), 1);
}
