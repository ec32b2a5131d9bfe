/**
 * The replica's two files in OPFS, laid out as SQLite's `opfs-sahpool` lays them out, so either can open what
 * the other wrote: a file's name is random, and its first 4,096 bytes hold its path and what kind of file it is.
 */
import { DataError } from "../data-error.ts";
import type { OpenFile, ReplicaFiles } from "../replica/wasm-files.ts";

/** Only a worker has these, so the page's types lack them. */
interface AccessHandle {
  read(into: Uint8Array, options: { at: number }): number;
  write(bytes: Uint8Array, options: { at: number }): number;
  truncate(size: number): void;
  flush(): void;
  getSize(): number;
}
type FileHandle = FileSystemFileHandle & { createSyncAccessHandle(): Promise<AccessHandle> };

const HEADER = 4096;
const PATH_LENGTH = 512;
const DATABASE = { path: "/replica.sqlite3", kind: 0x100 };
const JOURNAL = { path: "/replica.sqlite3-journal", kind: 0x800 };

/** The worker of a tab that has just closed can hold the files for a moment longer than its lock. */
const OPEN_ATTEMPTS = 50;
const PAUSE = 100;

function writeAll(handle: AccessHandle, bytes: Uint8Array, at: number): void {
  if (handle.write(bytes, { at }) !== bytes.length) {
    throw new DOMException("Only a part was written", "QuotaExceededError");
  }
}

function pathOf(handle: AccessHandle): string {
  const bytes = new Uint8Array(PATH_LENGTH);
  if (handle.read(bytes, { at: 0 }) < Math.min(PATH_LENGTH, handle.getSize())) {
    throw new Error("A file of the replica could not be read");
  }
  return new TextDecoder().decode(bytes.subarray(0, bytes.indexOf(0)));
}

function claim(handle: AccessHandle, { path, kind }: typeof DATABASE): AccessHandle {
  const header = new Uint8Array(HEADER);
  new TextEncoder().encodeInto(path, header);
  new DataView(header.buffer).setUint32(PATH_LENGTH, kind);
  // Emptied for good first, so that what a spare file once held is never taken for a journal.
  handle.truncate(HEADER);
  handle.flush();
  writeAll(handle, header, 0);
  handle.flush();
  return handle;
}

function afterHeader(handle: AccessHandle): OpenFile {
  return {
    read: (into, at) => handle.read(into, { at: HEADER + at }),
    write: (bytes, at) => writeAll(handle, bytes, HEADER + at),
    truncate: (size) => handle.truncate(HEADER + size),
    flush: () => handle.flush(),
    size: () => Math.max(handle.getSize() - HEADER, 0),
  };
}

async function openAll(folder: FileSystemDirectoryHandle): Promise<AccessHandle[]> {
  const files: FileHandle[] = [];
  for await (const file of folder.values()) {
    files.push(file as FileHandle);
  }
  const open = async (file: FileHandle, attempt = 1): Promise<AccessHandle> => {
    try {
      return await file.createSyncAccessHandle();
    } catch (error) {
      if (!/NoModificationAllowed|InvalidState/.test(String(error)) || attempt === OPEN_ATTEMPTS) {
        throw error;
      }
      await new Promise((resolve) => setTimeout(resolve, PAUSE));
      return open(file, attempt + 1);
    }
  };
  return Promise.all(files.map((file) => open(file)));
}

async function openPool(): Promise<ReplicaFiles> {
  const root = await navigator.storage.getDirectory();
  const pool = await root.getDirectoryHandle(".daftari", { create: true });
  const folder = await pool.getDirectoryHandle(".opaque", { create: true });
  const held = (await openAll(folder)).map((handle) => ({ handle, path: pathOf(handle) }));
  const create = async (): Promise<AccessHandle> => {
    const file = (await folder.getFileHandle(crypto.randomUUID(), { create: true })) as FileHandle;
    const handle = await file.createSyncAccessHandle();
    // Before Chrome 108 these methods gave promises, which SQLite cannot wait for.
    if (typeof handle.getSize() !== "number") {
      throw new DataError("no-storage", "This browser's OPFS is not synchronous");
    }
    return handle;
  };
  const spares = held.filter(({ path }) => path === "").map(({ handle }) => handle);
  const open = async (file: typeof DATABASE): Promise<OpenFile> =>
    afterHeader(
      held.find(({ path }) => path === file.path)?.handle ?? claim(spares.pop() ?? (await create()), file),
    );
  return { database: await open(DATABASE), journal: await open(JOURNAL) };
}

/** Fails with `no-storage` where the browser has no OPFS that SQLite can use. The files close with the worker. */
export async function openOpfsFiles(): Promise<ReplicaFiles> {
  if (!("createSyncAccessHandle" in (globalThis.FileSystemFileHandle?.prototype ?? {}))) {
    throw new DataError("no-storage", "This browser has no OPFS");
  }
  return openPool().catch((error: unknown) => {
    throw /Security|NotAllowed/.test(String(error)) ? new DataError("no-storage", String(error)) : error;
  });
}
