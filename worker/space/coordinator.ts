import { DurableObject } from "cloudflare:workers";
import { SPACE_MIGRATIONS } from "../../migrations/space.ts";
import type { Restore } from "../../shared/backup/protocol.ts";
import { MINUTE, SECOND } from "../../shared/durations.ts";
import { SerialQueue } from "../../shared/serial-queue.ts";
import { OTHER_SPACE } from "../../shared/storage/usage.ts";
import { Restorer } from "../backup/restorer.ts";
import type { Settled } from "../backup/settle-in.ts";
import { endSnapshot, hasSnapshot, KINDS } from "../backup/snapshots.ts";
import { WriteHold } from "../backup/write-hold.ts";
import { clearSlot } from "../directory/clear-slot.ts";
import { storageIn, tenancyOf } from "../directory/slots.ts";
import { releaseCleared, slotOf, tenantOf, wasAnothers } from "../directory/tenancies.ts";
import type { Env } from "../env.ts";
import { drained } from "../http/drain.ts";
import { moved, type Outcome, outcomeOf, Problem, problemResponse } from "../http/problem.ts";
import { describeFault } from "../log/fault.ts";
import { lineOf, logFault } from "../log/log.ts";
import { ErasedFiles } from "../school/erased-files.ts";
import { Listing } from "../school/listing.ts";
import { Meter, quotaOf } from "../storage/meter.ts";
import { HeldDatabase } from "./held-database.ts";
import { Live } from "./live.ts";
import { PROCEDURES, type ProcedureName } from "./procedures.ts";
import { Space } from "./space.ts";
import type { Term } from "./term.ts";

const NORMAL_CLOSURE = 1000;
const SERVICE_RESTART = 1012;
const REVIEW_EVERY = 5 * MINUTE;
/** The one thing that a coordinator keeps once its space has left the slot. */
const RETIRED = "retired";

/** `Live` prints the error of a failed write, so it is given the log's line in its place. */
class Sockets extends Live {
  override interrupted(error: unknown): void {
    super.interrupted(lineOf("error", { task: "write", fault: describeFault(error) }));
  }
}

/** The Durable Object of one space in one slot: its only writer, and the holder of its sockets. */
export class Coordinator extends DurableObject<Env> {
  private readonly tenancy = tenancyOf(this.ctx.id);
  private readonly storage = storageIn(this.env, this.tenancy.slot, this.tenancy.generation);
  private readonly kept = this.ctx.storage.kv;
  private readonly held = new HeldDatabase(this.storage.database, !!this.kept.get(RETIRED));
  private readonly live = new Sockets(this.ctx);
  /** What is kept outside the space's database, and follows it. */
  private readonly followers = [
    new Listing(this.env, this.tenancy.slot),
    new ErasedFiles(this.storage.bucket),
  ];
  private readonly space = new Space({
    d1: this.held.d1,
    migrations: SPACE_MIGRATIONS,
    now: () => Date.now(),
    listener: this.live,
    confirmCurrent: () => this.confirmCurrent("began", Date.now()),
    refuseStranger: (seen) => this.refuseStranger(seen),
    room: new Meter({
      bucket: this.storage.bucket,
      kept: this.kept,
      recordBytes: () => this.held.bytes,
      readQuota: async () => quotaOf(this.env, await tenantOf(this.env, this.tenancy)),
    }),
  });
  /** Restoring into the slot and clearing it take turns here. */
  private readonly upkeep = new SerialQueue();
  private watches = 0;
  private readonly writeHold = new WriteHold();
  private readonly restorer = new Restorer({
    env: this.env,
    tenancy: this.tenancy,
    d1: this.held.d1,
    bucket: this.storage.bucket,
    kept: this.kept,
    space: this.space,
  });

  override fetch(request: Request): Promise<Response> {
    if (new URL(request.url).pathname === "/api/live") {
      return this.space
        .term()
        .then((term) => this.live.accept(request, term))
        .catch(problemResponse);
    }
    return drained(request, this.answer(request));
  }

  override webSocketMessage(socket: WebSocket, message: string | ArrayBuffer): Promise<void> {
    return this.live.receive(socket, message, this.space.term());
  }

  override webSocketClose(socket: WebSocket): void {
    this.live.close([socket], NORMAL_CLOSURE);
  }

  private async answer(request: Request): Promise<Response> {
    const response = await this.space.fetch(request);
    if (this.held.isReleased) {
      return problemResponse(moved());
    }
    if (request.method === "POST" && response.ok) {
      await this.follow();
    }
    return response;
  }

  /** Called through `ask`, which gives it its types. */
  perform(name: ProcedureName, args: unknown[]): Promise<Outcome<unknown>> {
    const procedure = PROCEDURES[name] as (term: Term, ...args: unknown[]) => Promise<unknown>;
    return outcomeOf(this.space.term().then((term) => procedure(term, ...args)));
  }

  /** Call it before starting what a request that dies could leave unfinished. The alarm then sees it through. */
  async watch(): Promise<void> {
    this.watches++;
    await this.ctx.storage.setAlarm(Date.now() + REVIEW_EVERY);
  }

  override async alarm(): Promise<void> {
    // First, so that a review which fails is followed by another.
    await this.watch();
    const { watches } = this;
    await this.upkeep
      .run(async () => (await this.attend()) && watches === this.watches && this.ctx.storage.deleteAlarm())
      .catch((error: unknown) => logFault(this.env, "upkeep", this.tenancy, error));
  }

  /** Does now what the alarm would. Resolves to whether nothing is left to do. */
  review(): Promise<Outcome<boolean>> {
    return this.inTurn(() => this.attend());
  }

  beginRestore(restore: Restore): Promise<Outcome<void>> {
    return this.inTurn(() => this.watch().then(() => this.restorer.begin(restore)));
  }

  restoreRows(table: string, lines: string): Promise<Outcome<void>> {
    return this.inTurn(() => this.restorer.addRows(table, lines));
  }

  finishRestore(): Promise<Outcome<Settled>> {
    return this.inTurn(async () => {
      const settled = await this.restorer.finish();
      await this.follow();
      return settled;
    });
  }

  cancelRestore(): Promise<Outcome<boolean>> {
    return this.inTurn(() => this.restorer.abandon().then(() => this.attend()));
  }

  holdWrites(): Promise<Outcome<void>> {
    return outcomeOf(this.space.term().then((term) => this.writeHold.take(term)));
  }

  async releaseWrites(): Promise<void> {
    this.writeHold.release();
  }

  private inTurn<T>(work: () => Promise<T>): Promise<Outcome<T>> {
    return outcomeOf(this.upkeep.run(work));
  }

  /** The change is stored whatever happens here, so its author must still get the answer. */
  private async follow(): Promise<void> {
    await this.space
      .term()
      .then((term) => Promise.all(this.followers.map((each) => each.follow(term))))
      .catch((error: unknown) => logFault(this.env, "follow", this.tenancy, error));
  }

  /** Cloudflare fails the storage writes of an instance that it has replaced. */
  private async confirmCurrent(key: string, value: number): Promise<void> {
    this.kept.put(key, value);
    await this.ctx.storage.sync();
  }

  /** The directory alone says what is due, so nothing but a deletion or a restore there can empty a slot. */
  private async attend(): Promise<boolean> {
    const { env, tenancy } = this;
    const entry = await slotOf(env, tenancy);
    if (entry?.state === "clearing") {
      return this.leave();
    }
    if (entry?.state === "restoring") {
      const isAbandoned = (entry.expires ?? 0) < Date.now();
      return isAbandoned && this.restorer.abandon().then(() => this.attend());
    }
    if (this.held.isReleased || !(await tenantOf(env, tenancy))) {
      return true;
    }
    const term = await this.space.term();
    for (const kind of KINDS) {
      await endSnapshot(term, kind);
    }
    await this.follow();
    return !(await hasSnapshot(term.database));
  }

  private async leave(): Promise<boolean> {
    this.held.isReleased = true;
    this.space.endTerm();
    this.writeHold.release();
    this.live.close(this.ctx.getWebSockets(), SERVICE_RESTART);
    for (const [key] of [...this.kept.list()]) {
      this.kept.delete(key);
    }
    const confirm = (): Promise<void> => this.confirmCurrent(RETIRED, Date.now());
    await confirm();
    // The whole bucket, with whatever reached an earlier generation late.
    if (!(await clearSlot(storageIn(this.env, this.tenancy.slot), confirm))) {
      await this.ctx.storage.setAlarm(Date.now() + SECOND);
      return false;
    }
    await releaseCleared(this.env, this.tenancy);
    return true;
  }

  private async refuseStranger(seen: number): Promise<void> {
    const space = await tenantOf(this.env, this.tenancy);
    if (!space) {
      throw moved();
    }
    if (await wasAnothers(this.env, space, seen)) {
      const detail = `This device holds the data of a school that had this address before (${OTHER_SPACE}). Clear the site's data to use it here.`;
      throw new Problem(409, OTHER_SPACE, detail);
    }
  }
}
