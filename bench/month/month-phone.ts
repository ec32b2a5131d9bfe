import type { Account } from "../../client/data/accounts/account.ts";
import { startAssignments } from "../../client/data/assignments/start.ts";
import { Device } from "../../client/data/device.ts";
import { socketsTo } from "../../client/data/host/browser-socket.ts";
import { startNearby } from "../../client/data/nearby/start.ts";
import type { CommandContext } from "../../client/data/repositories/context.ts";
import type { OpenSocket } from "../../client/data/sync/live-socket.ts";
import { COMPACT_TYPE, PING, PONG } from "../../shared/api/names.ts";
import { LIMITS } from "../../shared/limits.ts";
import { generateKeys } from "../../shared/nearby/jose.ts";
import { decodeCompact } from "../../shared/wire/compact.ts";
import { migrationFiles } from "../../testing/migration-files.ts";
import { sqliteConnection } from "../../testing/sqlite-connection.ts";
import { certify } from "../certified.ts";
import type { SchoolClock } from "./school-clock.ts";

const MIGRATIONS = migrationFiles("replica");

/** The app's whole data layer, on a replica that lasts from one opening to the next. */
export class MonthPhone {
  readonly account: Account;
  /** Each compact body that has crossed, and the same message as JSON. */
  readonly bodies: { bytes: number; json: string }[] = [];
  device!: Device;
  private readonly clock: SchoolClock;
  private readonly origin: string;
  private readonly connection = sqliteConnection();
  private readonly keys = generateKeys({ extractable: false });
  private serviceWorkerTag = "";

  constructor(account: Account, origin: string, clock: SchoolClock) {
    this.account = account;
    this.origin = origin;
    this.clock = clock;
  }

  /** Starts the app. As it does, a browser asks whether there is a new release. */
  async launch(conditions = { online: true, visible: true }): Promise<void> {
    const { account, connection, clock } = this;
    this.device = new Device({
      connection,
      migrations: MIGRATIONS,
      timers: clock,
      transport: (path, init) => this.fetch(path, init),
      openSocket: this.openSocket,
    });
    this.device.setConditions(conditions);
    this.device.setAccounts({ all: [account], activeId: account.personId });
    if (account.access.role !== "student") {
      startAssignments(this.device);
    }
    startNearby(this.device, () => this.keys);
    this.device.start();
    if (conditions.online) {
      const headers = { "Service-Worker": "script", "If-None-Match": this.serviceWorkerTag };
      const response = await this.fetch("/service-worker.js", { headers });
      if (this.serviceWorkerTag && response.status !== 304) {
        throw new Error(`The check for a new release was answered with ${response.status}`);
      }
      this.serviceWorkerTag = response.headers.get("ETag") ?? "";
    }
  }

  certify(): Promise<void> {
    return certify(this.device, this.account.personId);
  }

  show(visible: boolean): void {
    this.device.setConditions({ online: true, visible });
  }

  async run(command: (context: CommandContext) => unknown): Promise<void> {
    await this.device.run(this.account.personId, command);
  }

  private async fetch(path: string, init: RequestInit): Promise<Response> {
    const release = this.clock.hold();
    try {
      await this.clock.tellServer();
      const response = await fetch(this.origin + path, init);
      const received = new Uint8Array(await response.clone().arrayBuffer());
      if (response.status >= 400) {
        throw new Error(`${path} answered ${response.status}`);
      }
      const isCompact = response.headers.get("Content-Type") === COMPACT_TYPE;
      for (const body of [init.body as Uint8Array | undefined, isCompact ? received : undefined]) {
        if (body) {
          this.bodies.push({
            bytes: body.length,
            json: JSON.stringify(decodeCompact(body, LIMITS.replyBytes)),
          });
        }
      }
      return response;
    } finally {
      release();
    }
  }

  private readonly openSocket: OpenSocket = (protocols, events) => {
    const { clock } = this;
    let release = clock.hold();
    let isClosing = false;
    // In the order of the requests, so that the server has the time first.
    const socket = clock.tellServer().then(() =>
      socketsTo(this.origin)(protocols, {
        opened() {
          if (!isClosing) {
            release();
          }
          events.opened();
        },
        received(message) {
          (message === PONG ? release : clock.hold())();
          events.received(message);
        },
        closed() {
          release();
          events.closed();
        },
      }),
    );
    return {
      send(message) {
        const sent = clock.hold();
        if (message === PING) {
          release = sent;
        }
        void socket.then(({ send }) => send(message)).then(() => message === PING || sent());
      },
      close() {
        isClosing = true;
        release();
        release = clock.hold();
        void Promise.all([socket, clock.tellServer()]).then(([{ close }]) => close());
      },
    };
  };
}
