import { drizzle } from "drizzle-orm/durable-sqlite";
import type { BaseSQLiteDatabase } from "drizzle-orm/sqlite-core";
import type { Connection, LateDisk, Result } from "./connection.ts";

const READS = /\b(?:from|join)\s+"?(\w+)/gi;
const WRITES = /^\s*(?:insert(?:\s+or\s+\w+)?\s+into|update|delete\s+from)\s+"?(\w+)/i;

export type ChangeListener = (tables: ReadonlySet<string>) => void;

/** The cursor that Drizzle's synchronous driver reads. */
function cursorOver({ columns, rows }: Result): object {
  const toArray = (): object[] =>
    rows.map((row) => Object.fromEntries(columns.map((column, index) => [column, row[index]])));
  return { toArray, next: () => ({ value: toArray()[0] }), raw: () => ({ toArray: () => rows }) };
}

/** The device's database. It notes which tables are read and written, which is what keeps screens live (D1). */
export class Replica {
  readonly orm: BaseSQLiteDatabase<"sync", unknown>;
  readonly lateDisk: LateDisk | undefined;
  private readonly connection: Connection;
  private readonly listeners = new Set<ChangeListener>();
  private written: Set<string> | undefined;
  private read: Set<string> | undefined;

  constructor(connection: Connection) {
    this.connection = connection;
    this.lateDisk = connection.lateDisk;
    // This driver needs only `exec`, and unlike `sqlite-proxy` it is synchronous.
    const exec = (sql: string, ...parameters: unknown[]): object => cursorOver(this.run(sql, parameters));
    this.orm = drizzle({ sql: { exec } } as Parameters<typeof drizzle>[0]);
  }

  /** With `part`, a watched query depends on that name alone, which the part's writer must `touch`. */
  run(sql: string, parameters: unknown[] = [], part?: string): Result {
    const result = this.connection.run(sql, parameters);
    if (part) {
      this.depend(part);
    } else if (this.read) {
      for (const [, table = ""] of sql.matchAll(READS)) {
        this.read.add(table);
      }
    }
    const target = WRITES.exec(sql)?.[1];
    if (target && result.changes > 0) {
      this.touch(target);
    }
    return result;
  }

  /** Commits the work, or throws and leaves nothing of it. A nested one joins its parent. */
  transaction<T>(work: () => T): T {
    if (this.written) {
      return work();
    }
    const written = new Set<string>();
    let result: T;
    this.connection.run("begin", []);
    this.written = written;
    try {
      result = work();
      this.connection.run("commit", []);
    } catch (error) {
      this.rollBack();
      throw error;
    } finally {
      this.written = undefined;
    }
    this.announce(written);
    return result;
  }

  /** Runs a query and reports the tables that it read. */
  tracking<T>(query: () => T): { result: T; tables: Set<string> } {
    const tables = new Set<string>();
    this.read = tables;
    try {
      return { result: query(), tables };
    } finally {
      this.read = undefined;
    }
  }

  /** Lets state that lives in memory be watched like a table: its getter calls this, its setter `touch`. */
  depend(name: string): void {
    this.read?.add(name);
  }

  touch(name: string): void {
    if (this.written) {
      this.written.add(name);
    } else {
      this.announce(new Set([name]));
    }
  }

  /** Listeners run after the commit, in a task of their own, so a fault in one cannot undo a save. */
  onChange(listener: ChangeListener): () => void {
    this.listeners.add(listener);
    return () => this.listeners.delete(listener);
  }

  private announce(tables: Set<string>): void {
    for (const listener of tables.size > 0 ? this.listeners : []) {
      queueMicrotask(() => this.listeners.has(listener) && listener(tables));
    }
  }

  private rollBack(): void {
    try {
      this.connection.run("rollback", []);
    } catch {
      // After some errors, a full disk among them, SQLite has rolled back by itself.
    }
  }
}
