import { type Accounts, NO_ACCOUNTS } from "../client/data/accounts/account.ts";
import type { Conditions } from "../client/data/conditions.ts";
import { Device, type Emission } from "../client/data/device.ts";
import { startNearby } from "../client/data/nearby/start.ts";
import type { CommandContext, QueryContext, Snapshot } from "../client/data/repositories/context.ts";
import {
  COMMANDS,
  type CommandName,
  type InputOf,
  QUERIES,
  type QueryName,
  type ResultOf,
} from "../client/data/repositories/index.ts";
import { type Parcel, packParcels, unpackReplies } from "../client/data/sync/background-copy.ts";
import type { Cancel } from "../client/data/timers.ts";
import { COMPACT_TYPE, CONSISTENT_THROUGH, SEEN } from "../shared/api/names.ts";
import { generateKeys, type Keys } from "../shared/nearby/jose.ts";
import { migrationFiles } from "../testing/migration-files.ts";
import type { Chance } from "./chance.ts";
import { Disk } from "./disk.ts";
import { Network } from "./network.ts";
import type { Server } from "./server.ts";
import type { Timeline } from "./timeline.ts";

const MIGRATIONS = migrationFiles("replica");

export interface Screen<T> {
  close: Cancel;
  emissions: Emission<T>[];
}

/** A phone: the real data layer, and what a browser keeps for it between runs. */
export class Handset {
  readonly name: string;
  readonly network: Network;
  disk = Disk.take("replica");
  migrations = MIGRATIONS;
  accounts: Accounts = NO_ACCOUNTS;
  conditions: Conditions = { online: true, visible: true };
  clockError = 0;
  /** True when it gets certificates, and so can meet other phones. */
  hasKeys = false;
  /** Undefined while the app is closed. */
  device: Device | undefined;
  /** The app is killed just before it runs this many more SQL statements. */
  fuse = Number.POSITIVE_INFINITY;

  private readonly server: Server;
  private readonly timeline: Timeline;
  private readonly chance: Chance;
  private parcels: Parcel[] = [];
  private keys: Promise<Keys> | undefined;
  private life = { over: true, sockets: [] as Cancel[] };

  constructor(name: string, server: Server, timeline: Timeline, chance: Chance) {
    this.name = name;
    this.server = server;
    this.timeline = timeline;
    this.chance = chance;
    this.network = new Network(server, timeline, chance);
  }

  get activeId(): string {
    return this.accounts.activeId ?? "";
  }

  get isUpgraded(): boolean {
    return this.migrations !== MIGRATIONS;
  }

  /** They outlive the replica, as the sign-ins do. */
  readonly keyring = (): Promise<Keys> => {
    this.keys ??= generateKeys({ extractable: false });
    return this.keys;
  };

  open(): void {
    const { timeline, chance, network } = this;
    const life = { over: false, sockets: [] as Cancel[] };
    const never = new Promise<never>(() => undefined);
    this.life = life;
    this.fuse = Number.POSITIVE_INFINITY;
    // JavaScript cannot be stopped in mid-call, so a killed app runs on, cut off from everything.
    const device = new Device({
      migrations: this.migrations,
      connection: {
        run: (sql, parameters) => {
          if (!life.over && this.fuse-- <= 0) {
            network.onFault("app killed between two statements");
            this.kill();
          }
          return life.over
            ? { columns: [], rows: [], changes: 0 }
            : this.disk.connection.run(sql, parameters);
        },
      },
      timers: {
        now: () => timeline.now + this.clockError,
        random: () => chance.fraction(),
        after: (delay, act) => timeline.after(delay, () => life.over || act()),
      },
      transport: (path, init) =>
        life.over ? never : network.fetch(path, init).finally(() => (life.over ? never : undefined)),
      openSocket: (protocols, events) => {
        if (life.over) {
          return { send: () => undefined, close: () => undefined };
        }
        const socket = network.openSocket(protocols, events);
        life.sockets.push(socket.close);
        return socket;
      },
    });
    this.device = device;
    device.setAccounts(this.accounts);
    try {
      unpackReplies(device.store, this.parcels);
    } catch {
      // As in the browser: the outbox still has every change.
    }
    device.setConditions(this.conditions);
    if (this.hasKeys) {
      startNearby(device, this.keyring);
    }
    device.start();
  }

  kill(): void {
    this.life.over = true;
    this.life.sockets.forEach((close) => void close());
    this.device?.jobs.stop();
    this.device = undefined;
    this.disk.rollBack();
  }

  /** The browser deletes the replica, and keeps the sign-ins. */
  evict(): void {
    this.kill();
    this.disk.restore(new Map());
  }

  set(conditions: Partial<Conditions>): void {
    this.conditions = { ...this.conditions, ...conditions };
    this.network.connected = conditions.online ?? this.network.connected;
    this.device?.setConditions(this.conditions);
  }

  async signIn(personId: string): Promise<void> {
    const account = await this.server.signIn(personId);
    const others = this.accounts.all.filter((other) => other.personId !== personId);
    this.setAccounts({ all: [...others, account], activeId: personId });
  }

  setAccounts(accounts: Accounts): void {
    this.accounts = accounts;
    this.device?.setAccounts(accounts);
  }

  /** Leaves the service worker its copy of the outbox. */
  packParcels(): void {
    const { device } = this;
    const parcels = device && packParcels(device.store.replica, device.syncer.usable, device.syncer.active);
    if (parcels && this.device) {
      this.parcels = structuredClone(parcels);
    }
  }

  /** What the service worker does while the app is closed. */
  async sendParcels(): Promise<void> {
    const { parcels } = this;
    for (const parcel of parcels.filter(({ reply }) => !reply)) {
      if (this.device) {
        return;
      }
      const last = parcels.findLast(({ reply }) => reply)?.reply;
      const headers = {
        Authorization: `Bearer ${parcel.token}`,
        "Content-Type": COMPACT_TYPE,
        ...(last && { [SEEN]: String(last.through) }),
      };
      const response = await this.network
        .fetch("/api/sync", { method: "POST", body: parcel.body, headers })
        .catch(() => undefined);
      if (response?.status !== 200 || response.headers.get("Content-Type") !== COMPACT_TYPE) {
        return;
      }
      const through = Date.parse(response.headers.get(CONSISTENT_THROUGH) ?? "");
      parcel.reply = {
        body: new Uint8Array(await response.arrayBuffer()),
        order: (last?.order ?? 0) + 1,
        through,
      };
    }
  }

  run<Name extends CommandName>(name: Name, input: InputOf<Name>): Promise<ResultOf<Name>> {
    const command = COMMANDS[name] as (context: CommandContext, input: unknown) => ResultOf<Name>;
    return this.running.run(this.activeId, (context) => command(context, input)) as Promise<ResultOf<Name>>;
  }

  watch<Name extends QueryName>(name: Name, input: InputOf<Name>): Screen<ResultOf<Name>> {
    const query = QUERIES[name] as (context: QueryContext, input: unknown) => ResultOf<Name>;
    const emissions: Emission<ResultOf<Name>>[] = [];
    const close = this.running.watch(
      this.activeId,
      (context) => query(context, input),
      (emission) => emissions.push(emission),
    );
    return { emissions, close };
  }

  /** What a screen would show at once. */
  read<Name extends QueryName>(name: Name, input: InputOf<Name>): ResultOf<Name> {
    const screen = this.watch(name, input);
    screen.close();
    return (screen.emissions[0] as Snapshot<ResultOf<Name>>).value;
  }

  private get running(): Device {
    if (!this.device) {
      throw new Error(`The app is closed on ${this.name}`);
    }
    return this.device;
  }
}
