import { SECOND } from "../../shared/durations.ts";
import type { Migration } from "../../shared/sql/migration.ts";
import type { Accounts } from "./accounts/account.ts";
import { type Conditions, holds } from "./conditions.ts";
import { asDataError, DataError } from "./data-error.ts";
import { Scheduler } from "./jobs/scheduler.ts";
import type { Connection } from "./replica/connection.ts";
import { migrate } from "./replica/migrate.ts";
import { Replica } from "./replica/replica.ts";
import type { Store } from "./replica/store.ts";
import type { CommandContext, Context, QueryContext, Snapshot } from "./repositories/context.ts";
import { Needs } from "./repositories/needs.ts";
import { accessOf, adoptAccounts } from "./sync/accounts.ts";
import { rewindIfFieldsAreNew } from "./sync/cursors.ts";
import { Link, type Transport } from "./sync/link.ts";
import type { OpenSocket } from "./sync/live-socket.ts";
import { Syncer } from "./sync/syncer.ts";
import { scheduleTidying } from "./sync/tidy.ts";
import { write } from "./sync/write.ts";
import type { Cancel, Timers } from "./timers.ts";

const GET_TIMEOUT = 3 * SECOND;

/** Everything that the data layer needs from outside, so that it also runs in Node. */
export interface DeviceSurroundings {
  connection: Connection;
  migrations: readonly Migration[];
  transport: Transport;
  openSocket: OpenSocket;
  timers: Timers;
}

export type Emission<T> = Snapshot<T> | DataError;

/** The whole data layer of one device for one space: replica, outbox, sync and jobs. */
export class Device {
  readonly store: Store;
  readonly link: Link;
  readonly jobs: Scheduler;
  readonly syncer: Syncer;
  private reported: Conditions = { online: true, visible: false };
  private actedOn = this.reported;

  constructor({ connection, migrations, transport, openSocket, timers }: DeviceSurroundings) {
    const replica = new Replica(connection);
    migrate(replica, migrations);
    rewindIfFieldsAreNew(replica);
    const store = { replica, timers };
    this.store = store;
    const { lateDisk } = replica;
    this.link = new Link(
      store,
      lateDisk ? (path, init) => lateDisk.caughtUp().then(() => transport(path, init)) : transport,
    );
    this.jobs = new Scheduler(store, (constraint) => holds(constraint, replica, this.conditions));
    this.syncer = new Syncer({
      store,
      link: this.link,
      jobs: this.jobs,
      openSocket,
      conditions: () => this.conditions,
    });
  }

  /** From here on, jobs run by themselves. */
  start(): void {
    scheduleTidying(this.store, this.jobs, () => this.conditions);
    this.jobs.start();
  }

  stop(): void {
    this.jobs.stop();
    this.syncer.stop();
  }

  setAccounts(accounts: Accounts): void {
    adoptAccounts(this.store, accounts.all);
    this.syncer.setAccounts(accounts);
  }

  /** While the app `isOpening`, screens see the conditions, but nothing acts on them until the next call. */
  setConditions(conditions: Conditions, { isOpening = false } = {}): void {
    this.reported = conditions;
    this.store.replica.touch("conditions");
    if (isOpening) {
      return;
    }
    const before = this.actedOn;
    this.actedOn = conditions;
    if ((conditions.online && !before.online) || (conditions.visible && !before.visible)) {
      this.syncer.wake();
    }
    this.syncer.adjustSocket();
    this.jobs.review();
  }

  /** D1: emits the local rows at once, revalidates them, and emits again whenever the result differs. */
  watch<T>(
    accountId: string,
    query: (context: QueryContext) => T,
    emit: (emission: Emission<T>) => void,
  ): Cancel {
    const { replica } = this.store;
    let tables = new Set<string>();
    let releases: Cancel[] = [];
    let last: string | undefined;
    let isWatched = true;
    const hold = (next: Cancel[]): void => {
      for (const release of releases) {
        release();
      }
      releases = next;
    };
    const run = (): void => {
      const tracked = replica.tracking(() => this.attempt(accountId, query));
      const { emission, needs } = tracked.result;
      tables = tracked.tables;
      hold(needs?.lists.map((name) => this.syncer.lists.watch(name)) ?? []);
      const text = emission instanceof DataError ? emission.message : JSON.stringify(emission);
      if (text !== last) {
        last = text;
        if (replica.lateDisk) {
          void replica.lateDisk.caughtUp().then(() => isWatched && emit(emission));
        } else {
          emit(emission);
        }
      }
    };
    const stopListening = replica.onChange(
      (changed) => [...changed].some((table) => tables.has(table)) && run(),
    );
    run();
    return () => {
      isWatched = false;
      stopListening();
      hold([]);
    };
  }

  /** D2: asks the server, for a short while at most, and then answers from the replica. */
  async get<T>(accountId: string, query: (context: QueryContext) => T): Promise<Snapshot<T>> {
    const { needs } = this.read(accountId, query);
    if (this.conditions.online) {
      const fetches = needs.lists.map((name) => this.syncer.fetchNow(name));
      const settled = Promise.allSettled(
        needs.usesKeptSets ? [...fetches, this.syncer.syncNow(accountId)] : fetches,
      );
      await new Promise<void>((resolve) => {
        const cancel = this.store.timers.after(GET_TIMEOUT, resolve);
        void settled.then(cancel).then(resolve);
      });
    }
    const { snapshot } = this.read(accountId, query);
    await this.store.replica.lateDisk?.caughtUp();
    return snapshot;
  }

  /** D3: when this resolves, what the command wrote is on disk. When it rejects, nothing is. */
  async run<T>(accountId: string, command: (context: CommandContext) => T): Promise<Awaited<T>> {
    const context = this.contextOf(accountId);
    const { replica } = this.store;
    const save: CommandContext["write"] = (collection, records) =>
      replica.transaction(() => {
        write(this.store, context.access, collection, records);
        this.syncer.written(collection.name);
      });
    const perform = (): T => replica.transaction(() => command({ ...context, write: save }));
    try {
      return await (replica.lateDisk ? replica.lateDisk.durably(async () => perform()) : perform());
    } catch (error) {
      throw asDataError(error);
    }
  }

  /** A browser with only a loopback or a captive link may claim to be offline. An open socket knows better. */
  get conditions(): Conditions {
    this.store.replica.depend("conditions");
    return { ...this.reported, online: this.reported.online || this.syncer.socket.isUp };
  }

  private contextOf(accountId: string): Context {
    const { store, link, syncer, jobs } = this;
    const access = accessOf(store.replica, accountId);
    if (!access) {
      throw new DataError("signed-out", "This account is not signed in on this device");
    }
    return { store, orm: store.replica.orm, access, link, syncer, jobs, conditions: this.conditions };
  }

  private read<T>(
    accountId: string,
    query: (context: QueryContext) => T,
  ): { snapshot: Snapshot<T>; needs: Needs } {
    const context = this.contextOf(accountId);
    const needs = new Needs(context);
    const value = query({ ...context, need: needs.need });
    return { snapshot: { value, coverage: needs.coverage }, needs };
  }

  private attempt<T>(
    accountId: string,
    query: (context: QueryContext) => T,
  ): { emission: Emission<T>; needs?: Needs } {
    try {
      const { snapshot, needs } = this.read(accountId, query);
      return { emission: snapshot, needs };
    } catch (error) {
      return { emission: asDataError(error) };
    }
  }
}
