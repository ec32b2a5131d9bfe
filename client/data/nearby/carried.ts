/** The envelopes that this device carries for others, and their receipts. */

import { and, eq, lt, ne, not, type SQL, sql } from "drizzle-orm";
import { among } from "../../../shared/collections/columns.ts";
import { DAY } from "../../../shared/durations.ts";
import type { Receipt } from "../../../shared/nearby/envelope.ts";
import { NEARBY_LIMITS } from "../../../shared/nearby/limits.ts";
import type { Replica } from "../replica/replica.ts";
import { getState } from "../replica/state.ts";
import { nextStored, now, type Store } from "../replica/store.ts";
import { inEnvelope, withdraw } from "./provisional.ts";
import { type Carried, carriedTable, provisionalTable } from "./schema.ts";

/** Longer than an author waits before making another envelope of the same changes. */
const KEPT_FOR = 90 * DAY;
/** Small enough to get through a link that keeps dropping. */
const CHARACTERS_PER_SYNC = 250_000;

export const IS_UNANSWERED: SQL = not(carriedTable.isAnswered);

export type Load = Pick<Carried, "id" | "body">[];

export function wasGivenBy(peerId: string): SQL {
  return sql`${peerId} in (select value from json_each(${carriedTable.givers}))`;
}

export function isCarrying(replica: Replica): boolean {
  return (
    replica.run("select 1 from carried where not is_answered and kind <> 'photo' limit 1").rows.length > 0
  );
}

/**
 * What is still to go in sync requests, oldest first, and at most `limit` requests' worth. Staff's changes go
 * `first`, because the carrier's own may have been made on top of them (S9). Pupils' work goes `last`,
 * because it may be for an assignment that is still in the carrier's outbox, and so does every pull.
 */
export function loadsOf(replica: Replica, turn: "first" | "last", limit: number): Load[] {
  if (!isCarrying(replica)) {
    return [];
  }
  const { id, body, kind, seq, goesLast } = carriedTable;
  const waiting = replica.orm
    .select({ id, length: sql<number>`length(${body})` })
    .from(carriedTable)
    .where(and(IS_UNANSWERED, ne(kind, "photo"), eq(goesLast, turn === "last")))
    .orderBy(eq(kind, "pull"), seq)
    .limit(limit * NEARBY_LIMITS.envelopesPerSync);
  const loads: string[][] = [];
  let room = 0;
  for (const each of waiting.all()) {
    if (loads.length === 0 || each.length > room || loads.at(-1)?.length === NEARBY_LIMITS.envelopesPerSync) {
      loads.push([]);
      room = CHARACTERS_PER_SYNC;
    }
    loads.at(-1)?.push(each.id);
    room -= each.length;
  }
  return loads
    .slice(0, limit)
    .map((ids) =>
      replica.orm.select({ id, body }).from(carriedTable).where(among(id, ids)).orderBy(seq).all(),
    );
}

/** True when the carrier's own changes still fit in the same request. */
export function isLight(load: Load): boolean {
  return load.every(({ body }) => body.length <= CHARACTERS_PER_SYNC);
}

/** Keeps a receipt for whoever gave the envelope, and takes back what the server refused. */
export function takeReceipt(store: Store, text: string, { id, refused, through }: Receipt): void {
  const { orm } = store.replica;
  const stored = nextStored(store);
  orm
    .update(carriedTable)
    .set({ body: text, isAnswered: true, stored, taken: now(store) })
    .where(and(eq(carriedTable.id, id), IS_UNANSWERED))
    .run();
  if (refused) {
    withdraw(store, inEnvelope(id, refused === true ? undefined : refused));
  }
  orm
    .update(provisionalTable)
    .set({ envelopeId: null, settled: stored, through })
    .where(inEnvelope(id))
    .run();
}

/** The server's own answer. An envelope that came too early gets one more try, after everything else. */
export function noteDelivery(store: Store, text: string, receipt: Receipt): void {
  const { id, goesLast } = carriedTable;
  const postpone = store.replica.orm.update(carriedTable).set({ goesLast: true });
  if (
    !receipt.isEarly ||
    !postpone
      .where(and(eq(id, receipt.id), not(goesLast)))
      .returning({ id })
      .get()
  ) {
    takeReceipt(store, text, receipt);
  }
}

/** Safe for any envelope: its author keeps the changes until a verdict comes. */
export function dropCarried(store: Store, where: SQL | undefined): void {
  const dropped = store.replica.orm.delete(carriedTable).where(where).returning({ id: carriedTable.id });
  for (const { id } of dropped.all()) {
    withdraw(store, inEnvelope(id));
  }
}

/** By the server's last word on the time, so that a wrong clock cannot hasten it (S9). */
export function dropOldCarried(store: Store): void {
  dropCarried(store, lt(carriedTable.taken, getState(store.replica, "clock").floor - KEPT_FOR));
}
