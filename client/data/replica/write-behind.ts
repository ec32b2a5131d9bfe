/**
 * The replica's files where nothing can be written at once. SQLite works on a copy in memory, and the pages that
 * it changes are saved afterwards, all or none. Its transactions are synchronous, so a save always falls between two.
 */
import { SECOND } from "../../../shared/durations.ts";
import { asDataError, type DataError } from "../data-error.ts";
import type { LateDisk } from "./connection.ts";
import { MemoryFile } from "./memory-file.ts";
import type { ReplicaFiles } from "./wasm-files.ts";

const RETRY_AFTER = 10 * SECOND;

export interface PageStore {
  /** The database as it was last saved. SQLite then changes these in place. */
  pages: Uint8Array[];
  /** Copies the pages with these numbers at once, and stores them in one durable transaction. */
  save(changed: number[]): Promise<void>;
}

export class WriteBehind implements LateDisk {
  readonly files: ReplicaFiles;
  private readonly store: PageStore;
  private readonly abandon: (error: DataError) => void;
  private changed = new Set<number>();
  /** How to fail each command that is under way. */
  private readonly commands = new Set<(error: unknown) => void>();
  private saves: Promise<boolean> = Promise.resolve(true);
  private isDue = false;
  private isFull = false;
  private retry: ReturnType<typeof setTimeout> | undefined;

  /** After `abandon`, memory holds work that the disk refused. Nothing more is saved or shown, so open it anew. */
  constructor(store: PageStore, abandon: (error: DataError) => void) {
    this.store = store;
    this.abandon = abandon;
    const database = new MemoryFile(store.pages, (index) => {
      this.changed.add(index);
      if (!this.isFull) {
        this.saveSoon();
      }
    });
    // A full device goes on syncing in memory, which risks nothing. A person's work is refused, and at the
    // journal, because SQLite writes that first and then has nothing to undo.
    const journal = new MemoryFile([], () => {
      if (this.isFull && this.commands.size > 0) {
        throw new Error("The device is full");
      }
    });
    this.files = { database, journal };
  }

  caughtUp(): Promise<boolean> {
    return this.saves;
  }

  async durably<T>(command: () => Promise<T>): Promise<T> {
    if (this.isFull) {
      this.saveSoon();
    }
    // So that a command does not fail for what was written before it.
    await this.saves;
    return new Promise((resolve, reject) => {
      this.commands.add(reject);
      command()
        .finally(() => this.saves)
        .finally(() => this.commands.delete(reject))
        .then(resolve, reject);
    });
  }

  private saveSoon(): void {
    if (!this.isDue) {
      this.isDue = true;
      // A task later, so that one save takes a command and all that its listeners write.
      this.saves = this.saves.then(() => new Promise((next) => setTimeout(next))).then(() => this.save());
    }
  }

  private async save(): Promise<boolean> {
    const changed = [...this.changed];
    this.changed.clear();
    this.isDue = false;
    clearTimeout(this.retry);
    try {
      await this.store.save(changed);
      this.isFull = false;
      if (this.changed.size > 0) {
        this.saveSoon();
      }
      return true;
    } catch (error) {
      const failure = asDataError(error);
      if (failure.code !== "device-full" || (!this.isFull && this.commands.size > 0)) {
        for (const fail of this.commands) {
          fail(failure);
        }
        // After the commands' answers have gone.
        setTimeout(() => this.abandon(failure));
        return new Promise(() => undefined);
      }
      this.changed = new Set([...changed, ...this.changed]);
      this.isFull = true;
      this.retry = setTimeout(() => this.saveSoon(), RETRY_AFTER);
      return false;
    }
  }
}
