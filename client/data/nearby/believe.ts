/** A peer is believed only about what its user could write. The rest has to come from the server. */
import type { Access } from "../../../shared/access/access.ts";
import { type Collection, keyOf, type Row } from "../../../shared/collections/collection.ts";
import { erasures } from "../../../shared/collections/erasures.ts";
import { COLLECTIONS, PERSONAL_COLLECTIONS } from "../../../shared/collections/index.ts";
import { groupBy } from "../../../shared/group-by.ts";
import type { PeerRecord } from "../../../shared/nearby/letter.ts";
import { type Change, isRefusal, missingField, parseChange } from "../../../shared/sync/change.ts";
import type { Facts } from "../../../shared/sync/facts.ts";
import { judge } from "../../../shared/sync/judge.ts";
import { overlay } from "../../../shared/sync/merge.ts";
import { isoTime } from "../../../shared/sync/records.ts";
import type { Replica } from "../replica/replica.ts";
import { loadFacts } from "../sync/write.ts";

/** An erasure cannot be withdrawn, so it is never provisional. */
export const SHARED_NEARBY = COLLECTIONS.filter(({ name }) => name !== erasures.name);

export interface Believed<Item> {
  item: Item;
  change: Required<Change>;
  key: string;
  /** The rows that the change shows to new readers. */
  reveals: { collection: string; id: string }[];
}

/** Whole, with its empty fields, so that it also clears them. */
export function toPeerRecord(collection: Collection, row: Row): PeerRecord {
  const fields = Object.keys(collection.fields).map((field) => [field, row[field]]);
  const { author, deleted } = row;
  const record = { ...Object.fromEntries(fields), deleted, author, lastModified: isoTime(row.lastModified) };
  return { collection: collection.name, record };
}

/** The row as the change leaves it, if the rules allow it as far as this device can tell. */
function allowedRow(change: Required<Change>, access: Access, facts: Facts): Row | undefined {
  const { collection, values, lastModified } = change;
  const before = facts.byKey(collection.name, keyOf(collection, values));
  if (!before && missingField(collection, values)) {
    return undefined;
  }
  const judged = judge(change, lastModified, access, facts);
  if (!isRefusal(judged)) {
    return judged.row;
  }
  // The permission has held by then, and the parent may be in a later letter.
  return judged.code === "missing-parent"
    ? overlay(collection, before, { values, lastModified, author: access.personId })
    : undefined;
}

/** The peer may not have heard yet. */
function isOfErased({ collection, values }: Change, erased: Set<unknown>): boolean {
  const fields = [...collection.key, ...Object.keys(collection.refs ?? {})];
  return PERSONAL_COLLECTIONS.includes(collection) && fields.some((field) => erased.has(values[field]));
}

/** Yields one collection at a time, parents first. Store each before taking the next, whose rules may read it. */
export function* believable<Item extends PeerRecord>(
  replica: Replica,
  access: Access,
  items: Item[],
): Generator<[Collection, Believed<Item>[]]> {
  const itemsByName = groupBy(items, (item) => item.collection);
  const erased = new Set(items.length > 0 ? replica.run("select id from erasures").rows.flat() : []);
  for (const collection of SHARED_NEARBY.filter(({ name }) => itemsByName.has(name))) {
    const parsed = (itemsByName.get(collection.name) ?? []).flatMap((item) => {
      const change = parseChange(collection, item.record);
      return isRefusal(change) || !change.lastModified || isOfErased(change, erased)
        ? []
        : [{ item, change: change as Required<Change> }];
    });
    const facts = loadFacts(
      replica,
      collection,
      parsed.map(({ change }) => change),
    );
    const believed = parsed.flatMap(({ item, change }) => {
      const key = keyOf(collection, change.values);
      const before = facts.byKey(collection.name, key);
      const after = allowedRow(change, access, facts);
      if (!after) {
        return [];
      }
      facts.put(collection, after);
      return [
        { item, change, key, reveals: collection.effects?.({ access, before, after, facts }).reveals ?? [] },
      ];
    });
    yield [collection, believed];
  }
}
