/** Sends a backup to a spare slot, a piece at a time. Only the last request changes what is served. */
import { tableEntry, takeFitting } from "../../shared/backup/format.ts";
import type { PatientCaller } from "../../shared/backup/patient-caller.ts";
import { BACKUP_LIMITS, type Restore, type Restored } from "../../shared/backup/protocol.ts";
import type { Progress } from "../../shared/backup/write-backup.ts";
import { concatenate } from "../../shared/wire/bytes.ts";
import type { BackupFile } from "./space-backup-file.ts";

const { pageBytes, pieceBytes, filesPerRequest } = BACKUP_LIMITS;
const NEWLINE = 10;

/** Regroups a stream. `cut` says how much of what is held goes next, once that is at least `enough`. */
async function* regroup(
  chunks: AsyncIterable<Uint8Array>,
  enough: number,
  cut: (held: Uint8Array) => number,
): AsyncGenerator<Uint8Array> {
  let held: Uint8Array[] = [];
  let length = 0;
  for await (const chunk of chunks) {
    held.push(chunk);
    length += chunk.length;
    while (length >= enough) {
      const all = concatenate(held);
      const end = cut(all);
      held = [all.subarray(end)];
      length -= end;
      if (end === 0) {
        break;
      }
      yield all.subarray(0, end);
    }
  }
  if (length > 0) {
    yield concatenate(held);
  }
}

function headed(head: unknown, ...bytes: Uint8Array[]): Uint8Array {
  return concatenate([new TextEncoder().encode(`${JSON.stringify(head)}\n`), ...bytes]);
}

async function sendRecords(
  caller: PatientCaller,
  base: string,
  file: BackupFile,
  progress?: Progress,
): Promise<void> {
  const tables = Object.keys(file.manifest.tables);
  const afterWholeRows = (held: Uint8Array): number => held.indexOf(NEWLINE, pageBytes - 1) + 1;
  for (const [index, table] of tables.entries()) {
    for await (const lines of regroup(file.read(tableEntry(table)), pageBytes, afterWholeRows)) {
      await caller.bytes("POST", `${base}/rows/${table}`, lines);
    }
    progress?.("records", index + 1, tables.length);
  }
}

async function sendFiles(
  caller: PatientCaller,
  base: string,
  file: BackupFile,
  progress?: Progress,
): Promise<void> {
  const left = file.files;
  const total = file.manifest.files?.bytes ?? 0;
  let done = 0;
  const advance = (bytes: number): void => {
    done += bytes;
    progress?.("files", done, total);
  };
  while (left.length > 0) {
    const group = takeFitting(left, ({ size }) => size, pieceBytes, filesPerRequest);
    const large = group.find(({ size }) => size > pieceBytes);
    if (large) {
      const { key, entry } = large;
      const { uploadId } = await caller.json<{ uploadId: string }>("POST", `${base}/large-files`, { key });
      const parts: unknown[] = [];
      for await (const bytes of regroup(file.read(entry), pieceBytes, () => pieceBytes)) {
        const body = headed({ key, uploadId, partNumber: parts.length + 1 }, bytes);
        parts.push(await caller.json("POST", `${base}/large-files/parts`, body));
        advance(bytes.length);
      }
      await caller.json("POST", `${base}/large-files/join`, { key, uploadId, parts });
    } else {
      const contents = await Promise.all(group.map(({ entry }) => file.readWhole(entry)));
      await caller.bytes(
        "POST",
        `${base}/files`,
        headed(
          group.map(({ key, size }) => ({ key, size })),
          ...contents,
        ),
      );
      advance(group.reduce((sum, { size }) => sum + size, 0));
    }
  }
}

export async function sendBackup(
  caller: PatientCaller,
  file: BackupFile,
  target: Omit<Restore, "manifest">,
  progress?: Progress,
): Promise<Restored> {
  const base = `/api/operator/restores/${crypto.randomUUID()}`;
  try {
    await caller.json("PUT", base, { ...target, manifest: file.manifest });
    await sendRecords(caller, base, file, progress);
    await sendFiles(caller, base, file, progress);
    return await caller.json<Restored>("POST", `${base}/finish`);
  } catch (error) {
    // It frees the slot, unless the restore did finish. If it is lost, the slot frees itself.
    await caller.tell("DELETE", base);
    throw error;
  }
}
