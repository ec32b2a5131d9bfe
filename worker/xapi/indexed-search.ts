/** Searches the whole store, reading about as many rows however large it is. */
import { and, asc, desc, eq, gte, isNotNull, lte, type SQL, sql } from "drizzle-orm";
import { type StatementRow, statementsTable, statementTermsTable } from "../../shared/xapi/schema.ts";
import { mayMatch } from "../../shared/xapi/search.ts";
import type { Search } from "../../shared/xapi/storage.ts";
import { ANY_TERM, BLOCK } from "../../shared/xapi/term-index.ts";
import { hashOf, type Term } from "../../shared/xapi/terms.ts";
import type { Database } from "../sql/database.ts";

/** The last `seq` that was stored by this time. They rise together, so halving finds it with no index. */
async function lastStoredBy({ orm }: Database, time: number): Promise<number> {
  const middle = sql`(low + high) / 2`;
  const isLate = sql`(select stored from statements where seq >= ${middle} order by seq limit 1) > ${time}`;
  const [found] = await orm.all<{ low: number }>(sql`
    with recursive bounds (low, high) as (
      select 0, coalesce((select max(seq) from statements), 0) + 1
      union all
      select iif(${isLate}, low, ${middle}), iif(${isLate}, ${middle}, high) from bounds where high - low > 1
    )
    select max(low) as low from bounds`);
  return found?.low ?? 0;
}

/** The first and last `seq` that a page can hold. */
async function rangeOf(
  database: Database,
  { since, until, after, ascending }: Search,
): Promise<[number, number]> {
  const first = since === undefined ? 0 : (await lastStoredBy(database, since)) + 1;
  const last = until === undefined ? Number.MAX_SAFE_INTEGER : await lastStoredBy(database, until);
  if (!after) {
    return [first, last];
  }
  return ascending ? [Math.max(first, after.seq + 1), last] : [first, Math.min(last, after.seq - 1)];
}

function blockAlsoHas(term: Term): SQL {
  return sql`exists (select 1 from statement_terms other where other.term = ${hashOf(term)}
    and other.block = ${statementTermsTable.block} and other.direct >= ${Number(term.direct)})`;
}

export async function searchIndex(database: Database, search: Search): Promise<StatementRow[]> {
  const { orm } = database;
  const { seq } = statementsTable;
  const { block, term, direct } = statementTermsTable;
  const [first, last] = await rangeOf(database, search);
  const [rarest, ...others] = search.terms;
  const order = search.ascending ? asc : desc;
  if (!rarest) {
    const where = and(gte(seq, first), lte(seq, last), mayMatch(search));
    return orm.select().from(statementsTable).where(where).orderBy(order(seq)).limit(search.limit);
  }
  // A cross join fixes the order of the loops, and that order is already the page's.
  const filedUnder = (hash: number, ...more: (SQL | undefined)[]) =>
    orm
      .select({ statement: statementsTable })
      .from(statementTermsTable)
      .crossJoin(statementsTable)
      .where(
        and(
          eq(term, hash),
          gte(block, Math.floor(first / BLOCK)),
          lte(block, Math.floor(last / BLOCK)),
          ...more,
          gte(seq, sql`max(${block} * ${BLOCK}, ${first})`),
          lte(seq, sql`min(${block} * ${BLOCK} + ${BLOCK - 1}, ${last})`),
          mayMatch(search),
        ),
      )
      .orderBy(order(block), order(seq))
      .limit(search.limit);
  const found = await Promise.all([
    filedUnder(hashOf(rarest), rarest.direct ? eq(direct, true) : undefined, ...others.map(blockAlsoHas)),
    filedUnder(ANY_TERM, isNotNull(statementsTable.targetId)),
  ]);
  const rowsBySeq = new Map(found.flat().map(({ statement }) => [statement.seq, statement]));
  const sign = search.ascending ? 1 : -1;
  return [...rowsBySeq.values()].sort((a, b) => sign * (a.seq - b.seq)).slice(0, search.limit);
}
