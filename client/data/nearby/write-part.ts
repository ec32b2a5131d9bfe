/** What one account has for one peer: rows, envelopes to carry, and receipts. */

import { and, eq, gt, lte, not, or, sql } from "drizzle-orm";
import { isStaff } from "../../../shared/access/access.ts";
import { among } from "../../../shared/collections/columns.ts";
import type { Part } from "../../../shared/nearby/letter.ts";
import { isObject } from "../../../shared/sync/change.ts";
import { unmarkedPhotos } from "../assignments/photos.ts";
import type { Replica } from "../replica/replica.ts";
import { outboxTable } from "../replica/schema.ts";
import { getState } from "../replica/state.ts";
import { cursorsOf, keptClassIds } from "../sync/cursors.ts";
import { selectEntries } from "../sync/outbox.ts";
import { IS_UNANSWERED, wasGivenBy } from "./carried.ts";
import { entryIdsIn, openEnvelopes, outlinesOf } from "./own-envelopes.ts";
import { beneath, carriedParcels, weighCarried, withCopies } from "./parcels.ts";
import type { Pair } from "./peers.ts";
import { carriedTable } from "./schema.ts";
import { type Asking, rowsFor, type Weight, weighRows } from "./serve-rows.ts";

/** Photos are added after a letter is cut to size. The reader fetches any others from the server. */
const PHOTOS_PER_PART = 40;

/** How many bytes a letter may still take. Its parts share it. */
export interface Room {
  bytes: number;
}

/** The last `stored` that fits, or undefined if everything does. What was stored together is never split. */
export function cutOff(weights: Weight[], since: number, room: Room): number | undefined {
  let last = since;
  for (const { stored, length } of weights.sort((a, b) => a.stored - b.stored)) {
    if (room.bytes <= 0 && stored !== last) {
      return last;
    }
    last = stored;
    room.bytes -= length;
  }
  return undefined;
}

/** Copies of the writer's own photos, for a reader of the hand-ins that name them. */
function photosIn(replica: Replica, personId: string, records: Part["rows"]): Part["photos"] {
  const ids = records.flatMap(({ collection, record }) =>
    collection === "hand-ins" && isObject(record) && Array.isArray(record.photos) ? record.photos : [],
  );
  return ids.length > 0 ? unmarkedPhotos(replica, personId, ids.slice(-PHOTOS_PER_PART)) : [];
}

/** Only staff are handed what this device carries for others. */
function passesOn({ access, areLeads }: Pair): boolean {
  return areLeads && !!access && isStaff(access.role);
}

/** A cursor that was made under other permissions is ignored (S4). */
function reachOf(pair: Pair): string {
  const { member, access, peer } = pair;
  return JSON.stringify([
    member.access.changed,
    access?.changed,
    peer.pull?.classIds ?? [],
    passesOn(pair),
    peer.pull?.believes ?? true,
  ]);
}

export function writePart(
  replica: Replica,
  pair: Pair,
  log: string,
  room: Room,
): { part: Part; more: boolean } {
  const { member, peer, access } = pair;
  const { accountId } = member;
  const reach = reachOf(pair);
  const cursor = peer.pull?.since;
  const since = cursor?.log === log && cursor.reach === reach ? cursor.through : 0;
  const classIds = peer.pull?.classIds ?? [];
  const asking: Asking | undefined = access && {
    mine: member.access,
    theirs: access,
    classIds,
    peerId: peer.id,
    since,
  };

  const open = openEnvelopes(replica, accountId, peer.id);
  const own = outlinesOf(replica, accountId, [peer.id])
    .filter(({ id, stored }) => stored > since && open.some((each) => each.id === id))
    .map((each) => ({
      ...each,
      length: each.length + (each.contents.kind === "push" ? each.contents.characters : 0),
    }));
  const isNew = gt(carriedTable.stored, since);
  const isNewsToThem = and(not(wasGivenBy(peer.id)), not(eq(carriedTable.device, peer.device)));
  const toPassOn = passesOn(pair) ? and(isNew, IS_UNANSWERED, isNewsToThem) : sql`0`;
  const toReturn = and(isNew, not(IS_UNANSWERED), wasGivenBy(peer.id));
  const changed = asking && since < getState(replica, "stored") ? weighRows(replica, asking) : [];
  const weights = [...own, ...weighCarried(replica, or(toPassOn, toReturn)), ...changed];
  const cut = cutOff(weights, since, room);
  const through = cut ?? getState(replica, "stored");
  const fits = lte(carriedTable.stored, through);

  const going = own.filter(({ stored }) => stored <= through);
  const entries = selectEntries(replica, among(outboxTable.id, going.flatMap(entryIdsIn))).filter(
    ({ state }) => state === "waiting" || state === "resending",
  );
  const unsent = new Map(entries.map((entry) => [entry.id, entry]));
  const carry = [
    ...carriedParcels(replica, or(and(toPassOn, fits), and(isNewsToThem, beneath(replica, entries)))),
    ...going.map((outline) => withCopies(replica, pair, outline, unsent)),
  ];
  const changes = carry.flatMap((parcel) => parcel.changes ?? []);
  const collections = [...new Set(changed.map(({ collection }) => collection))];
  const rows = asking ? rowsFor(replica, asking, { collections, through }, changes) : [];
  const photos = photosIn(replica, accountId, [...rows, ...changes]);
  room.bytes -= photos.reduce((total, { jpeg }) => total + jpeg.length, 0);
  const answered = replica.orm
    .select({ body: carriedTable.body })
    .from(carriedTable)
    .where(and(toReturn, fits));
  const isTheirs = and(
    eq(carriedTable.holder, accountId),
    eq(carriedTable.device, peer.device),
    wasGivenBy(peer.id),
  );
  const held = replica.orm.select({ id: carriedTable.id }).from(carriedTable).where(isTheirs);
  const part = {
    from: accountId,
    to: peer.personId,
    pull: {
      since: peer.since ?? undefined,
      classIds: keptClassIds(cursorsOf(replica, accountId)),
      believes: !!access,
    },
    since,
    place: { log, reach, through },
    rows,
    carry,
    receipts: answered.all().map(({ body }) => body),
    photos,
    open,
    holds: held.all().map(({ id }) => id),
  };
  return { part, more: cut !== undefined };
}
