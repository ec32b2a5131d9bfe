/** Compares what was written with what a server or a device holds. */
import { isDeepStrictEqual } from "node:util";
import { keyOf, type Values } from "../../shared/collections/collection.ts";
import { collectionNamed } from "../../shared/collections/index.ts";
import type { School } from "./schools.ts";

export interface Write {
  collection: string;
  values: Values;
}

/** What devices write in the morning, and what the schools began with. */
const AUDITED = ["attendance", "statements", "hand-ins", "people", "classes", "assignments"];

const nameOf = ({ collection, values }: Write): string =>
  collection + keyOf(collectionNamed(collection), values);

export async function holdings(read: (collection: string) => Promise<Values[]> | Values[]): Promise<Write[]> {
  const held: Write[] = [];
  for (const collection of AUDITED) {
    held.push(...(await read(collection)).map((values) => ({ collection, values })));
  }
  return held;
}

/** The writes that are not held, field for field. */
export function missing(writes: Write[], held: Write[]): Write[] {
  const heldByName = new Map(held.map((each) => [nameOf(each), each.values]));
  return writes.filter((write) => {
    const record = heldByName.get(nameOf(write));
    return !Object.entries(write.values).every(([field, value]) => isDeepStrictEqual(record?.[field], value));
  });
}

/** The records that do not bear this school's mark. */
export function foreign(held: Write[], { tag, date }: Pick<School, "tag" | "date">): Write[] {
  return held.filter(({ collection, values }) =>
    collection === "attendance" ? values.date !== date : !JSON.stringify(values).includes(tag),
  );
}
