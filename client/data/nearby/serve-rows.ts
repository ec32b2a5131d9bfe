/** This device's side of a peer's pull: the rows that changed here, among those that the peer keeps. */
import { and, count, gt, lte, or, type SQL, sql } from "drizzle-orm";
import type { Access } from "../../../shared/access/access.ts";
import { keptReach, readable, within } from "../../../shared/access/reach.ts";
import { type Collection, columnOf, keyOf } from "../../../shared/collections/collection.ts";
import { among } from "../../../shared/collections/columns.ts";
import { collectionNamed } from "../../../shared/collections/index.ts";
import { groupBy } from "../../../shared/group-by.ts";
import type { PeerRecord } from "../../../shared/nearby/letter.ts";
import type { Replica } from "../replica/replica.ts";
import { selectRows } from "../replica/store.ts";
import { provisionalOf, serverVersions, withProvisional } from "../sync/layers.ts";
import { believable, SHARED_NEARBY, toPeerRecord } from "./believe.ts";

/** About what a row takes in a letter, besides its one large field. */
const ROW_BYTES = 200;

export interface Asking {
  mine: Access;
  theirs: Access;
  classIds: string[];
  peerId: string;
  since: number;
}

/** Something that this device stored, and the room that it needs. */
export interface Weight {
  stored: number;
  length: number;
}

function news(collection: Collection, { mine, theirs, classIds, since }: Asking): SQL | undefined {
  const sets = [keptReach(collection, theirs), keptReach(collection, theirs, classIds)];
  return and(
    gt(columnOf(collection, "stored"), since),
    readable(collection, mine),
    or(...sets.map((reach) => within(collection, reach))),
  );
}

export function weighRows({ orm }: Replica, asking: Asking): (Weight & { collection: Collection })[] {
  return SHARED_NEARBY.flatMap((collection) => {
    const stored = columnOf(collection, "stored");
    const bulk = collection.bulk ? sql`total(length(${columnOf(collection, collection.bulk)}))` : sql`0`;
    const weights = orm
      .select({ stored, length: sql<number>`${count()} * ${ROW_BYTES} + ${bulk}` })
      .from(collection.table)
      .where(news(collection, asking))
      .groupBy(stored)
      .all() as Weight[];
    return weights.map((weight) => ({ ...weight, collection }));
  });
}

/** Only what the server is known to have accepted. Unjudged changes travel beside their envelopes. */
function acceptedRows(
  replica: Replica,
  collection: Collection,
  asking: Asking,
  through: number,
): PeerRecord[] {
  const where = and(news(collection, asking), lte(columnOf(collection, "stored"), through));
  const keys = selectRows(replica, collection, where).map((row) => keyOf(collection, row));
  const editsByKey = provisionalOf(replica, collection, keys);
  return [...serverVersions(replica, collection, keys)].flatMap(([key, version]) => {
    const edits = (editsByKey.get(key) ?? []).filter(({ settled }) => settled !== null);
    const row = withProvisional(collection, version, edits);
    const isEcho = edits.some(
      (edit) => edit.peerId === asking.peerId && edit.lastModified === row?.lastModified,
    );
    return row && !isEcho ? [toPeerRecord(collection, row)] : [];
  });
}

/**
 * `changes` go in the same letter. A row that one of them shows to the peer for the first time has not
 * itself changed, so it is added: the assignment, when a pupil is chosen for it later.
 */
export function rowsFor(
  replica: Replica,
  asking: Asking,
  { collections, through }: { collections: Collection[]; through: number },
  changes: PeerRecord[],
): PeerRecord[] {
  const { mine, theirs } = asking;
  const accepted = collections.flatMap((collection) => acceptedRows(replica, collection, asking, through));
  // What the peer would not believe is not worth sending.
  const believed = [...believable(replica, mine, [...accepted, ...changes])].flatMap(([, group]) => group);
  const included = new Set(believed.map(({ item, key }) => item.collection + key));
  const reveals = believed
    .flatMap((each) => each.reveals)
    .filter(({ collection, id }) => !included.has(collection + JSON.stringify([id])));
  const revealed = [...groupBy(reveals, (each) => each.collection)].flatMap(([name, group]) => {
    const collection = collectionNamed(name);
    const isNamed = among(
      columnOf(collection, "id"),
      group.map(({ id }) => id),
    );
    const where = and(isNamed, readable(collection, mine), readable(collection, theirs));
    return selectRows(replica, collection, where).map((row) => toPeerRecord(collection, row));
  });
  const isChange = new Set(changes);
  return [...believed.map(({ item }) => item).filter((item) => !isChange.has(item)), ...revealed];
}
