/** What one account has for one peer: rows, envelopes to carry, and receipts. */
import { and, eq, gt, inArray, lte, not, or, type SQL, sql } from "drizzle-orm";
import { isStaff } from "../../../shared/access/access.ts";
import { among } from "../../../shared/collections/columns.ts";
import type { Parcel, Part } from "../../../shared/nearby/letter.ts";
import { isObject } from "../../../shared/sync/change.ts";
import { isoTime } from "../../../shared/sync/records.ts";
import { unmarkedPhotos } from "../assignments/photos.ts";
import type { Replica } from "../replica/replica.ts";
import { type Entry, outboxTable } from "../replica/schema.ts";
import { getState } from "../replica/state.ts";
import { cursorsOf, keptClassIds } from "../sync/cursors.ts";
import { IS_UNSENT } from "../sync/layers.ts";
import { selectEntries, unsentEntries } from "../sync/outbox.ts";
import { IS_UNANSWERED, wasGivenBy } from "./carried.ts";
import type { Member } from "./identity.ts";
import { envelopeText, FOR_ANYBODY, type Outline, outlinesOf, readableEntries } from "./own-envelopes.ts";
import type { Pair } from "./peers.ts";
import { carriedTable, provisionalTable } from "./schema.ts";
import { type Asking, rowsFor, type Weight, weighRows } from "./serve-rows.ts";

/** How many bytes a letter may still take. Its parts share it. */
export interface Room {
  bytes: number;
}

export function ownParcel(replica: Replica, { access }: Member, outline: Outline): Parcel {
  const { contents } = outline;
  const size = contents.kind === "push" ? contents.entryIds.length : Number(contents.kind === "photo");
  const goesLast = contents.kind !== "push" || !isStaff(access.role);
  return { envelope: envelopeText(replica, outline), kind: contents.kind, size, goesLast };
}

export function carriedParcels({ orm }: Replica, where: SQL | undefined): Parcel[] {
  return orm
    .select()
    .from(carriedTable)
    .where(and(IS_UNANSWERED, where))
    .orderBy(carriedTable.seq)
    .all()
    .map(({ body, kind, size, goesLast, personId, device }) => ({
      envelope: body,
      goesLast,
      kind,
      size,
      source: { personId, device },
    }));
}

export function weighCarried({ orm }: Replica, where: SQL | undefined): Weight[] {
  const length = sql<number>`length(${carriedTable.body})`;
  return orm.select({ stored: carriedTable.stored, length }).from(carriedTable).where(where).all();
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

function withCopies(replica: Replica, { member, access }: Pair, outline: Outline, entries: Entry[]): Parcel {
  const ids = outline.contents.kind === "push" ? outline.contents.entryIds : [];
  const own = entries.filter(({ id }) => ids.includes(id));
  const changes = (access ? readableEntries(replica, own, access) : []).map((entry) => ({
    collection: entry.collection,
    record: { ...entry.values, lastModified: isoTime(entry.lastModified) },
    index: ids.indexOf(entry.id),
  }));
  return { ...ownParcel(replica, member, outline), changes };
}

/** S9: an edit beats what its author saw only if that reaches the server first, so the two travel together. */
function beneath({ orm }: Replica, entries: Entry[]): SQL {
  const records = entries.map(({ collection, key }) => collection + key);
  const { envelopeId, collection, key } = provisionalTable;
  const sameRecord = among(sql`${collection} || ${key}`, records);
  return inArray(carriedTable.id, orm.select({ envelopeId }).from(provisionalTable).where(sameRecord));
}

function openEnvelopes(replica: Replica, { member, peer }: Pair): Part["open"] {
  const unsent = new Set(unsentEntries(replica, member.accountId).map(({ id }) => id));
  return outlinesOf(replica, member.accountId, [peer.id, FOR_ANYBODY]).flatMap(({ id, contents }) => {
    const ids = contents.kind === "push" ? contents.entryIds : [];
    const settled = ids.flatMap((entryId, index) => (unsent.has(entryId) ? [] : [index]));
    return ids.length > 0 && settled.length === ids.length ? [] : [{ id, settled }];
  });
}

/** Copies of the writer's own photos, for a reader of the hand-ins that name them. */
function photosIn(replica: Replica, personId: string, records: Part["rows"]): Part["photos"] {
  const ids = records.flatMap(({ collection, record }) =>
    collection === "hand-ins" && isObject(record) && Array.isArray(record.photos) ? record.photos : [],
  );
  return ids.length > 0 ? unmarkedPhotos(replica, personId, ids) : [];
}

/** Only staff are handed what this device carries for others. */
function passesOn({ access, areLeads }: Pair): boolean {
  return areLeads && !!access && isStaff(access.role);
}

/** A cursor that was made under other permissions is ignored (S4). */
function reachOf(pair: Pair): string {
  const { member, access, peer } = pair;
  return JSON.stringify([member.access.changed, access?.changed, peer.pull?.classIds ?? [], passesOn(pair)]);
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

  const open = openEnvelopes(replica, pair);
  const own = outlinesOf(replica, accountId, [peer.id]).filter(
    ({ id, stored }) => stored > since && open.some((each) => each.id === id),
  );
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
  const entryIds = going.flatMap(({ contents }) => (contents.kind === "push" ? contents.entryIds : []));
  const entries = selectEntries(replica, and(among(outboxTable.id, entryIds), IS_UNSENT));
  const carry = [
    ...carriedParcels(replica, or(and(toPassOn, fits), and(isNewsToThem, beneath(replica, entries)))),
    ...going.map((outline) => withCopies(replica, pair, outline, entries)),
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
  const part = {
    from: accountId,
    to: peer.personId,
    pull: { since: peer.since ?? undefined, classIds: keptClassIds(cursorsOf(replica, accountId)) },
    since,
    place: { log, reach, through },
    rows,
    carry,
    receipts: answered.all().map(({ body }) => body),
    photos,
    open,
  };
  return { part, more: cut !== undefined };
}
