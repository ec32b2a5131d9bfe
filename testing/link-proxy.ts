import { type AddressInfo, connect, createServer, type Socket } from "node:net";

export interface LinkProxy {
  port: number;
  /** Bytes that have crossed, headers included, and the first line of each HTTP request. */
  traffic: { up: number; down: number; requests: string[] };
  resetTraffic(): void;
  /** Drops every connection, and refuses new ones. */
  cut(): void;
  /** Answers everything with a Wi-Fi portal's page. */
  becomePortal(): void;
  /** Refuses requests whose first line matches. */
  block(requestLine: RegExp): void;
  restore(): void;
  /** Sends new connections to another port of loopback. */
  retarget(port: number): void;
  close(): Promise<void>;
}

const PORTAL_PAGE = "<html><body>Welcome to Free Wi-Fi. Accept the terms to go on.</body></html>";
const PORTAL = `HTTP/1.1 200 OK\r\nContent-Type: text/html\r\nContent-Length: ${PORTAL_PAGE.length}\r\nConnection: close\r\n\r\n${PORTAL_PAGE}`;

/** One device's link to a server on loopback. A browser's own offline switch leaves sockets open. */
export async function startLinkProxy(serverPort: number): Promise<LinkProxy> {
  const sockets = new Set<Socket>();
  const traffic: LinkProxy["traffic"] = { up: 0, down: 0, requests: [] };
  let mode: "open" | "cut" | "portal" = "open";
  let blocked: RegExp | undefined;
  let target = serverPort;

  function track(socket: Socket): Socket {
    sockets.add(socket);
    return socket.on("error", () => socket.destroy()).on("close", () => sockets.delete(socket));
  }

  function relay(device: Socket): void {
    const server = track(connect({ port: target, host: "127.0.0.1", noDelay: true }));
    device.on("data", (chunk: Buffer) => {
      const requestLine = /^[A-Z]+ \S+(?= HTTP\/1)/.exec(chunk.toString("latin1", 0, 8192))?.[0];
      if (requestLine && blocked?.test(requestLine)) {
        device.destroy();
        return;
      }
      traffic.up += chunk.length;
      traffic.requests.push(...(requestLine ? [requestLine] : []));
      if (!server.write(chunk)) {
        device.pause();
        server.once("drain", () => device.resume());
      }
    });
    server.on("data", (chunk: Buffer) => {
      traffic.down += chunk.length;
    });
    server.pipe(device);
    device.on("close", () => server.destroy());
    server.on("close", () => device.end());
  }

  const listener = createServer({ noDelay: true }, (device) => {
    track(device);
    if (mode === "open") {
      relay(device);
    } else if (mode === "portal") {
      device.once("data", () => device.end(PORTAL));
    } else {
      device.destroy();
    }
  });
  await new Promise<void>((resolve) => listener.listen(0, "127.0.0.1", resolve));

  function become(next: typeof mode): void {
    mode = next;
    for (const socket of sockets) {
      socket.destroy();
    }
  }

  return {
    port: (listener.address() as AddressInfo).port,
    traffic,
    resetTraffic: () => Object.assign(traffic, { up: 0, down: 0, requests: [] }),
    cut: () => become("cut"),
    becomePortal: () => become("portal"),
    block(requestLine) {
      blocked = requestLine;
    },
    restore() {
      mode = "open";
      blocked = undefined;
    },
    retarget(port) {
      target = port;
      become(mode);
    },
    close() {
      become("cut");
      return new Promise((resolve) => listener.close(() => resolve()));
    },
  };
}
