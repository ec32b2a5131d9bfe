/** Takes in what one peer has for one account. */

import { and, eq, ne } from "drizzle-orm";
import { type Access, isStaff } from "../../../shared/access/access.ts";
import type { Part, PeerRecord } from "../../../shared/nearby/letter.ts";
import { isObject } from "../../../shared/sync/change.ts";
import { keepPeersPhoto } from "../assignments/photos.ts";
import { nextStored, now, type Store } from "../replica/store.ts";
import { provisionalOf, serverVersions, withProvisional } from "../sync/layers.ts";
import { believable } from "./believe.ts";
import { IS_UNANSWERED } from "./carried.ts";
import type { Identity } from "./identity.ts";
import { dropLost } from "./own-envelopes.ts";
import { isPeer, type Pair } from "./peers.ts";
import { addProvisional, inEnvelope, type NewProvisional, withdrawOutOfReach } from "./provisional.ts";
import { carriedTable, peersTable, provisionalTable } from "./schema.ts";
import { dropSettled, type NamedParcel, releaseReceipts, requireRoom, takeParcels } from "./take-parcels.ts";

type Told = PeerRecord & { envelopeId?: string; index?: number };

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
  const added: NewProvisional[][] = [];
  for (const [collection, believed] of believable(replica, access, told)) {
    const keys = believed.map(({ key }) => key);
    const [versions, editsByKey] = [
      serverVersions(replica, collection, keys),
      provisionalOf(replica, collection, keys),
    ];
    const edits = believed.flatMap(({ item, key, change: { values, lastModified } }): NewProvisional[] => {
      const { envelopeId, index, record } = item;
      const named = isObject(record) && typeof record.author === "string" ? record.author : null;
      const edit = {
        values,
        lastModified,
        author: envelopeId || !isStaff(access.role) ? peer.personId : named,
      };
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
    added.push(edits);
  }
  withdrawOutOfReach(store, member.access, added.flat());
}

export function readPart(me: Identity, pair: Pair, part: Part & { carry: NamedParcel[] }): void {
  const { store } = me;
  const { peer, access } = pair;
  const { place } = part;
  releaseReceipts(store, pair, part);
  dropSettled(store, pair, part);
  dropLost(store.replica, pair, part);
  takeParcels(me, pair, place.log, part.carry);
  if (access) {
    show(store, pair, access, [...part.rows, ...newCopies(store, pair, part.carry)]);
    for (const photo of part.photos) {
      keepPeersPhoto(store.replica, { personId: peer.personId, ...photo });
    }
  }
  if (part.rows.length + part.carry.length + part.photos.length > 0) {
    requireRoom(store.replica, pair);
  }
  const had = peer.since?.log === place.log && peer.since.reach === place.reach ? peer.since.through : 0;
  // After a gap, as when this replica was lost, the cursor stays so that the rest comes again.
  const since = part.since <= had ? { ...place, through: Math.max(had, place.through) } : peer.since;
  store.replica.orm
    .update(peersTable)
    .set({ since, pull: part.pull, heard: access ? now(store) : peer.heard })
    .where(isPeer(peer))
    .run();
}
