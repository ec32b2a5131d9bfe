/** Reading a backup, and proving that it is whole. `docs/operating.md` specifies the format. */
import { createHash } from "node:crypto";
import { type FileHandle, open } from "node:fs/promises";
import { type FileEntry, Reader, ZipReader } from "@zip.js/zip.js/lib/zip-core-native.js";
import {
  CHECKSUMS_ENTRY,
  FILES_FOLDER,
  FORMAT,
  FORMAT_VERSION,
  keyOfEntry,
  MANIFEST_ENTRY,
  tableEntry,
} from "../../shared/backup/format.ts";
import { type FileInfo, type Manifest, manifestModel } from "../../shared/backup/protocol.ts";
import { unpack } from "../../shared/content/import/unpack.ts";
import { concatenate } from "../../shared/wire/bytes.ts";
import { Failure } from "./space-failure.ts";

const MAX_MANIFEST_BYTES = 1_000_000;
/** Enough for the checksums of a million files. */
const MAX_CHECKSUMS_BYTES = 256_000_000;
const NEWLINE = 10;

/** Node's own blob of a file gets the size wrong past 4 GB. */
class FileReader extends Reader<FileHandle> {
  private readonly handle: FileHandle;

  constructor(handle: FileHandle, size: number) {
    super(handle);
    this.handle = handle;
    this.size = size;
  }

  override async readUint8Array(position: number, length: number): Promise<Uint8Array> {
    const bytes = new Uint8Array(Math.max(0, Math.min(length, this.size - position)));
    const { bytesRead } = await this.handle.read(bytes, 0, bytes.length, position);
    return bytes.subarray(0, bytesRead);
  }
}

export class BackupFile {
  manifest!: Manifest;
  private readonly path: string;
  private readonly handle: FileHandle;
  private readonly entries = new Map<string, FileEntry>();
  private readonly checksums = new Map<string, string>();

  private constructor(path: string, handle: FileHandle) {
    this.path = path;
    this.handle = handle;
  }

  /** Resolves only once every byte has been read and found to have its checksum. */
  static async open(path: string, progress?: (done: number, total: number) => void): Promise<BackupFile> {
    const handle = await open(path).catch((error: NodeJS.ErrnoException) => {
      const cause = error.code === "ENOENT" ? "there is no such file" : error.message;
      throw new Failure("badBackup", `${path} cannot be read: ${cause}.`);
    });
    const file = new BackupFile(path, handle);
    try {
      await file.readIndex();
      await file.readManifest();
      await file.verify(progress);
      return file;
    } catch (error) {
      await handle.close();
      throw error;
    }
  }

  get files(): (FileInfo & { entry: string })[] {
    return [...this.entries]
      .filter(([name]) => name.startsWith(FILES_FOLDER))
      .map(([name, { uncompressedSize }]) => ({
        key: keyOfEntry(name),
        size: uncompressedSize,
        entry: name,
      }));
  }

  close(): Promise<void> {
    return this.handle.close();
  }

  /** An entry's bytes. They are checked each time, in case the file changes between the check and the restore. */
  async *read(name: string): AsyncGenerator<Uint8Array> {
    const entry = this.entries.get(name);
    if (!entry) {
      throw this.refusal(`has been altered: ${name} is missing`);
    }
    const { readable, unpacked } = unpack(entry);
    const hash = createHash("sha256");
    try {
      for await (const chunk of readable) {
        hash.update(chunk);
        yield chunk;
      }
      await unpacked;
    } catch {
      throw this.refusal(`is damaged: ${name} cannot be unpacked`);
    }
    const digest = hash.digest("hex");
    if ((this.checksums.get(name) ?? digest) !== digest) {
      throw this.refusal(`has been altered: ${name} does not have its checksum`);
    }
  }

  async readWhole(name: string): Promise<Uint8Array> {
    const chunks: Uint8Array[] = [];
    for await (const chunk of this.read(name)) {
      chunks.push(chunk);
    }
    return concatenate(chunks);
  }

  private refusal(cause: string): Failure {
    return new Failure("badBackup", `${this.path} ${cause}.`);
  }

  private async readText(name: string, maxBytes: number): Promise<string> {
    if ((this.entries.get(name)?.uncompressedSize ?? 0) > maxBytes) {
      throw this.refusal(`is not a Daftari backup: its ${name} is over ${maxBytes} bytes`);
    }
    return new TextDecoder().decode(await this.readWhole(name));
  }

  private async readIndex(): Promise<void> {
    const stats = await this.handle.stat();
    if (!stats.isFile() || stats.size === 0) {
      throw this.refusal(stats.isFile() ? "is empty" : "is not a file");
    }
    const reader = new FileReader(this.handle, stats.size);
    try {
      for await (const entry of new ZipReader(reader, { useWebWorkers: false }).getEntriesGenerator()) {
        if (!entry.directory) {
          this.entries.set(entry.filename, entry);
        }
      }
    } catch {
      const isZip = new TextDecoder().decode(await reader.readUint8Array(0, 2)) === "PK";
      throw this.refusal(
        isZip
          ? "is cut short or damaged: the index at its end cannot be read"
          : "is not a Daftari backup: it is not a zip file",
      );
    }
  }

  /** The version is looked at first, because a later format may differ in everything else. */
  private async readManifest(): Promise<void> {
    if (!this.entries.has(MANIFEST_ENTRY)) {
      throw this.refusal(`is not a Daftari backup, or is cut short: it has no ${MANIFEST_ENTRY} at its top`);
    }
    const text = await this.readText(MANIFEST_ENTRY, MAX_MANIFEST_BYTES);
    let document: { format?: unknown; version?: unknown } | null;
    try {
      document = JSON.parse(text);
    } catch {
      throw this.refusal(`is damaged: ${MANIFEST_ENTRY} is not JSON`);
    }
    if (document?.format !== FORMAT) {
      throw this.refusal(`is not a Daftari backup: its ${MANIFEST_ENTRY} is something else's`);
    }
    if (Number(document.version) > FORMAT_VERSION) {
      throw this.refusal(
        `has format ${Number(document.version)}, and this release reads up to ${FORMAT_VERSION}. Upgrade Daftari`,
      );
    }
    const parsed = manifestModel.safeParse(document);
    if (!parsed.success) {
      throw this.refusal(
        `has been altered: ${parsed.error.issues[0]?.path.join(".")} in ${MANIFEST_ENTRY} is not valid`,
      );
    }
    this.manifest = parsed.data;
  }

  private async verify(progress?: (done: number, total: number) => void): Promise<void> {
    const listed = await this.readText(CHECKSUMS_ENTRY, MAX_CHECKSUMS_BYTES);
    for (const [, digest = "", name = ""] of listed.matchAll(/^([\da-f]{64}) [ *](.+)$/gm)) {
      this.checksums.set(name, digest);
    }
    const stray = [...this.entries.keys()].find(
      (name) => name !== CHECKSUMS_ENTRY && !this.checksums.has(name),
    );
    if (stray !== undefined) {
      throw this.refusal(`has been altered: ${JSON.stringify(stray)} is not in its ${CHECKSUMS_ENTRY}`);
    }
    const rowsByEntry = new Map(
      Object.entries(this.manifest.tables).map(([name, rows]) => [tableEntry(name), rows]),
    );
    const total = [...this.checksums.keys()].reduce(
      (sum, name) => sum + (this.entries.get(name)?.uncompressedSize ?? 0),
      0,
    );
    let done = 0;
    for (const name of new Set([...this.checksums.keys(), ...rowsByEntry.keys()])) {
      const due = rowsByEntry.get(name);
      let rows = 0;
      for await (const chunk of this.read(name)) {
        rows += due === undefined ? 0 : chunk.reduce((count, byte) => count + Number(byte === NEWLINE), 0);
        done += chunk.length;
        progress?.(done, total);
      }
      if (rows !== (due ?? 0)) {
        throw this.refusal(`has been altered: ${name} has ${rows} rows, and should have ${due}`);
      }
    }
    const due = this.manifest.files?.count ?? 0;
    if (this.files.length !== due) {
      throw this.refusal(`has been altered: it has ${this.files.length} files, and should have ${due}`);
    }
  }
}
