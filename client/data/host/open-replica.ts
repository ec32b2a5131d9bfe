import wasmUrl from "@sqlite.org/sqlite-wasm/sqlite3.wasm?url";
import { DataError } from "../data-error.ts";
import type { Connection } from "../replica/connection.ts";
import { wasmConnection } from "../replica/wasm-connection.ts";
import { openOpfsFiles } from "./opfs-files.ts";

/** Set by the build. `Content-Length` would be the compressed size. */
declare const SQLITE_WASM_BYTES: number;

async function download(onProgress: (fraction: number) => void): Promise<Response> {
  // Every start but the first finds it stored, and has no progress to report.
  const stored = await globalThis.caches?.match(wasmUrl, { ignoreVary: true }).catch(() => undefined);
  if (stored?.headers.get("Content-Type") === "application/wasm") {
    return stored;
  }
  const response = await fetch(wasmUrl).catch(() => undefined);
  if (!response?.ok || !response.body) {
    throw new DataError("not-downloaded", "SQLite could not be downloaded");
  }
  let received = 0;
  const counter = new TransformStream<Uint8Array, Uint8Array>({
    transform(chunk, controller) {
      received += chunk.length;
      onProgress(Math.min(received / SQLITE_WASM_BYTES, 1));
      controller.enqueue(chunk);
    },
  });
  return new Response(response.body.pipeThrough(counter), {
    headers: { "Content-Type": "application/wasm" },
  });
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
