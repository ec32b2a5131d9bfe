import type { Socket, SocketEvents } from "../client/data/sync/live-socket.ts";
import { LIVE_TOKEN_PREFIX, PING, PONG } from "../shared/api/names.ts";
import { hashToken } from "../worker/auth/sessions.ts";
import type { Chance } from "./chance.ts";
import type { Server, ServerSocket } from "./server.ts";
import type { Timeline } from "./timeline.ts";

const LATENCY = 40;
export const LONGEST_DELAY = 40_000;
const MISHAPS = [
  "request dropped",
  "request repeated",
  "request overtaken",
  "request cut short",
  "reply dropped",
  "reply cut short",
  "portal",
] as const;
export type Mishap = (typeof MISHAPS)[number];

/** A request that reached the server, and its answer. */
export interface Exchange {
  at: number;
  path: string;
  sent: Uint8Array | undefined;
  status: number;
  headers: Headers;
  received: Uint8Array;
  /** False when another request of the same phone, such as a repeat, was still being answered. */
  isAlone: boolean;
}

/** One phone's link to the server. */
export class Network {
  connected = true;
  blocksSockets = false;
  /** The share of requests that meet a mishap. */
  trouble = 0;
  /** What befalls the next requests, before chance has its say. Undefined lets one through. */
  readonly planned: (Mishap | undefined)[] = [];
  readonly exchanges: Exchange[] = [];
  onExchange: (exchange: Exchange) => void = () => undefined;
  onFault: (name: string) => void = () => undefined;
  /** The requests that the server is still answering. */
  readonly atServer = new Set<Pick<Exchange, "sent">>();

  private readonly server: Server;
  private readonly timeline: Timeline;
  private readonly chance: Chance;

  constructor(server: Server, timeline: Timeline, chance: Chance) {
    this.server = server;
    this.timeline = timeline;
    this.chance = chance;
  }

  fetch(path: string, init: RequestInit): Promise<Response> {
    return new Promise((resolve, reject) => {
      init.signal?.addEventListener("abort", () => reject(new Error("Timed out")));
      this.travel(path, init).then(resolve, reject);
    });
  }

  openSocket(protocols: string[], events: SocketEvents): Socket {
    const { server, timeline } = this;
    const token = protocols[1]?.slice(LIVE_TOKEN_PREFIX.length) ?? "";
    let attachment: unknown = { tokenHash: hashToken(token), personId: server.holderOf(token) };
    let isClosed = false;
    // A stream that has lost a message delivers no later one, and neither end is told.
    let isBroken = false;
    const carry = (act: () => void): void => {
      isBroken ||= !this.connected;
      if (!isBroken) {
        timeline.after(LATENCY, () => isClosed || act());
      }
    };
    const far: ServerSocket = {
      tokenHash: hashToken(token),
      send: (message) => carry(() => events.received(message)),
      close: () => server.sockets.delete(far) && carry(events.closed),
      serializeAttachment: (value) => {
        attachment = value;
      },
      deserializeAttachment: () => attachment,
    };
    timeline.after(LATENCY, () => {
      if (!isClosed && this.connected && !this.blocksSockets && server.holderOf(token)) {
        server.sockets.add(far);
        events.opened();
      } else {
        events.closed();
      }
    });
    const arrive = (message: string): void => {
      if (message === PING) {
        far.send(PONG);
      } else {
        void server.live.receive(far as unknown as WebSocket, message, server.space.term());
      }
    };
    return {
      send: (message) => carry(() => server.sockets.has(far) && arrive(message)),
      close: () => {
        isClosed = true;
        server.sockets.delete(far);
      },
    };
  }

  private async travel(path: string, init: RequestInit): Promise<Response> {
    const { chance, timeline } = this;
    const mishap =
      this.planned.shift() ??
      (chance.happens(this.trouble) ? chance.favourite("mishaps", MISHAPS) : undefined);
    const body = init.body as Uint8Array | undefined;
    const cut = (bytes: Uint8Array): Uint8Array => bytes.slice(0, chance.between(0, bytes.length - 1));
    const lose = async (): Promise<never> => {
      await timeline.sleep(chance.pick([0, 0, 30_000]));
      throw new TypeError("Failed to fetch");
    };
    await timeline.sleep(LATENCY);
    if (!this.connected) {
      throw new TypeError("Failed to fetch");
    }
    if (mishap) {
      this.onFault(mishap);
    }
    if (mishap === "portal") {
      return new Response("<h1>Buy a voucher</h1>", { headers: { "Content-Type": "text/html" } });
    }
    if (mishap === "request repeated" || mishap === "request overtaken") {
      timeline.after(chance.between(0, LONGEST_DELAY), () => void this.deliver(path, init, body));
    }
    if (mishap === "request cut short" && body) {
      // A proxy may pass on half of an upload, and bring back the server's complaint.
      const complaint = await this.deliver(path, init, cut(body));
      if (chance.happens(0.5)) {
        return new Response(complaint.received.slice(), complaint);
      }
    }
    if (mishap === "request dropped" || mishap === "request overtaken" || mishap === "request cut short") {
      return lose();
    }
    const { status, headers, received } = await this.deliver(path, init, body);
    await timeline.sleep(chance.happens(this.trouble) ? chance.between(LATENCY, 3_000) : LATENCY);
    if (mishap === "reply dropped" || !this.connected) {
      return lose();
    }
    const bytes = mishap === "reply cut short" ? cut(received) : received;
    return new Response(received.length > 0 ? bytes.slice() : null, { status, headers });
  }

  private async deliver(path: string, init: RequestInit, sent: Uint8Array | undefined): Promise<Exchange> {
    const request = new Request(`http://school.localhost${path}`, {
      method: init.method,
      headers: init.headers,
      body: sent?.slice(),
    });
    const pending = { sent };
    this.atServer.add(pending);
    const response = await this.server.space.fetch(request);
    this.atServer.delete(pending);
    const isAlone = this.atServer.size === 0;
    const { status, headers } = response;
    const received = new Uint8Array(await response.arrayBuffer());
    const exchange = { at: this.timeline.now, path, sent, status, headers, received, isAlone };
    this.exchanges.push(exchange);
    this.onExchange(exchange);
    return exchange;
  }
}
