/** Tells devices which certificates are revoked or out of date, so that they can check peers offline. */
import { and, gt, isNotNull, lte, max } from "drizzle-orm";
import type { Notices } from "../../shared/sync/protocol.ts";
import type { Term } from "../space/term.ts";
import { certificatesTable } from "./schema.ts";

const newestByTerm = new WeakMap<Term, Promise<number>>();

/** Call it after a write that may have fired the triggers on `certificates`. */
export function expectNotices(term: Term): void {
  newestByTerm.delete(term);
}

async function readNewest({ database }: Term): Promise<number> {
  const { notice } = certificatesTable;
  const row = await database.orm
    .select({ newest: max(notice) })
    .from(certificatesTable)
    .where(isNotNull(notice))
    .get();
  return row?.newest ?? 0;
}

function newestNotice(term: Term): Promise<number> {
  const newest = newestByTerm.get(term) ?? readNewest(term);
  newestByTerm.set(term, newest);
  newest.catch(() => expectNotices(term));
  return newest;
}

/** Undefined when there is nothing new, which takes no query. */
export async function noticesAfter(term: Term, since: number | undefined): Promise<Notices | undefined> {
  const through = since === undefined ? since : await newestNotice(term);
  if (through === undefined || through === since) {
    return undefined;
  }
  const { serial, revoked, outdated, notice, expires } = certificatesTable;
  // A device that is ahead has heard from a history that a restore undid.
  const after = Number(since) > through ? 0 : Number(since);
  const rows = await term.database.orm
    .select({ serial, revoked, outdated })
    .from(certificatesTable)
    .where(and(gt(notice, after), lte(notice, through), gt(expires, term.now())));
  return {
    through,
    revoked: rows.filter((row) => row.revoked).map((row) => row.serial),
    outdated: rows.flatMap((row) =>
      row.revoked ? [] : [{ serial: row.serial, changed: row.outdated ?? 0 }],
    ),
  };
}
