export interface Result {
  columns: string[];
  rows: unknown[][];
  /** How many rows the statement wrote, if it is one that writes. */
  changes: number;
}

/** A disk that takes each commit a moment after SQLite has made it. */
export interface LateDisk {
  /**
   * Resolves when what has been committed may be shown and sent. False means that the device is full, and that
   * the disk lacks some of what sync did. It never lacks a person's work then.
   */
  caughtUp(): Promise<boolean>;
  /** Resolves when the disk has what `command` wrote. */
  durably<T>(command: () => Promise<T>): Promise<T>;
}

/** An open SQLite database. Synchronous, so that nothing can interleave with a transaction. */
export interface Connection {
  run(sql: string, parameters: unknown[]): Result;
  /** Absent where a commit is on disk when it returns. */
  lateDisk?: LateDisk;
}
