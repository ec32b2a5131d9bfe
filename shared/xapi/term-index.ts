import { type SQL, sql } from "drizzle-orm";
import { among } from "../collections/columns.ts";
import { XAPI_LIMITS } from "./limits.ts";
import type { StatementRow } from "./schema.ts";

/** Statements in a block. A larger one writes fewer rows and reads more. Stored: never change it. */
export const BLOCK = 64;

/** Stands for every term, in a block where a statement has too many through its targets. No hash is this low. */
export const ANY_TERM = 0;

/** Of the `terms` column, where each takes nine. More would let a small reference cost thousands of rows. */
const INHERITED_CHARACTERS = 32 * 9;

/**
 * Files new statements under their terms. One that targets another is also filed under its
 * target's, whichever of the two came first, because the filters follow such references.
 */
export function indexStatements(rows: readonly StatementRow[]): SQL[] {
  const depth = XAPI_LIMITS.referenceDepth;
  const isNew = among(
    sql`id`,
    rows.map(({ id }) => id),
  );
  return [
    sql`insert into statement_terms (term, block, direct)
      with recursive affected (seq, id, target_id, depth) as (
        select seq, id, target_id, 0 from statements where ${isNew}
        union
        select s.seq, s.id, s.target_id, depth + 1
        from affected cross join statements s on s.target_id = affected.id where depth < ${depth}
      ), chain (seq, source, target_id, inherited, depth) as (
        select seq, seq, target_id, 0, 0 from affected
        union
        select chain.seq, s.seq, s.target_id, inherited + length(s.terms), depth + 1
        from chain cross join statements s on s.id = chain.target_id
        where depth < ${depth} and inherited <= ${INHERITED_CHARACTERS}
      )
      select value / 10, chain.seq / ${sql.raw(String(BLOCK))}, max(value % 10)
      from chain cross join statements s on s.seq = source
      cross join json_each(iif(inherited <= ${INHERITED_CHARACTERS}, s.terms, ${`[${ANY_TERM * 10 + 1}]`}))
      group by 1, 2
      on conflict do update set direct = 1 where excluded.direct > direct`,
  ];
}
