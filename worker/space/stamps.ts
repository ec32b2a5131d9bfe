import { and, eq, gte, type SQLWrapper, sql } from "drizzle-orm";
import { keyOf } from "../../shared/collections/collection.ts";
import { groupBy } from "../../shared/group-by.ts";
import { eachOf } from "../../shared/sql/rows.ts";
import type { Change } from "../../shared/sync/change.ts";
import type { Facts } from "../../shared/sync/facts.ts";
import { clampsTable } from "./schema.ts";
import type { Term } from "./term.ts";

type Clamp = typeof clampsTable.$inferSelect;

export interface Stamps {
  /** The time that a change is merged with. */
  of(change: Change): number;
  /** A time for the commit that is no earlier than any of them. */
  stored: number;
  /** Statements that remember the clamps of the changes that were accepted. */
  remember(accepted: Change[]): SQLWrapper[];
}

const recordOf = ({ collection, values }: Change): string => `${collection.name}${keyOf(collection, values)}`;
const claimOf = (change: Change): number => change.lastModified ?? Number.MAX_SAFE_INTEGER;

async function clampsByRecord(term: Term, author: string, changes: Change[]): Promise<Map<string, Clamp[]>> {
  const earliest = Math.min(Number.MAX_SAFE_INTEGER, ...changes.map(claimOf));
  const records = [...new Set(changes.map(recordOf))].map((record) => JSON.stringify(record));
  const clamps = await term.database.orm
    .select()
    .from(clampsTable)
    .where(
      and(
        eq(clampsTable.author, author),
        gte(clampsTable.claimed, earliest),
        sql`+${clampsTable.record} in (select value from ${eachOf(records)})`,
      ),
    );
  return groupBy(clamps, ({ record }) => record);
}

/** The clamps of its author's later edits that overtook a change on the way. */
function overtaking(clamps: Clamp[], claim: number, sentAfter: number): Clamp[] {
  return clamps.filter(({ claimed, given }) => claimed > claim && given <= claim && given > sentAfter);
}

/**
 * For each record, the clamp of its last edit, if that was made on top of one of these changes and so claimed the
 * next millisecond (`editTime`). A peer saw the change, and the carrier's own changes arrive after the peer's.
 */
async function clampsOnTop(term: Term, changes: Change[], facts: Facts): Promise<Map<string, Clamp>> {
  const keys = changes.flatMap((change) => {
    const { collection, values, lastModified } = change;
    const author = facts.byKey(collection.name, keyOf(collection, values))?.author;
    return author && lastModified ? [JSON.stringify([author, lastModified + 1, recordOf(change)])] : [];
  });
  if (keys.length === 0) {
    return new Map();
  }
  const clamps = await term.database.orm
    .select()
    .from(clampsTable)
    .where(
      sql`(author, claimed, record) in (select value ->> 0, value ->> 1, value ->> 2 from ${eachOf(keys)})`,
    )
    .orderBy(clampsTable.claimed);
  return new Map(clamps.map((clamp) => [clamp.record, clamp]));
}

/** Times for changes to one record that keep their order, a millisecond apart. */
function inOrderFrom(first: number, changes: Change[]): [Change, number][] {
  let given = first - 1;
  let previousClaim: number | undefined;
  return changes
    .sort((a, b) => claimOf(a) - claimOf(b))
    .map((change) => {
      if (change.lastModified === undefined || change.lastModified !== previousClaim) {
        given++;
      }
      previousClaim = change.lastModified;
      return [change, given];
    });
}

/**
 * S9: a change from the future, or with no time, gets the server's, so no value is permanent.
 * One that a later edit overtook gets a time just before that edit's, and a repeat gets the time that it had (S7).
 * The changes left their author's device after `sentAfter`.
 */
export async function stampChanges(
  term: Term,
  author: string,
  changes: Change[],
  sentAfter: number,
  facts: Facts,
): Promise<Stamps> {
  const clamps = await clampsByRecord(term, author, changes);
  const now = term.nextStored();
  const clampsOf = (change: Change): Clamp[] => clamps.get(recordOf(change)) ?? [];
  const repeated = (change: Change): number | undefined =>
    clampsOf(change).find(({ claimed }) => claimed === claimOf(change))?.given;
  const fresh = changes.filter((change) => repeated(change) === undefined);
  const isFuture = (change: Change): boolean => claimOf(change) >= now;
  const onTop = await clampsOnTop(term, fresh.filter(isFuture), facts);
  /** The time that it must stay before, or infinity. */
  const ceilingOf = (change: Change): number => {
    const top = onTop.get(recordOf(change));
    return Math.min(
      ...overtaking(clampsOf(change), claimOf(change), sentAfter).map(({ given }) => given),
      top && claimOf(change) < top.claimed && top.given <= claimOf(change) ? top.given : Infinity,
    );
  };
  const givenByChange = new Map<Change, number>();
  let stored = now;

  const moved = fresh.filter((change) => isFuture(change) || ceilingOf(change) < Infinity);
  for (const sameRecord of groupBy(moved, recordOf).values()) {
    for (const [ceiling, run] of groupBy(sameRecord, ceilingOf)) {
      for (const [change, given] of inOrderFrom(ceiling < Infinity ? ceiling - run.length : now, run)) {
        givenByChange.set(change, given);
        stored = Math.max(stored, given);
      }
    }
  }

  return {
    stored,
    // Time 0 means "never set", so a time before 1970 counts as the earliest there is.
    of: (change) => givenByChange.get(change) ?? repeated(change) ?? Math.max(claimOf(change), 1),
    remember(accepted) {
      const tuples = accepted
        .filter((change) => change.lastModified !== undefined && givenByChange.has(change))
        .map((change) => JSON.stringify([change.lastModified, recordOf(change), givenByChange.get(change)]));
      const insert = sql`insert or ignore into ${clampsTable} (author, claimed, record, given)
        select ${author}, value ->> 0, value ->> 1, value ->> 2 from ${eachOf(tuples)}`;
      return tuples.length > 0 ? [insert] : [];
    },
  };
}
