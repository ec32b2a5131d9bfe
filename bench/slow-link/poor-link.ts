/** A mobile link at its worst, between one phone and a server on loopback. */
import { type AddressInfo, connect, createServer, type Socket } from "node:net";
import { setTimeout as sleep } from "node:timers/promises";
import { SECOND } from "../../shared/durations.ts";
import type { Chance } from "../../simulation/chance.ts";

const BITS_PER_SECOND = 50_000;
const ROUND_TRIP = 600;
const SEGMENT_BYTES = 1_400;
/** The IP and TCP headers of a segment, which take their share of the link. */
const HEADER_BYTES = 52;
/** One for TCP and one for TLS. */
const ROUND_TRIPS_TO_CONNECT = 2;
const UP_FOR = [15 * SECOND, 45 * SECOND] as const;
const DOWN_FOR = [3 * SECOND, 10 * SECOND] as const;

/** One direction. Connections take turns on it, a segment at a time. */
class Lane {
  private freeAt = 0;

  async send(bytes: number): Promise<void> {
    const duration = ((bytes + HEADER_BYTES) * 8 * SECOND) / BITS_PER_SECOND;
    this.freeAt = Math.max(this.freeAt, performance.now()) + duration;
    await sleep(this.freeAt - performance.now());
  }
}

interface Connection {
  phone: Socket;
  server: Socket;
  /** Nothing crosses again, and neither end is told. */
  isLost: boolean;
}

export class PoorLink {
  drops = 0;
  bytes = 0;
  private state: "good" | "poor" | "reset" | "silent" = "good";
  private timer: NodeJS.Timeout | undefined;
  private readonly connections = new Set<Connection>();
  private readonly lanes = { up: new Lane(), down: new Lane() };
  private readonly listener = createServer({ noDelay: true }, (phone) => void this.accept(phone));
  private readonly serverPort: number;

  constructor(serverPort: number) {
    this.serverPort = serverPort;
  }

  async listen(): Promise<number> {
    await new Promise<void>((resolve) => this.listener.listen(0, "127.0.0.1", resolve));
    return (this.listener.address() as AddressInfo).port;
  }

  /** From now on it is slow, and keeps dropping: by turns with a reset, and without a word. */
  worsen(chance: Chance): void {
    this.state = "poor";
    this.timer = setTimeout(
      () => {
        this.drop(this.drops++ % 2 === 0 ? "reset" : "silent");
        this.timer = setTimeout(() => this.worsen(chance), chance.between(...DOWN_FOR));
      },
      chance.between(...UP_FOR),
    );
  }

  close(): void {
    clearTimeout(this.timer);
    this.drop("reset");
    this.listener.close();
  }

  private drop(how: "reset" | "silent"): void {
    this.state = how;
    for (const connection of this.connections) {
      connection.isLost = true;
      if (how === "reset") {
        connection.phone.resetAndDestroy();
        connection.server.destroy();
        this.connections.delete(connection);
      }
    }
  }

  private async accept(phone: Socket): Promise<void> {
    phone.on("error", () => undefined);
    // TCP repeats its first packet until the link is back.
    while (this.state === "silent") {
      await sleep(SECOND);
    }
    if (this.state === "reset") {
      phone.destroy();
      return;
    }
    const server = connect({ port: this.serverPort, host: "127.0.0.1", noDelay: true });
    const connection = { phone, server: server.on("error", () => undefined), isLost: false };
    this.connections.add(connection);
    if (this.state === "poor") {
      await sleep(ROUND_TRIPS_TO_CONNECT * ROUND_TRIP);
    }
    void this.carry(connection, phone, server, this.lanes.up);
    void this.carry(connection, server, phone, this.lanes.down);
  }

  private async carry(connection: Connection, from: Socket, to: Socket, lane: Lane): Promise<void> {
    const arrive = (act: () => void): unknown =>
      setTimeout(() => connection.isLost || act(), this.state === "good" ? 0 : ROUND_TRIP / 2);
    const isOver = (): boolean => connection.isLost || to.destroyed;
    try {
      for await (const chunk of from.iterator({ destroyOnReturn: false }) as AsyncIterable<Buffer>) {
        for (let start = 0; start < chunk.length && !isOver(); start += SEGMENT_BYTES) {
          const segment = chunk.subarray(start, start + SEGMENT_BYTES);
          if (this.state !== "good") {
            await lane.send(segment.length);
            this.bytes += segment.length;
          }
          arrive(() => to.write(segment));
        }
      }
    } catch {
      // That end has gone.
    }
    arrive(() => {
      to.destroySoon();
      this.connections.delete(connection);
    });
  }
}
