/** What the tests that tell one story each have in common. */
import { onTestFinished } from "vitest";
import type { Status } from "../shared/collections/attendance.ts";
import { decodeCompact } from "../shared/wire/compact.ts";
import type { Cells, Disk } from "./disk.ts";
import type { Handset } from "./handset.ts";
import { readSchool } from "./model/school.ts";
import type { Exchange } from "./network.ts";
import { DAYS, World } from "./world.ts";

export const RED = { classId: "red", date: DAYS[0] };
export const PENDO_MARK = `attendance/red/${RED.date}/pendo`;
export const JUMA_MARK = `attendance/red/${RED.date}/juma`;

export async function newWorld(rowsPerPage?: number, nearby?: boolean): Promise<World> {
  const world = await World.create({ rowsPerPage, nearby });
  onTestFinished(() => world.end());
  return world;
}

export function mark(phone: Handset, personId: string, status: Status): Promise<void> {
  return phone.run("mark", { ...RED, personId, status });
}

export function rowOn({ disk }: { disk: Disk }, record: string): Cells | undefined {
  return readSchool(disk).get(record)?.cells;
}

/** The phone's requests since this was last called. */
export function takeExchanges(phone: Handset): Exchange[] {
  return phone.network.exchanges.splice(0);
}

export function decoded(bytes: Uint8Array | undefined): unknown {
  return bytes && decodeCompact(bytes, 1e6);
}
