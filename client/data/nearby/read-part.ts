/** Takes in what one peer has for one account. */
import { and, eq, lte, ne, not, sql } from "drizzle-orm";
import type { Access } from "../../../shared/access/access.ts";
import { among } from "../../../shared/collections/columns.ts";
import type { Parcel, Part, PeerRecord } from "../../../shared/nearby/letter.ts";
import { NEARBY_LIMITS } from "../../../shared/nearby/limits.ts";
import { isObject } from "../../../shared/sync/change.ts";
import { keepPeersPhoto } from "../assignments/photos.ts";
import { getState } from "../replica/state.ts";
import { nextStored, now, type Store } from "../replica/store.ts";
import { provisionalOf, serverVersions, withProvisional } from "../sync/layers.ts";
import { believable } from "./believe.ts";
import { dropCarried, IS_UNANSWERED, wasGivenBy } from "./carried.ts";
import { tooLarge } from "./frame.ts";
import type { Identity } from "./identity.ts";
import { isPeer, type Pair } from "./peers.ts";
import { addProvisional, inEnvelope, type NewProvisional, withdraw } from "./provisional.ts";
import { carriedTable, peersTable, provisionalTable } from "./schema.ts";

export type NamedParcel = Parcel & { id: string };

type Told = PeerRecord & { envelopeId?: string; index?: number };

function addGiver(store: Store, id: string, peerId: string): void {
  store.replica.orm
    .update(carriedTable)
    .set({ givers: sql`json_insert(givers, '$[#]', ${peerId})`, stored: nextStored(store) })
    .where(and(eq(carriedTable.id, id), not(wasGivenBy(peerId))))
    .run();
}

/** Returns those that were new to this device. */
export function takeParcels(me: Identity, { member, peer }: Pair, parcels: NamedParcel[]): NamedParcel[] {
  const { store } = me;
  const { orm } = store.replica;
  const taken = parcels.filter(({ id, envelope, kind, size, goesLast, source = peer }) => {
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
      givers: [peer.id],
      taken: now(store),
      stored: nextStored(store),
    };
    orm
      .insert(carriedTable)
      .values({ id, kind, size, goesLast, personId, device, ...held, isAnswered: false, body: envelope })
      .run();
    return true;
  });
  const length = sql<number>`total(length(${carriedTable.body}))`;
  const theirs =
    taken.length > 0 ? orm.select({ length }).from(carriedTable).where(wasGivenBy(peer.id)).get() : undefined;
  if ((theirs?.length ?? 0) > NEARBY_LIMITS.carriedLength) {
    throw tooLarge("What this device carries for one person", NEARBY_LIMITS.carriedLength);
  }
  return taken;
}

/** The peer has these receipts now. One that nobody else awaits can go. */
function releaseReceipts({ replica }: Store, { peer }: Pair, { pull: { since } }: Part): void {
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

/** The author has had a verdict by another path, or has replaced the change. The rows say how it ended. */
function dropSettled(store: Store, { member, peer }: Pair, { open }: Part): void {
  const { holder, personId, device, id } = carriedTable;
  const isTheirs = and(eq(holder, member.accountId), eq(personId, peer.personId), eq(device, peer.device));
  const isOpen = among(
    id,
    open.map((each) => each.id),
  );
  dropCarried(store, and(isTheirs, wasGivenBy(peer.id), IS_UNANSWERED, not(isOpen)));
  for (const each of open.filter(({ settled }) => settled.length > 0)) {
    withdraw(store, and(eq(provisionalTable.peerId, peer.id), inEnvelope(each.id, each.settled)));
  }
}

/** Copies that are already showing, or whose envelope has been answered, are no news. */
function newCopies({ replica }: Store, { member }: Pair, parcels: NamedParcel[]): Told[] {
  return parcels.flatMap(({ id, changes = [], source }) => {
    const isWaiting = and(eq(carriedTable.id, id), IS_UNANSWERED, ne(carriedTable.kind, "photo"));
    if (
      source ||
      changes.length === 0 ||
      !replica.orm.select({ id: carriedTable.id }).from(carriedTable).where(isWaiting).get()
    ) {
      return [];
    }
    const showing = replica.orm
      .select({ index: provisionalTable.index })
      .from(provisionalTable)
      .where(and(inEnvelope(id), eq(provisionalTable.accountId, member.accountId)))
      .all();
    const places = new Set(showing.map(({ index }) => index));
    return changes.filter(({ index }) => !places.has(index)).map((change) => ({ ...change, envelopeId: id }));
  });
}

function show(store: Store, { member, peer }: Pair, access: Access, told: Told[]): void {
  const { replica } = store;
  for (const [collection, believed] of believable(replica, access, told)) {
    const keys = believed.map(({ key }) => key);
    const [versions, editsByKey] = [
      serverVersions(replica, collection, keys),
      provisionalOf(replica, collection, keys),
    ];
    const edits = believed.flatMap(({ item, key, change: { values, lastModified } }): NewProvisional[] => {
      const { envelopeId, index, record } = item;
      const named = isObject(record) && typeof record.author === "string" ? record.author : null;
      const edit = { values, lastModified, author: envelopeId ? peer.personId : named };
      const settled = (editsByKey.get(key) ?? []).filter((each) => each.settled !== null);
      const known = withProvisional(collection, versions.get(key), settled);
      const isNews =
        envelopeId || !known || (collection.kind === "mutable" && lastModified > known.lastModified);
      const from = { accountId: member.accountId, peerId: peer.id, envelopeId, index };
      return isNews ? [{ ...edit, ...from, collection: collection.name, key }] : [];
    });
    const settled = edits.some(({ envelopeId }) => !envelopeId) ? nextStored(store) : undefined;
    addProvisional(
      store,
      edits.map((edit) => (edit.envelopeId ? edit : { ...edit, settled })),
    );
  }
}

export function readPart(me: Identity, pair: Pair, part: Part & { carry: NamedParcel[] }): void {
  const { store } = me;
  const { peer, access } = pair;
  const { place } = part;
  releaseReceipts(store, pair, part);
  dropSettled(store, pair, part);
  takeParcels(me, pair, part.carry);
  if (access) {
    show(store, pair, access, [...part.rows, ...newCopies(store, pair, part.carry)]);
    for (const photo of part.photos) {
      keepPeersPhoto(store.replica, { personId: peer.personId, ...photo });
    }
  }
  const had = peer.since?.log === place.log && peer.since.reach === place.reach ? peer.since.through : 0;
  // After a gap, as when this replica was lost, the cursor stays so that the rest comes again.
  const since = part.since <= had ? { ...place, through: Math.max(had, place.through) } : peer.since;
  store.replica.orm
    .update(peersTable)
    .set({ since, pull: part.pull, heard: now(store) })
    .where(isPeer(peer))
    .run();
}
