import type { SQL } from "drizzle-orm";
import { type Collection, keyOf, type Row } from "../../../shared/collections/collection.ts";
import { hasKey, upserts } from "../../../shared/sql/rows.ts";
import { correctedTime } from "../../../shared/sync/clock.ts";
import type { Timers } from "../timers.ts";
import type { Replica } from "./replica.ts";
import { getState, setState } from "./state.ts";

/** The replica and the device's clock: what every part of the data layer works on. */
export interface Store {
  replica: Replica;
  timers: Timers;
}

/** The best guess at the true time (S9). */
export function now({ replica, timers }: Store): number {
  return correctedTime(getState(replica, "clock"), timers.now());
}

/** A time later than any that this device has given out, whatever its clock does (S1, S2). */
export function nextStored(store: Store): number {
  const stored = Math.max(now(store), getState(store.replica, "stored") + 1);
  setState(store.replica, "stored", stored);
  return stored;
}

export function selectRows({ orm }: Replica, collection: Collection, where: SQL | undefined): Row[] {
  return orm.select().from(collection.table).where(where).all() as Row[];
}

export function rowsByKey(
  replica: Replica,
  collection: Collection,
  keys: readonly string[],
): Map<string, Row> {
  const rows = keys.length > 0 ? selectRows(replica, collection, hasKey(collection, keys)) : [];
  return new Map(rows.map((row) => [keyOf(collection, row), row]));
}

/** Stores each version under this device's own `stored` (S1), and removes the keys that have none. */
export function putRows(
  store: Store,
  collection: Collection,
  versionsByKey: Map<string, Row | undefined>,
): void {
  const { replica } = store;
  const rows = [...versionsByKey.values()].filter((row) => row !== undefined);
  const gone = [...versionsByKey].filter(([, row]) => row === undefined).map(([key]) => key);
  if (rows.length > 0) {
    const stored = nextStored(store);
    // Here `alias` is only SQLite's row number. The server's aliases have a table of their own.
    for (const statement of upserts(
      collection,
      rows.map((row) => ({ ...row, stored, alias: null })),
    )) {
      replica.orm.run(statement);
    }
  }
  if (gone.length > 0) {
    replica.orm.delete(collection.table).where(hasKey(collection, gone)).run();
  }
}
