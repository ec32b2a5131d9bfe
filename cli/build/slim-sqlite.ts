import { existsSync, mkdirSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { SQLITE_FUNCTIONS } from "../../shared/sql/sqlite-functions.ts";
import { ROOT } from "../paths.ts";
import { shortHash } from "./release.ts";
import { shakeWasm } from "./shake-wasm.ts";

export const SQLITE_WASM = "@sqlite.org/sqlite-wasm/sqlite3.wasm";

/** Writes SQLite's WebAssembly without the code that the replica cannot reach, and returns its path. */
export function slimSqlite(): string {
  const wasm = shakeWasm(readFileSync(fileURLToPath(import.meta.resolve(SQLITE_WASM))), SQLITE_FUNCTIONS);
  const path = join(ROOT, "node_modules", ".cache", "daftari-sqlite", shortHash(wasm), "sqlite3.wasm");
  if (!existsSync(path)) {
    const partial = `${path}.${crypto.randomUUID()}`;
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(partial, wasm);
    renameSync(partial, path);
  }
  return path;
}
