/** Fetches a snapshot piece by piece, and writes it as one zip file. It holds one piece at a time. */
import { sha256 } from "@noble/hashes/sha2.js";
import { bytesToHex } from "@noble/hashes/utils.js";
import { ZipWriter } from "@zip.js/zip.js/lib/zip-core-native.js";
import {
  CHECKSUMS_ENTRY,
  FORMAT,
  FORMAT_VERSION,
  fileEntry,
  MANIFEST_ENTRY,
  tableEntry,
  takeFitting,
} from "./format.ts";
import { CallFailed, type PatientCaller } from "./patient-caller.ts";
import {
  BACKUP_LIMITS,
  type Cell,
  type FileInfo,
  type FilePage,
  type Manifest,
  type RowPage,
  type Snapshot,
} from "./protocol.ts";

export type Progress = (step: "records" | "files", done: number, total: number) => void;

export interface BackupJob {
  caller: PatientCaller;
  /** Where snapshots are made: the operator's route for a space, or an admin's. */
  path: string;
  destination: WritableStream<Uint8Array>;
  withFiles?: boolean;
  /** What one dropped request may waste. */
  pieceBytes?: number;
  progress?: Progress;
}

const utf8 = (text: string): Uint8Array => new TextEncoder().encode(text);

class Archive {
  private readonly zip: ZipWriter<unknown>;
  private readonly checksums: string[] = [];

  constructor(destination: WritableStream<Uint8Array>, made: string) {
    this.zip = new ZipWriter(destination, { useWebWorkers: false, lastModDate: new Date(made) });
  }

  /** Lessons and photos are mostly compressed already, so only text is. */
  async add(
    name: string,
    chunks: AsyncIterator<Uint8Array> | Iterator<Uint8Array>,
    size?: number,
  ): Promise<void> {
    const hash = sha256.create();
    const readable = new ReadableStream<Uint8Array>({
      async pull(controller) {
        const next = await chunks.next();
        if (next.done) {
          controller.close();
        } else {
          hash.update(next.value);
          controller.enqueue(next.value);
        }
      },
    });
    const source = { readable, size };
    await this.zip.add(name, source, size === undefined ? {} : { level: 0 });
    this.checksums.push(`${bytesToHex(hash.digest())}  ${name}\n`);
  }

  async close(): Promise<void> {
    await this.add(CHECKSUMS_ENTRY, [utf8(this.checksums.join(""))].values());
    await this.zip.close();
  }
}

async function addTable(
  archive: Archive,
  { caller }: BackupJob,
  base: string,
  table: string,
): Promise<number> {
  let count = 0;
  async function* pages(): AsyncGenerator<Uint8Array> {
    for (let after: Cell[] | null | undefined; after !== null; ) {
      const page: RowPage = await caller.json("POST", `${base}/rows`, { table, after });
      count += page.rows.length;
      after = page.next;
      yield utf8(page.rows.map((row) => `${JSON.stringify(row)}\n`).join(""));
    }
  }
  await archive.add(tableEntry(table), pages());
  return count;
}

async function listFiles({ caller }: BackupJob, base: string): Promise<FileInfo[]> {
  const files: FileInfo[] = [];
  for (let after: string | null | undefined; after !== null; ) {
    const page: FilePage = await caller.json("POST", `${base}/files`, { after });
    files.push(...page.items);
    after = page.next;
  }
  return files;
}

async function addFiles(archive: Archive, job: BackupJob, base: string): Promise<Manifest["files"]> {
  const { caller, progress, pieceBytes = BACKUP_LIMITS.pieceBytes } = job;
  const left = await listFiles(job, base);
  const total = left.reduce((sum, { size }) => sum + size, 0);
  const added = { count: 0, bytes: 0 };

  async function fetchPieces(files: FileInfo[], offset: number): Promise<Uint8Array> {
    const pieces = files.map(({ key, size }) => ({
      key,
      offset,
      length: Math.min(size - offset, pieceBytes),
    }));
    const bytes = await caller.bytes("POST", `${base}/bytes`, pieces);
    if (bytes.length !== pieces.reduce((sum, { length }) => sum + length, 0)) {
      throw new CallFailed("The server sent a part of a file with the wrong length");
    }
    added.bytes += bytes.length;
    progress?.("files", added.bytes, total);
    return bytes;
  }
  async function* chunksOf(file: FileInfo, first: Uint8Array): AsyncGenerator<Uint8Array> {
    yield first;
    for (let offset = first.length; offset < file.size; offset += pieceBytes) {
      yield await fetchPieces([file], offset);
    }
  }

  while (left.length > 0) {
    const group = takeFitting(left, ({ size }) => size, pieceBytes, BACKUP_LIMITS.filesPerRequest);
    const bytes = await fetchPieces(group, 0).catch((error: unknown) => {
      // Only a file that the snapshot's records no longer name can go: its deletion had already begun.
      if (!(error instanceof CallFailed && error.problem?.code === "file-gone")) {
        throw error;
      }
      const gone = group[Number(error.problem.field)];
      left.unshift(...group.filter((file) => file !== gone));
    });
    let at = 0;
    for (const file of bytes ? group : []) {
      await archive.add(
        fileEntry(file.key),
        chunksOf(file, (bytes as Uint8Array).slice(at, at + file.size)),
        file.size,
      );
      at += file.size;
      added.count++;
    }
  }
  return added;
}

export async function writeBackup(job: BackupJob): Promise<Manifest> {
  const { caller, path, destination, withFiles = true, progress } = job;
  const { id, tables: names, ...snapshot } = await caller.json<Snapshot>("POST", path);
  const base = `${path}/${id}`;
  try {
    const archive = new Archive(destination, snapshot.made);
    const tables: Manifest["tables"] = {};
    for (const [index, name] of names.entries()) {
      tables[name] = await addTable(archive, job, base, name);
      progress?.("records", index + 1, names.length);
    }
    const manifest = { ...snapshot, tables, files: withFiles ? await addFiles(archive, job, base) : null };
    const text = JSON.stringify({ format: FORMAT, version: FORMAT_VERSION, ...manifest }, null, 2);
    await archive.add(MANIFEST_ENTRY, [utf8(`${text}\n`)].values());
    await archive.close();
    return manifest;
  } finally {
    // If this is lost, the snapshot ends by itself.
    await caller.tell("DELETE", base);
  }
}
