import wasmUrl from "@sqlite.org/sqlite-wasm/sqlite3.wasm?url";
import { DataError } from "../data-error.ts";
import type { Connection } from "../replica/connection.ts";
import { wasmConnection } from "../replica/wasm-connection.ts";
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

/** Opens the replica's file in OPFS. Only the tab that holds the replica's lock may call this. */
export async function openReplica(onProgress: (fraction: number) => void): Promise<Connection> {
  return wasmConnection(...(await Promise.all([compileSqlite(onProgress), openOpfsFiles()])));
}
