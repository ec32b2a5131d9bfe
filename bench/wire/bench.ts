/** Bytes on the link, both ways and with headers, for Daftari and two other sync engines. */
import { startLinkProxy } from "../../testing/link-proxy.ts";
import { resolveToLoopback } from "../../testing/loopback.ts";
import type { Figure } from "../figure.ts";
import { expectAtMost } from "../target.ts";
import { startSchool } from "../workload-school.ts";
import { daftariEngine } from "./daftari.ts";
import type { Engine } from "./engine.ts";
import { loadPeers } from "./load-peers.ts";
import { quietHour } from "./quiet-socket.ts";
import { type Cast, requireHeld, SCENARIOS, STARTING_RECORDS } from "./scenarios.ts";

type Costs = Record<string, { up: number; down: number; bytes: number; requests: number }>;

async function play(name: string, engine: Engine, spaceOrigin: string): Promise<Costs> {
  const link = await startLinkProxy(engine.port);
  // The same host name for all, so that `Host` costs each the same.
  const origin = spaceOrigin.replace(/\d+$/, String(link.port));
  const cast: Cast = {
    writer: await engine.client(origin),
    reader: await engine.client(origin),
    newcomer: await engine.client(origin),
  };
  const costs: Costs = {};
  try {
    for (const client of [cast.writer, cast.reader]) {
      await client.sync();
      await client.hangUp?.();
    }
    for (const { name: scenario, actor, writes = {}, holds = {} } of SCENARIOS) {
      const client = cast[actor];
      link.resetTraffic();
      for (const [collection, records] of Object.entries(writes)) {
        await client.write(collection, records);
      }
      await client.sync();
      const { up, down, requests } = link.traffic;
      costs[scenario] = { up, down, bytes: up + down, requests: requests.length };
      await client.hangUp?.();
      await requireHeld(engine, writes, `${name}'s server after ${scenario}`);
      await requireHeld(client, holds, `${name}'s device after ${scenario}`);
    }
  } finally {
    await Promise.all(Object.values(cast).map((client) => client.close()));
    await link.close();
  }
  for (const [scenario, { up, down, bytes, requests }] of Object.entries(costs)) {
    console.error(
      `${name.padEnd(8)}${scenario.padEnd(16)}${bytes} B (${up} up, ${down} down), requests: ${requests}`,
    );
  }
  return costs;
}

export default async function wire(): Promise<Figure[]> {
  const peers = await loadPeers();
  resolveToLoopback();
  const school = await startSchool();
  try {
    const { teacher } = school;
    await teacher.put("attendance", STARTING_RECORDS.attendance);
    const ours = await play("Daftari", daftariEngine(school), teacher.origin);
    const theirs: Costs[] = [];
    for (const [name, start] of Object.entries(peers)) {
      const engine = await start({
        authorization: `Bearer ${teacher.account.token}`,
        records: STARTING_RECORDS,
      });
      theirs.push(await play(name, engine, teacher.origin).finally(engine.stop));
    }

    const figures = SCENARIOS.map(({ name, target }): Figure => {
      const { bytes = 0, requests } = ours[name] ?? {};
      if (requests !== 1) {
        throw new Error(`${name} took ${requests} round trips instead of one`);
      }
      const baseline = Math.min(...theirs.map((costs) => costs[name]?.bytes ?? 0));
      expectAtMost(name, bytes, target * baseline);
      return { name, value: bytes, baseline, unit: "B" };
    });

    const listening = await quietHour(school, true);
    const polling = await quietHour(school, false);
    console.error(
      `A quiet hour: ${listening.bytes} B with the socket up, ${polling.bytes} B of polls without`,
    );
    expectAtMost("quiet-hour", listening.requests, 0);
    return [
      ...figures,
      { name: "quiet-hour", value: listening.requests, baseline: polling.requests, unit: "requests" },
    ];
  } finally {
    await school.stop();
  }
}
