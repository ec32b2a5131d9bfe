/** The rate of authenticated 304s, beside that of a bare Worker and Durable Object under the same runtime. */
import { once } from "node:events";
import { cpSync, mkdirSync } from "node:fs";
import { connect } from "node:net";
import { join } from "node:path";
import { SECOND } from "../../shared/durations.ts";
import { Caller } from "../../testing/school.ts";
import { scratchFolder } from "../../testing/scratch.ts";
import { quantile } from "./answers.ts";
import type { School } from "./schools.ts";
import { ServerProcess } from "./server-process.ts";

const CONNECTIONS = 32;
const ROUNDS = 5;
const ROUND_TIME = 2 * SECOND;

/** Each person asks, with their own token and ETag, whether their class's register has changed. */
async function requestsOf(schools: School[]): Promise<string[]> {
  const requests: string[] = [];
  for (const { admin, members, date } of schools) {
    for (const { account, classId } of members) {
      const path = `/api/attendance?classId=${classId}&date=${date}`;
      const response = await new Caller(admin.fetch, admin.origin, account).call("GET", path);
      await response.text();
      const lines = [
        `GET ${path} HTTP/1.1`,
        `Host: ${new URL(admin.origin).host}`,
        `Authorization: Bearer ${account.token}`,
        `If-None-Match: ${response.headers.get("ETag")}`,
      ];
      requests.push(`${lines.join("\r\n")}\r\n\r\n`);
    }
  }
  return requests;
}

/** On plain sockets, so that the cost of asking does not hide a difference between the servers. */
async function rateAt({ port = 0 }: ServerProcess, requests: string[]): Promise<number> {
  const began = performance.now();
  let sent = 0;
  async function keepAsking(): Promise<void> {
    const socket = connect({ port, host: "127.0.0.1", noDelay: true }).setEncoding("latin1");
    try {
      while (performance.now() - began < ROUND_TIME) {
        socket.write(requests[sent++ % requests.length] ?? "");
        let head = "";
        while (!head.includes("\r\n\r\n")) {
          head += (await once(socket, "data"))[0];
        }
        if (!head.startsWith("HTTP/1.1 304")) {
          throw new Error(`An unchanged list was answered with ${head.split("\r")[0]}`);
        }
      }
    } finally {
      socket.destroy();
    }
  }
  await Promise.all(Array.from({ length: CONNECTIONS }, keepAsking));
  return (sent * SECOND) / (performance.now() - began);
}

/** Medians of rounds that alternate, after one to warm each up. */
export async function notModifiedRates(
  server: ServerProcess,
  schools: School[],
): Promise<{ ours: number; bare: number }> {
  const folder = scratchFolder("bare");
  mkdirSync(join(folder.path, "client"));
  cpSync(join(import.meta.dirname, "bare-worker.mjs"), join(folder.path, "worker", "index.js"));
  const bare = new ServerProcess({
    data: join(folder.path, "data"),
    dist: folder.path,
    slots: schools.length,
  });
  try {
    await bare.start();
    const requests = await requestsOf(schools);
    const rates = { ours: [] as number[], bare: [] as number[] };
    for (let round = 0; round <= ROUNDS; round++) {
      rates.ours.push(await rateAt(server, requests));
      rates.bare.push(await rateAt(bare, requests));
    }
    console.error(`304s a second: ${rates.ours.map(Math.round)} against ${rates.bare.map(Math.round)}`);
    return { ours: quantile(rates.ours.slice(1), 0.5), bare: quantile(rates.bare.slice(1), 0.5) };
  } finally {
    await bare.kill();
    folder.remove();
  }
}
