/** Taking a peer's envelopes, and letting go of those that it needs carried no longer. */

import { and, eq, lte, not, type SQL, sql } from "drizzle-orm";
import type { SQLiteColumn } from "drizzle-orm/sqlite-core";
import { isStaff } from "../../../shared/access/access.ts";
import { among } from "../../../shared/collections/columns.ts";
import type { Parcel, Part } from "../../../shared/nearby/letter.ts";
import { NEARBY_LIMITS } from "../../../shared/nearby/limits.ts";
import { photosTable } from "../assignments/schema.ts";
import type { Replica } from "../replica/replica.ts";
import { getState } from "../replica/state.ts";
import { nextStored, now, type Store } from "../replica/store.ts";
import { dropCarried, IS_UNANSWERED, wasGivenBy } from "./carried.ts";
import { tooLarge } from "./frame.ts";
import type { Identity } from "./identity.ts";
import type { Pair } from "./peers.ts";
import { inEnvelope, withdraw } from "./provisional.ts";
import { carriedTable, provisionalTable } from "./schema.ts";

export type NamedParcel = Parcel & { id: string };

function addGiver(store: Store, id: string, peerId: string): void {
  store.replica.orm
    .update(carriedTable)
    .set({ givers: sql`json_insert(givers, '$[#]', ${peerId})`, stored: nextStored(store) })
    .where(and(eq(carriedTable.id, id), not(wasGivenBy(peerId))))
    .run();
}

/** Throws, and so undoes the letter, if this peer has handed over too much. */
export function requireRoom({ orm }: Replica, { peer }: Pair): void {
  const lengthOf = (column: SQLiteColumn, where: SQL): SQL =>
    sql`(select total(length(${column})) from ${column.table} where ${where})`;
  const lengths = [
    lengthOf(carriedTable.body, wasGivenBy(peer.id)),
    lengthOf(provisionalTable.values, eq(provisionalTable.peerId, peer.id)),
    lengthOf(photosTable.jpeg, eq(photosTable.personId, peer.personId)),
  ];
  const [held] = orm.all<{ length: number }>(sql`select ${sql.join(lengths, sql` + `)} as length`);
  if ((held?.length ?? 0) > NEARBY_LIMITS.carriedLength) {
    throw tooLarge("What this device holds from one person", NEARBY_LIMITS.carriedLength);
  }
}

/** Returns those that were new to this device. `log` names the replica that handed them over. */
export function takeParcels(
  me: Identity,
  { member, peer }: Pair,
  log: string,
  parcels: NamedParcel[],
): NamedParcel[] {
  const { store } = me;
  const { orm } = store.replica;
  // Only staff may put anything ahead of the carrier's own changes.
  const mustWait = !isStaff(peer.claims.access.role);
  return parcels.filter(({ id, envelope, kind, size, goesLast, source = peer }) => {
    const { personId, device } = source;
    if (device === me.device) {
      return false;
    }
    if (orm.select({ id: carriedTable.id }).from(carriedTable).where(eq(carriedTable.id, id)).get()) {
      addGiver(store, id, peer.id);
      return false;
    }
    if (kind === "pull") {
      // The later one asks for all that the earlier did.
      const isTheirs = and(eq(carriedTable.personId, personId), eq(carriedTable.device, device));
      dropCarried(store, and(isTheirs, eq(carriedTable.kind, kind), IS_UNANSWERED, wasGivenBy(peer.id)));
    }
    const held = {
      holder: member.accountId,
      log: device === peer.device ? log : null,
      goesLast: goesLast || mustWait,
      givers: [peer.id],
      taken: now(store),
      stored: nextStored(store),
    };
    orm
      .insert(carriedTable)
      .values({ id, kind, size, personId, device, ...held, isAnswered: false, body: envelope })
      .run();
    return true;
  });
}

/** The peer has these receipts now. One that nobody else awaits can go. */
export function releaseReceipts({ replica }: Store, { peer }: Pair, { pull: { since } }: Part): void {
  const last = getState(replica, "lastLetter");
  if (last && since?.log === last.log) {
    const isAnswered = not(IS_UNANSWERED);
    replica.orm
      .update(carriedTable)
      .set({ givers: sql`(select json_group_array(value) from json_each(givers) where value <> ${peer.id})` })
      .where(and(isAnswered, wasGivenBy(peer.id), lte(carriedTable.stored, since.through)))
      .run();
    replica.orm.delete(carriedTable).where(and(isAnswered, sql`givers = '[]'`)).run();
  }
}

/**
 * The author has had a verdict by another path, or has replaced the change. The rows say how it ended.
 * What came from a replica that has since been lost stays: it is the last copy.
 */
export function dropSettled(store: Store, { member, peer }: Pair, { open, place }: Part): void {
  const { holder, personId, device, id } = carriedTable;
  const isTheirs = and(eq(holder, member.accountId), eq(personId, peer.personId), eq(device, peer.device));
  const isOpen = among(
    id,
    open.map((each) => each.id),
  );
  dropCarried(
    store,
    and(isTheirs, eq(carriedTable.log, place.log), wasGivenBy(peer.id), IS_UNANSWERED, not(isOpen)),
  );
  for (const each of open.filter(({ settled }) => settled.length > 0)) {
    withdraw(store, and(eq(provisionalTable.peerId, peer.id), inEnvelope(each.id, each.settled)));
  }
}
