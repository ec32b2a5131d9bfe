import { SEEN } from "../../shared/api/names.ts";
import { LIMITS } from "../../shared/limits.ts";
import type { Migration } from "../../shared/sql/migration.ts";
import { dropSnapshots } from "../backup/snapshots.ts";
import { Problem, problemResponse } from "../http/problem.ts";
import { Database } from "../sql/database.ts";
import { migrate } from "../sql/migrate.ts";
import type { Room } from "./quotas.ts";
import { coordinatorRoutes } from "./routes.ts";
import { type Listener, Term } from "./term.ts";

/** Everything that a space needs from outside, so that the same logic runs in a simulation. */
export interface Surroundings {
  d1: D1Database;
  migrations: readonly Migration[];
  now(): number;
  listener: Listener;
  /** Rejects if another instance has replaced this one. */
  confirmCurrent(): Promise<void>;
  rowsPerPage?: number;
  /** Without it, there is no quota. */
  room?: Room;
  /** Rejects if a device that has seen this commit is of another school, which once had this address. */
  refuseStranger?(seen: number): Promise<void>;
}

/** One space's server logic, free of the Durable Object that hosts it. */
export class Space {
  private readonly surroundings: Surroundings;
  private current: Term | undefined;
  private opening: Promise<Term> | undefined;

  constructor(surroundings: Surroundings) {
    this.surroundings = surroundings;
  }

  /** Take the term as a request arrives and keep to it: only a new request may begin a new one. */
  async term(): Promise<Term> {
    if (this.current && !this.current.ended) {
      return this.current;
    }
    this.opening ??= this.open().finally(() => {
      this.opening = undefined;
    });
    return this.opening;
  }

  async fetch(request: Request): Promise<Response> {
    const { rowsPerPage = LIMITS.recordsPerPull } = this.surroundings;
    const device = { seen: Number(request.headers.get(SEEN)) };
    try {
      return await coordinatorRoutes.fetch(request, { term: await this.term(), rowsPerPage, device });
    } catch (error) {
      // Told of a restore, another school's device would send this one all that it has (S11).
      const isRestored = error instanceof Problem && error.code === "restored";
      const vetted = isRestored ? this.surroundings.refuseStranger?.(device.seen) : undefined;
      return Promise.resolve(vetted).then(() => problemResponse(error), problemResponse);
    }
  }

  /** Forgets all that is remembered. The next request begins a new term. */
  endTerm(): void {
    if (this.current) {
      this.current.ended = true;
    }
  }

  private async open(): Promise<Term> {
    const { d1, migrations, now, listener, confirmCurrent, room } = this.surroundings;
    const database = new Database(d1);
    // A snapshot's triggers would stop a table from being altered, and it could not show the old schema.
    await migrate(d1, migrations, () => dropSnapshots(database));
    const term = await Term.begin({ database, now, listener });
    term.quotas.room = room;
    // A replaced instance can take the fence late. It must stop here, before it commits unseen.
    await confirmCurrent();
    this.current = term;
    return term;
  }
}
