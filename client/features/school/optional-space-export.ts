import { CallFailed, PatientCaller } from "../../../shared/backup/patient-caller.ts";
import { type Progress, writeBackup } from "../../../shared/backup/write-backup.ts";
import { DataError } from "../../data/index.ts";

/** What a cut may waste on a slow link. */
const PIECE_BYTES = 524_288;

/** A response's blob is the browser's to keep on disk, so a large export does not fill the page's memory. */
export async function exportSpace(
  token: string,
  withFiles: boolean,
  signal: AbortSignal,
  progress: Progress,
): Promise<Blob> {
  const caller = new PatientCaller({
    origin: location.origin,
    token,
    signal,
    fetch: (url, init) => fetch(url, init),
  });
  const { readable, writable } = new TransformStream<Uint8Array, Uint8Array>();
  const reading = new AbortController();
  const body = readable.pipeThrough(new TransformStream(), { signal: reading.signal });
  const file = new Response(body, { headers: { "Content-Type": "application/zip" } }).blob().catch(() => {
    throw new DataError("device-full", "The export does not fit on this device");
  });
  const job = {
    caller,
    path: "/api/exports",
    destination: writable,
    withFiles,
    pieceBytes: PIECE_BYTES,
    progress,
  };
  try {
    return (await Promise.all([file, writeBackup(job)]))[0];
  } catch (error) {
    reading.abort();
    throw error instanceof CallFailed
      ? new DataError(error.problem?.code ?? "offline", error.message)
      : error;
  }
}
