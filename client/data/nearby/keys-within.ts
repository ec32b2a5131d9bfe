import { and, or, type SQL } from "drizzle-orm";
import type { Access } from "../../../shared/access/access.ts";
import { within } from "../../../shared/access/reach.ts";
import { type Collection, columnOf, keyOf } from "../../../shared/collections/collection.ts";
import { hasKey } from "../../../shared/sql/rows.ts";
import type { Replica } from "../replica/replica.ts";
import { cursorsOf, reachesOf } from "../sync/cursors.ts";

/** The keys of the rows that meet a condition, among `keys` if they are given. It reads no other column. */
export function keysWithin(
  { orm }: Replica,
  collection: Collection,
  where: SQL | undefined,
  keys?: readonly string[],
): Set<string> {
  const columns = Object.fromEntries(collection.key.map((field) => [field, columnOf(collection, field)]));
  const rows = orm
    .select(columns)
    .from(collection.table)
    .where(and(keys && hasKey(collection, keys), where));
  return new Set(rows.all().map((row) => keyOf(collection, row)));
}

/** Those of the keys whose rows are in the account's kept sets, so that its pulls bring them. */
export function keptKeys(
  replica: Replica,
  access: Access,
  collection: Collection,
  keys: string[],
): Set<string> {
  const reaches = reachesOf(collection, access, cursorsOf(replica, access.personId));
  return keysWithin(replica, collection, or(...reaches.map((reach) => within(collection, reach))), keys);
}
