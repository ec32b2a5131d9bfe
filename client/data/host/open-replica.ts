import wasmUrl from "@sqlite.org/sqlite-wasm/sqlite3.wasm?url";
import { DataError } from "../data-error.ts";
import type { Connection } from "../replica/connection.ts";
import { wasmConnection } from "../replica/wasm-connection.ts";
import { WriteBehind } from "../replica/write-behind.ts";
import { opfsIfChosen } from "../storage/choice.ts";
import { openIndexedPages } from "../storage/indexed-pages.ts";
import { fetchAppFile } from "./fetch-app-file.ts";
import { openOpfsFiles } from "./opfs-files.ts";

/** Set by the build. `Content-Length` would be the compressed size. */
declare const SQLITE_WASM_BYTES: number;

function isWasm(response: Response): boolean {
  return response.ok && response.headers.get("Content-Type") === "application/wasm";
}

async function download(onProgress: (fraction: number) => void): Promise<Response> {
  const stored = await globalThis.caches?.match(wasmUrl, { ignoreVary: true }).catch(() => undefined);
  // Every start but the first finds it stored, and has no progress to report.
  if (stored && isWasm(stored)) {
    // Fetched all the same, because Chromium keeps compiled code only for what the service worker answers.
    const response = await fetch(wasmUrl).catch(() => undefined);
    return response && isWasm(response) ? response : stored;
  }
  return fetchAppFile(wasmUrl, (bytes) => onProgress(Math.min(bytes / SQLITE_WASM_BYTES, 1)));
}

function compileSqlite(onProgress: (fraction: number) => void): Promise<WebAssembly.Module> {
  return WebAssembly.compileStreaming(download(onProgress)).catch((error: unknown) => {
    throw error instanceof WebAssembly.CompileError ? error : new DataError("not-downloaded", String(error));
  });
}

/** Only the tab that holds the replica's lock may call this. After `abandon`, the worker must be replaced. */
export async function openReplica(
  onProgress: (fraction: number) => void,
  abandon: (error: DataError) => void = () => undefined,
): Promise<Connection> {
  const [module, disk] = await Promise.all([
    compileSqlite(onProgress),
    opfsIfChosen(openOpfsFiles()).then(
      async (files) => files ?? new WriteBehind(await openIndexedPages(), abandon),
    ),
  ]);
  return disk instanceof WriteBehind
    ? Object.assign(await wasmConnection(module, disk.files), { lateDisk: disk })
    : wasmConnection(module, disk);
}
