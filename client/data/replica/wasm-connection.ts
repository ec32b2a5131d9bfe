import type { Connection, Result } from "./connection.ts";
import { DATABASE_NAME, type ReplicaFiles, registerFiles } from "./wasm-files.ts";
import { WasmSqlite } from "./wasm-sqlite.ts";

const MAX_PREPARED = 200;
const READ_WRITE_CREATE = 6;
/** Tells SQLite to make its own copy of a bound value. */
const TRANSIENT = -1;
const ROW = 100;
const DONE = 101;
const TYPES = { text: 3, blob: 4, null: 5 };
/** `asDataError` knows a full device by these. */
const NAMES_BY_CODE: Record<number, string> = { 10: "SQLITE_IOERR", 13: "SQLITE_FULL" };

/**
 * "Saved" must survive a flat battery. The lock already makes this the only connection.
 * The journal keeps its room between commits, so a full device can still make small ones.
 */
const PRAGMAS = [
  "locking_mode = exclusive",
  "journal_mode = persist",
  "synchronous = full",
  "temp_store = memory",
  "cache_size = -8000",
  "secure_delete = fast",
  "journal_size_limit = 500000",
];

/** SQLite's WebAssembly build as a `Connection`, with its statements prepared once. */
class WasmConnection implements Connection {
  private readonly sqlite: WasmSqlite;
  private readonly statementsBySql = new Map<string, number>();
  /** Where SQLite puts the pointer to what it has made. */
  private readonly out: number;
  private readonly database: number;

  constructor(sqlite: WasmSqlite) {
    this.sqlite = sqlite;
    this.out = sqlite.struct([0]);
    const code = sqlite.c.sqlite3_open_v2(sqlite.copyIn(DATABASE_NAME)[0], this.out, READ_WRITE_CREATE, 0);
    this.database = sqlite.view.getInt32(this.out, true);
    this.check(code);
  }

  run(sql: string, parameters: unknown[]): Result {
    const { c } = this.sqlite;
    const statement = this.statementsBySql.get(sql) ?? this.prepare(sql);
    const rows: unknown[][] = [];
    const columns: string[] = [];
    try {
      for (const [index, value] of parameters.entries()) {
        this.check(this.bind(statement, index + 1, value));
      }
      let code = c.sqlite3_step(statement);
      // Only now, because a statement is prepared again when the schema has changed.
      const count = code === ROW ? c.sqlite3_column_count(statement) : 0;
      while (columns.length < count) {
        columns.push(this.sqlite.textAt(c.sqlite3_column_name(statement, columns.length)));
      }
      for (; code === ROW; code = c.sqlite3_step(statement)) {
        rows.push(columns.map((_, index) => this.valueAt(statement, index)));
      }
      this.check(code, DONE);
      return { columns, rows, changes: c.sqlite3_changes(this.database) };
    } finally {
      c.sqlite3_reset(statement);
      c.sqlite3_clear_bindings(statement);
    }
  }

  private prepare(sql: string): number {
    const { c } = this.sqlite;
    if (this.statementsBySql.size >= MAX_PREPARED) {
      for (const statement of this.statementsBySql.values()) {
        c.sqlite3_finalize(statement);
      }
      this.statementsBySql.clear();
    }
    const [text, length] = this.sqlite.copyIn(sql);
    const code = c.sqlite3_prepare_v2(this.database, text, length + 1, this.out, 0);
    c.free(text);
    this.check(code);
    const statement = this.sqlite.view.getInt32(this.out, true);
    this.statementsBySql.set(sql, statement);
    return statement;
  }

  private bind(statement: number, position: number, value: unknown): number {
    const { c } = this.sqlite;
    if (value === null || value === undefined) {
      return c.sqlite3_bind_null(statement, position);
    }
    if (typeof value === "string" || value instanceof Uint8Array) {
      const [start, length] = this.sqlite.copyIn(value);
      const bind = typeof value === "string" ? c.sqlite3_bind_text : c.sqlite3_bind_blob;
      const code = bind(statement, position, start, length, TRANSIENT);
      c.free(start);
      return code;
    }
    if (typeof value === "number" && !Number.isSafeInteger(value)) {
      return c.sqlite3_bind_double(statement, position, value);
    }
    if (typeof value === "number" || typeof value === "boolean") {
      return c.sqlite3_bind_int64(statement, position, BigInt(value));
    }
    throw new Error(`SQLite cannot store this ${typeof value} as parameter ${position}`);
  }

  private valueAt(statement: number, column: number): unknown {
    const { c } = this.sqlite;
    const type = c.sqlite3_column_type(statement, column);
    if (type !== TYPES.text && type !== TYPES.blob) {
      return type === TYPES.null ? null : c.sqlite3_column_double(statement, column);
    }
    const start = c.sqlite3_column_blob(statement, column);
    const length = c.sqlite3_column_bytes(statement, column);
    return type === TYPES.text
      ? this.sqlite.textAt(start, length)
      : this.sqlite.bytes.slice(start, start + length);
  }

  private check(code: number, expected = 0): void {
    if (code !== expected) {
      const reason = this.sqlite.textAt(this.sqlite.c.sqlite3_errmsg(this.database));
      throw new Error(`${NAMES_BY_CODE[code] ?? `SQLite's error ${code}`}: ${reason}`);
    }
  }
}

export async function wasmConnection(module: WebAssembly.Module, files: ReplicaFiles): Promise<Connection> {
  const sqlite = await WasmSqlite.start(module);
  registerFiles(sqlite, files);
  const connection = new WasmConnection(sqlite);
  for (const pragma of PRAGMAS) {
    connection.run(`pragma ${pragma}`, []);
  }
  return connection;
}
