import { type ChildProcess, fork } from "node:child_process";
import { once } from "node:events";
import { join } from "node:path";
import { send } from "../../cli/http.ts";
import type { ServerOptions } from "../../cli/local/server.ts";
import type { Fetch } from "../../testing/school.ts";

/** A server that can be killed outright, and started again on the same data. Each start has a new port. */
export class ServerProcess {
  port: number | undefined;
  private child: ChildProcess | undefined;
  private readonly options: Omit<ServerOptions, "port">;

  constructor(options: Omit<ServerOptions, "port">) {
    this.options = options;
  }

  async start(): Promise<void> {
    // A process group of its own, so that one signal reaches workerd too.
    const child = fork(
      join(import.meta.dirname, "serve.ts"),
      [JSON.stringify({ ...this.options, port: 0 })],
      {
        detached: true,
        stdio: ["ignore", "ignore", "inherit", "ipc"],
      },
    );
    this.child = child;
    this.port = await new Promise<number>((resolve, reject) => {
      child.once("message", resolve).once("exit", () => reject(new Error("The server did not start")));
    });
  }

  async kill(): Promise<void> {
    const { child } = this;
    [this.child, this.port] = [undefined, undefined];
    if (child?.pid && child.exitCode === null && child.signalCode === null) {
      process.kill(-child.pid, "SIGKILL");
      await once(child, "exit");
    }
  }

  /** An address of this server, with the port that it has now. */
  locate(address: string): string {
    if (!this.port) {
      throw new Error("The server is down");
    }
    return address.replace(/:\d+/, `:${this.port}`);
  }

  readonly fetch: Fetch = async (address, init) => send(this.locate(address), init);
}
