import { lte, max, type SQLWrapper, sql } from "drizzle-orm";
import type { Access } from "../../shared/access/access.ts";
import { RESTORED_STATUS } from "../../shared/api/names.ts";
import { SerialQueue } from "../../shared/serial-queue.ts";
import type { Session, Tablet } from "../auth/schema.ts";
import { busy, Problem } from "../http/problem.ts";
import type { Database } from "../sql/database.ts";
import { Admission } from "./admission.ts";
import { Memo } from "./memo.ts";
import { Quotas } from "./quotas.ts";
import { accessChangesTable, commitsTable, fenceTable } from "./schema.ts";
import { accessTopic } from "./topics.ts";
import { Validators } from "./validators.ts";

const MAX_WAITING_WRITES = 256;

/** Whoever must hear of changes at once: the sockets. */
export interface Listener {
  committed(topics: ReadonlySet<string>, byTokenHash: string | undefined): void;
  revoked(tokenHashes: readonly string[]): void;
  /** A write failed, and may have been stored all the same. */
  interrupted(error: unknown): void;
}

export interface Commit {
  /** Later than `through`. Every row that the statements write carries it. */
  stored: number;
  statements: SQLWrapper[];
  topics: Iterable<string>;
  changesAccessOf: readonly string[];
  /** The session that made the commit, which needs no poke. */
  byTokenHash?: string;
}

interface Parts {
  database: Database;
  now: () => number;
  listener: Listener;
}

/**
 * One coordinator's unbroken spell as the only writer of its database. Because every write goes
 * through it, it knows the watermark and what has changed without asking D1. After any failed
 * write it can no longer be sure, so it ends, and all that it remembered goes with it.
 */
export class Term {
  readonly database: Database;
  readonly now: () => number;
  readonly listener: Listener;
  readonly sessions = new Memo<Session>();
  readonly tablets = new Memo<Tablet>();
  readonly accesses = new Memo<Access>();
  readonly quotas = new Quotas();
  readonly validators: Validators;
  readonly admission: Admission;
  /** The newest commit. No row will ever appear with `stored` at or before it (S2). */
  through: number;
  ended = false;

  /** The topics of the commit that is on its way to D1, if one is. */
  private committing: ReadonlySet<string> | undefined;
  private readonly id: string;
  private readonly began: number;
  private readonly writes = new SerialQueue();
  private readonly commits = new Memo<true>();
  private readonly changedByTopic = new Map<string, number>();

  private constructor(parts: Parts, id: string, through: number) {
    this.database = parts.database;
    this.now = parts.now;
    this.listener = parts.listener;
    this.id = id;
    this.began = through;
    this.through = through;
    this.validators = new Validators(through);
    this.admission = new Admission(parts.now);
    this.commits.remember(through, true);
  }

  /** Fences out every earlier term and reads the watermark, in one transaction. */
  static async begin(parts: Parts): Promise<Term> {
    const id = crypto.randomUUID();
    const takeFence = parts.database.orm
      .insert(fenceTable)
      .values({ id: 1, term: id })
      .onConflictDoUpdate({ target: fenceTable.id, set: { term: id } });
    const [, newest] = await parts.database.batch<{ stored: number | null }>([
      takeFence,
      sql`select max(stored) as stored from ${commitsTable}`,
    ]);
    return new Term(parts, id, newest?.[0]?.stored ?? 0);
  }

  /** A Durable Object interleaves requests while it awaits D1, so read-then-write runs in here. */
  exclusively<T>(work: () => Promise<T>): Promise<T> {
    if (this.writes.length >= MAX_WAITING_WRITES) {
      return Promise.reject(busy("The space has too many writes waiting. Try again."));
    }
    return this.writes.run(work);
  }

  /**
   * True when D1 holds no commit after this one, not even one whose answer is still on its way.
   * With `topics`, only commits filed under one of them count.
   */
  isSettledAt(through: number, topics?: readonly string[]): boolean {
    const { committing, ended } = this;
    const isTouched = topics
      ? this.lastChange(topics) > through || topics.some((topic) => committing?.has(topic))
      : this.through !== through || committing;
    return !isTouched && !ended;
  }

  /** One fenced transaction that no device syncs. Call it inside `exclusively`. */
  async write(statements: SQLWrapper[]): Promise<void> {
    // Inserts a forbidden null, failing the batch, if another term began or the data was restored.
    const guard = sql`insert into ${fenceTable} (id, term) select 2, null
      where (select term from ${fenceTable}) is not ${this.id}
        or coalesce((select max(stored) from ${commitsTable}), 0) <> ${this.through}`;
    try {
      if (!this.ended) {
        await this.database.batch([guard, ...statements]);
        return;
      }
    } catch (error) {
      this.ended = true;
      this.listener.interrupted(error);
    }
    throw busy("The write was interrupted, and may or may not have been stored. It is safe to send again.");
  }

  /** One fenced transaction that moves the watermark. Call it inside `exclusively`. */
  async commit({ stored, statements, topics, changesAccessOf, byTokenHash }: Commit): Promise<void> {
    const noteAccess = sql`insert or replace into ${accessChangesTable} (person_id, stored)
      select value, ${stored} from json_each(${JSON.stringify(changesAccessOf)})`;
    const changed = new Set([...topics, ...changesAccessOf.map(accessTopic)]);
    this.committing = changed;
    await this.write([
      this.database.orm.insert(commitsTable).values({ stored }),
      ...statements,
      ...(changesAccessOf.length > 0 ? [noteAccess] : []),
    ]);
    for (const topic of changed) {
      this.changedByTopic.set(topic, stored);
    }
    this.accesses.forget(changesAccessOf);
    this.commits.remember(stored, true);
    this.through = stored;
    this.committing = undefined;
    this.listener.committed(changed, byTokenHash);
  }

  /** The earliest `stored` that the next commit may have. */
  nextStored(): number {
    return Math.max(this.now(), this.through + 1);
  }

  /** No row under these topics has changed after this commit. */
  lastChange(topics: readonly string[]): number {
    return topics.reduce((last, topic) => Math.max(last, this.changedByTopic.get(topic) ?? this.began), 0);
  }

  /** Throws unless a commit that a device has seen is part of this database's history (S11). */
  async requireInHistory(seen: number | undefined): Promise<void> {
    if (!seen) {
      return;
    }
    await this.commits.read(seen, async () => {
      const [newest] = await this.database.orm
        .select({ stored: max(commitsTable.stored) })
        .from(commitsTable)
        .where(lte(commitsTable.stored, seen));
      if (newest?.stored !== seen) {
        const detail = "The space was restored to an earlier state. Start again, and send what it has lost.";
        throw new Problem(RESTORED_STATUS, "restored", detail, { survivor: newest?.stored ?? 0 });
      }
      return true;
    });
    if (seen > this.through) {
      throw busy("The space's coordinator is being replaced. Try again.");
    }
  }
}
