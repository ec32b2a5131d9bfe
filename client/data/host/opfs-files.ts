/**
 * The replica's two files in OPFS, laid out as SQLite's `opfs-sahpool` lays them out, so either can open what
 * the other wrote: a file's name is random, and its first 4,096 bytes hold its path and what kind of file it is.
 */
import type { OpenFile, ReplicaFiles } from "../replica/wasm-files.ts";
import { type AccessHandle, openHandle, openOpfsFolder, writeAll } from "../storage/opfs.ts";

const HEADER = 4096;
const PATH_LENGTH = 512;
const DATABASE = { path: "/replica.sqlite3", kind: 0x100 };
const JOURNAL = { path: "/replica.sqlite3-journal", kind: 0x800 };

/** The worker of a tab that has just closed can hold the files for a moment longer than its lock. */
const OPEN_ATTEMPTS = 50;
const PAUSE = 100;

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
  const files: FileSystemFileHandle[] = [];
  for await (const file of folder.values()) {
    files.push(file as FileSystemFileHandle);
  }
  const open = async (file: FileSystemFileHandle, attempt = 1): Promise<AccessHandle> => {
    try {
      return await openHandle(file);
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

/** Fails with `no-storage` where the browser has no OPFS that SQLite can use. The files close with the worker. */
export async function openOpfsFiles(): Promise<ReplicaFiles> {
  const pool = await openOpfsFolder(".daftari");
  const folder = await pool.getDirectoryHandle(".opaque", { create: true });
  const held = (await openAll(folder)).map((handle) => ({ handle, path: pathOf(handle) }));
  const create = async (): Promise<AccessHandle> =>
    openHandle(await folder.getFileHandle(crypto.randomUUID(), { create: true }));
  const spares = held.filter(({ path }) => path === "").map(({ handle }) => handle);
  const open = async (file: typeof DATABASE): Promise<OpenFile> =>
    afterHeader(
      held.find(({ path }) => path === file.path)?.handle ?? claim(spares.pop() ?? (await create()), file),
    );
  return { database: await open(DATABASE), journal: await open(JOURNAL) };
}
