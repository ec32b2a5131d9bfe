import { eq } from "drizzle-orm";
import type { Account } from "../client/data/accounts/account.ts";
import type { Values } from "../shared/collections/collection.ts";
import { collectionNamed } from "../shared/collections/index.ts";
import { DAY } from "../shared/durations.ts";
import { parseChange } from "../shared/sync/change.ts";
import { migrationFiles } from "../testing/migration-files.ts";
import { type Carrier, sqliteD1 } from "../testing/sqlite-d1.ts";
import { accessOf } from "../worker/auth/accesses.ts";
import { sessionsTable } from "../worker/auth/schema.ts";
import { hashToken, revokeSessions } from "../worker/auth/sessions.ts";
import { Live } from "../worker/space/live.ts";
import { applyChanges } from "../worker/space/push.ts";
import { Space } from "../worker/space/space.ts";
import type { Chance } from "./chance.ts";
import { type Backup, Disk } from "./disk.ts";
import type { Timeline } from "./timeline.ts";

const MIGRATIONS = migrationFiles("space");

// The one class of the Workers runtime that `Live` builds. The simulated network answers pings.
Object.assign(globalThis, { WebSocketRequestResponsePair: class {} });

/** The coordinator's end of a socket. */
export interface ServerSocket {
  tokenHash: string;
  send(message: string): void;
  close(): void;
  serializeAttachment(value: unknown): void;
  deserializeAttachment(): unknown;
}

/** The real coordinator on real SQLite, with what Cloudflare may do to it. */
export class Server {
  readonly disk = Disk.take("space");
  readonly sockets = new Set<ServerSocket>();
  readonly live = new Live({
    setWebSocketAutoResponse: () => undefined,
    getWebSockets: (tag?: string) => [...this.sockets].filter(({ tokenHash }) => !tag || tag === tokenHash),
  } as unknown as DurableObjectState);
  space: Space;
  /** The share of calls to D1 that are slow. A tenth as many writes fail, or see the coordinator replaced. */
  trouble = 0;
  queries = 0;
  /** Called after each transaction, and after a restore. */
  onChange: (cause: "commit" | "restore") => void = () => undefined;
  onFault: (name: string) => void = () => undefined;

  private readonly timeline: Timeline;
  private readonly chance: Chance;
  private readonly rowsPerPage: number | undefined;
  private tokens = 0;

  constructor(timeline: Timeline, chance: Chance, rowsPerPage?: number) {
    this.timeline = timeline;
    this.chance = chance;
    this.rowsPerPage = rowsPerPage;
    this.space = this.newCoordinator();
  }

  /** The old instance runs on, and whatever it has sent to D1 may still land. */
  replaceCoordinator(): void {
    this.space = this.newCoordinator();
    this.closeSockets();
  }

  /** D1 changes under the coordinator, which is not told. */
  restore(backup: Backup): void {
    this.disk.restore(backup);
    this.onChange("restore");
  }

  /** Writes as an admin who has no device. */
  async write(recordsByCollection: Record<string, Values[]>): Promise<void> {
    const term = await this.space.term();
    const changes = Object.entries(recordsByCollection).flatMap(([name, records]) =>
      records.map((record) => parseChange(collectionNamed(name), record)),
    );
    const access = { personId: "head", role: "admin" as const, teaches: [], learns: [], changed: 0 };
    const { verdicts } = await term.exclusively(() => applyChanges(term, access, changes));
    const failed = verdicts.find(({ status }) => status !== "applied");
    if (failed) {
      throw new Error(failed.reason);
    }
  }

  /** A session without a password, which would cost a scrypt. */
  async signIn(personId: string): Promise<Account> {
    const access = await accessOf(await this.space.term(), personId);
    if (!access) {
      throw new Error(`${personId} cannot sign in`);
    }
    const token = `token-${++this.tokens}`;
    const { now } = this.timeline;
    this.disk.query(
      "insert into sessions (token_hash, person_id, kind, created, expires) values (?, ?, 'bearer', ?, ?)",
      ...[hashToken(token), personId, now, now + 180 * DAY],
    );
    return { token, personId, name: personId, username: null, access };
  }

  async expire(token: string): Promise<void> {
    this.disk.query("update sessions set expires = 0 where token_hash = ?", hashToken(token));
    (await this.space.term()).sessions.forget([hashToken(token)]);
  }

  /** As when an admin disconnects a device. */
  async revoke(token: string): Promise<void> {
    const term = await this.space.term();
    await term.exclusively(() => revokeSessions(term, eq(sessionsTable.tokenHash, hashToken(token))));
  }

  /** Whose token this is, if it is good. */
  holderOf(token: string): unknown {
    const sql = "select person_id from sessions where token_hash = ? and expires > ?";
    return this.disk.query(sql, hashToken(token), this.timeline.now)[0]?.person_id;
  }

  private closeSockets(): void {
    for (const socket of [...this.sockets]) {
      socket.close();
    }
  }

  private newCoordinator(): Space {
    const { chance, timeline, live } = this;
    const isCurrent = (): boolean => this.space === space;
    const reset = (): Error => Object.assign(new Error("D1 was reset"), { retryable: true });
    const strikes = (isBatch: boolean, name: string): boolean => {
      const struck = isBatch && chance.happens(this.trouble / 10);
      if (struck) {
        this.onFault(name);
      }
      return struck;
    };
    const carry: Carrier = async (execute, isBatch) => {
      if (isCurrent() && strikes(isBatch, "coordinator replaced in mid-write")) {
        this.replaceCoordinator();
        await timeline.sleep(chance.between(0, 8_000));
      } else if (chance.happens(this.trouble)) {
        await timeline.sleep(chance.between(1, 600));
      }
      if (strikes(isBatch, "write failed")) {
        throw reset();
      }
      this.queries++;
      const result = execute();
      if (isBatch) {
        this.onChange("commit");
      }
      if (chance.happens(this.trouble)) {
        await timeline.sleep(chance.between(1, 600));
      }
      if (strikes(isBatch, "write stored but reported failed")) {
        throw reset();
      }
      return result;
    };
    const space: Space = new Space({
      d1: sqliteD1(this.disk.connection, carry) as unknown as D1Database,
      migrations: MIGRATIONS,
      now: () => timeline.now,
      rowsPerPage: this.rowsPerPage,
      listener: {
        committed: (topics, by) => isCurrent() && live.committed(topics, by),
        revoked: (tokenHashes) => isCurrent() && live.revoked(tokenHashes),
        interrupted: () => isCurrent() && this.closeSockets(),
      },
      confirmCurrent: () => (isCurrent() ? Promise.resolve() : Promise.reject(reset())),
    });
    return space;
  }
}
