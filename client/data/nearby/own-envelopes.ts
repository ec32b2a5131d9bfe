/** This device's own envelopes, from their making until they need no answer. */

import { and, eq, lt, lte, not, or, type SQL, sql } from "drizzle-orm";
import { among } from "../../../shared/collections/columns.ts";
import { DAY } from "../../../shared/durations.ts";
import type { Part } from "../../../shared/nearby/letter.ts";
import { unsentPhotos } from "../assignments/photos.ts";
import type { Replica } from "../replica/replica.ts";
import { type Entry, outboxTable } from "../replica/schema.ts";
import { getState } from "../replica/state.ts";
import { now, type Store } from "../replica/store.ts";
import type { Pair } from "./peers.ts";
import { type OwnEnvelope, ownEnvelopesTable } from "./schema.ts";

/** With no receipt by then, a carrier may have lost it. */
const MADE_AGAIN_AFTER = 60 * DAY;
/** By file, the answer to an earlier pull can come after a later one was made. */
const PULLS_KEPT = 5;

export type Outline = Omit<OwnEnvelope, "envelope"> & { length: number };

/** The envelopes of an open letter, which any carrier may take. */
export const FOR_ANYBODY = "";

export function outlinesOf({ orm }: Replica, accountId: string, peerIds: string[]): Outline[] {
  const { stored, id, peerId, made, contents, envelope } = ownEnvelopesTable;
  const length = sql<number>`length(${envelope})`;
  return orm
    .select({ stored, id, accountId: ownEnvelopesTable.accountId, peerId, made, contents, length })
    .from(ownEnvelopesTable)
    .where(and(eq(ownEnvelopesTable.accountId, accountId), among(peerId, peerIds)))
    .orderBy(stored)
    .all();
}

export function envelopeText({ orm }: Replica, { stored }: Outline): string {
  const { envelope } = ownEnvelopesTable;
  return (
    orm.select({ envelope }).from(ownEnvelopesTable).where(eq(ownEnvelopesTable.stored, stored)).get()
      ?.envelope ?? ""
  );
}

export function dropOwnEnvelopes({ orm }: Replica, where: SQL | undefined): void {
  orm.delete(ownEnvelopesTable).where(where).run();
}

export function entryIdsIn({ contents }: Outline): number[] {
  return contents.kind === "push" ? contents.entryIds : [];
}

/** Those of the envelopes' entries that are in one of these states. It reads no other part of a long outbox. */
function idsInState({ orm }: Replica, outlines: Outline[], states: Entry["state"][]): Set<number> {
  const { id, state } = outboxTable;
  const entries = orm
    .select({ id, state })
    .from(outboxTable)
    .where(among(id, outlines.flatMap(entryIdsIn)))
    .all();
  return new Set(entries.filter((entry) => states.includes(entry.state)).map((entry) => entry.id));
}

/** Those that this peer may hold, and that still need an answer. */
export function openEnvelopes(replica: Replica, accountId: string, peerId: string): Part["open"] {
  const outlines = outlinesOf(replica, accountId, [peerId, FOR_ANYBODY]);
  const unsent = idsInState(replica, outlines, ["waiting", "resending"]);
  return outlines.flatMap((outline) => {
    const ids = entryIdsIn(outline);
    const settled = ids.flatMap((entryId, index) => (unsent.has(entryId) ? [] : [index]));
    return ids.length > 0 && settled.length === ids.length ? [] : [{ id: outline.id, settled }];
  });
}

/** The peer was handed these, and no longer has them. What they held goes into new ones. It may replace a pull. */
export function dropLost(replica: Replica, { member, peer }: Pair, { pull: { since }, holds }: Part): void {
  const last = getState(replica, "lastLetter");
  if (last && since?.log === last.log) {
    const { accountId, peerId, stored, id } = ownEnvelopesTable;
    const wasHanded = and(eq(accountId, member.accountId), eq(peerId, peer.id), lte(stored, since.through));
    dropOwnEnvelopes(replica, and(wasHanded, not(among(id, holds)), sql`contents ->> 'kind' <> 'pull'`));
  }
}

/** A refused change still counts: another carrier may have delivered it sooner, when it was allowed. */
export function dropSpent(store: Store, accountId: string, peerId: string): void {
  const { replica } = store;
  const outlines = outlinesOf(replica, accountId, [peerId]);
  const open = idsInState(replica, outlines, ["waiting", "resending", "refused"]);
  const photos = new Set(unsentPhotos(replica, accountId).map(({ id }) => id));
  const pulls = outlines.filter(({ contents }) => contents.kind === "pull").slice(-PULLS_KEPT);
  const isSpent = (outline: Outline): boolean => {
    const { contents } = outline;
    if (contents.kind === "push") {
      return !contents.entryIds.some((id) => open.has(id));
    }
    return contents.kind === "photo" ? !photos.has(contents.id) : !pulls.includes(outline);
  };
  const spent = outlines.filter(isSpent).map(({ id }) => id);
  dropOwnEnvelopes(
    replica,
    or(among(ownEnvelopesTable.id, spent), lt(ownEnvelopesTable.made, now(store) - MADE_AGAIN_AFTER)),
  );
}
