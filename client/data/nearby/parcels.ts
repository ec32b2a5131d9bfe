/** Envelopes as they go in a letter. */
import { and, eq, inArray, or, type SQL, sql } from "drizzle-orm";
import { isStaff } from "../../../shared/access/access.ts";
import { readable } from "../../../shared/access/reach.ts";
import { among } from "../../../shared/collections/columns.ts";
import type { Parcel } from "../../../shared/nearby/letter.ts";
import { isoTime } from "../../../shared/sync/records.ts";
import type { Replica } from "../replica/replica.ts";
import type { Entry } from "../replica/schema.ts";
import { keysByCollection } from "../sync/layers.ts";
import { IS_UNANSWERED } from "./carried.ts";
import type { Member } from "./identity.ts";
import { keysWithin } from "./keys-within.ts";
import { entryIdsIn, envelopeText, type Outline } from "./own-envelopes.ts";
import type { Pair } from "./peers.ts";
import { carriedTable, provisionalTable } from "./schema.ts";
import type { Weight } from "./serve-rows.ts";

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

export function withCopies(
  replica: Replica,
  { member, access }: Pair,
  outline: Outline,
  unsent: Map<number, Entry>,
): Parcel {
  const placed = entryIdsIn(outline).flatMap((id, index) => {
    const entry = unsent.get(id);
    return entry ? [{ ...entry, index }] : [];
  });
  const changes = keysByCollection(placed).flatMap(([collection, keys]) => {
    const allowed = access && keysWithin(replica, collection, readable(collection, access), keys);
    return placed
      .filter((entry) => entry.collection === collection.name && allowed?.has(entry.key))
      .map(({ values, lastModified, index }) => ({
        collection: collection.name,
        record: { ...values, lastModified: isoTime(lastModified) },
        index,
      }));
  });
  return { ...ownParcel(replica, member, outline), changes };
}

/** S9: an edit beats what its author saw only if that reaches the server first, so the two travel together. */
export function beneath({ orm }: Replica, entries: Entry[]): SQL {
  const { envelopeId, collection, key } = provisionalTable;
  const sameRecord = or(
    ...keysByCollection(entries).map(([{ name }, keys]) => and(eq(collection, name), among(key, keys))),
  );
  return inArray(
    carriedTable.id,
    orm
      .select({ envelopeId })
      .from(provisionalTable)
      .where(sameRecord ?? sql`0`),
  );
}
