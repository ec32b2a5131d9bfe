import { and, eq, gte, type SQLWrapper, sql } from "drizzle-orm";
import { keyOf, type Row } from "../../shared/collections/collection.ts";
import { groupBy } from "../../shared/group-by.ts";
import { eachOf } from "../../shared/sql/rows.ts";
import type { Change } from "../../shared/sync/change.ts";
import type { Facts } from "../../shared/sync/facts.ts";
import { clampsTable } from "./schema.ts";
import type { Term } from "./term.ts";

/** An edit made on top of one from the future claims the next millisecond (`editTime`), and each correction one more. */
const ON_TOP_WITHIN = 1_000;
/** Milliseconds left free beneath an edit that overtook another, for those that came between the two. */
const ROOM = 32;

type Clamp = typeof clampsTable.$inferSelect;

export interface Stamps {
  /** The time that a change is merged with. */
  of(change: Change): number;
  /** A time for the commit that is no earlier than any of them. */
  stored: number;
  /** True when it was put before an edit that overtook it. It must be remembered even if it lost. */
  isOvertaken(change: Change): boolean;
  /** Statements that remember the clamps of these changes. */
  remember(kept: Change[]): SQLWrapper[];
}

const recordOf = ({ collection, values }: Change): string => `${collection.name}${keyOf(collection, values)}`;
const rowOf = ({ collection, values }: Change, facts: Facts): Row | undefined =>
  facts.byKey(collection.name, keyOf(collection, values));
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
 * For each record, the clamp of its last edit, if that was made on top of one of these changes. That happens when a
 * peer saw the change, because a carrier's own changes arrive after the peer's.
 */
async function clampsOnTop(term: Term, changes: Change[], facts: Facts): Promise<Map<string, Clamp>> {
  const keys = changes.flatMap((change) => {
    const author = rowOf(change, facts)?.author;
    return author && change.lastModified
      ? [JSON.stringify([author, change.lastModified, recordOf(change)])]
      : [];
  });
  if (keys.length === 0) {
    return new Map();
  }
  const clamps = await term.database.orm.all<Clamp>(sql`select distinct clamps.* from ${eachOf(keys)}
    cross join ${clampsTable} on author = value ->> 0 and record = value ->> 2
      and claimed between (value ->> 1) + 1 and (value ->> 1) + ${ON_TOP_WITHIN}
    order by claimed`);
  return new Map(clamps.map((clamp) => [clamp.record, clamp]));
}

/** Where a run that must end before `ceiling` begins: after the row's earlier edits, if there is room for that. */
function startBefore(ceiling: number, run: Change[], facts: Facts): number {
  const row = run[0] && rowOf(run[0], facts);
  const times = [row?.lastModified ?? 0, ...Object.values(row?.clocks ?? {})].filter(
    (time) => time < ceiling,
  );
  return Math.min(ceiling - run.length, Math.max(ceiling - ROOM, ...times) + 1);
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
  const stampRun = ([ceiling, run]: [number, Change[]]): [Change, number][] =>
    ceiling < Infinity
      ? inOrderFrom(startBefore(ceiling, run, facts), run)
      : inOrderFrom(now, run.filter(isFuture));
  const givenByChange = new Map(
    [...groupBy(fresh, recordOf).values()]
      .flatMap((sameRecord) => [...groupBy(sameRecord, ceilingOf)])
      .flatMap(stampRun),
  );

  return {
    stored: Math.max(now, ...givenByChange.values()),
    // Time 0 means "never set", so a time before 1970 counts as the earliest there is.
    of: (change) => givenByChange.get(change) ?? repeated(change) ?? Math.max(claimOf(change), 1),
    isOvertaken: (change) => (givenByChange.get(change) ?? now) < now,
    remember(kept) {
      const tuples = kept
        .filter((change) => change.lastModified !== undefined && givenByChange.has(change))
        .map((change) => JSON.stringify([change.lastModified, recordOf(change), givenByChange.get(change)]));
      const insert = sql`insert or ignore into ${clampsTable} (author, claimed, record, given)
        select ${author}, value ->> 0, value ->> 1, value ->> 2 from ${eachOf(tuples)}`;
      return tuples.length > 0 ? [insert] : [];
    },
  };
}
