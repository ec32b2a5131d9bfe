/** A pull that came in an envelope. Its author's next chance may be a week away, so it gets many pages. */

import { among } from "../../shared/collections/columns.ts";
import type { Answer, Errand } from "../../shared/nearby/envelope.ts";
import { NEARBY_LIMITS } from "../../shared/nearby/limits.ts";
import { nextPull } from "../../shared/sync/next-pull.ts";
import type { Pull, SyncReply, SyncRequest } from "../../shared/sync/protocol.ts";
import { noteSync } from "../assignments/note-sync.ts";
import type { Caller } from "../auth/sessions.ts";
import type { RouteContext } from "../space/handler.ts";
import { commitsTable } from "../space/schema.ts";
import { sync } from "../space/sync.ts";
import type { Term } from "../space/term.ts";
import { issueCertificate } from "./certify.ts";
import type { Author } from "./envelopes.ts";
import { noticesAfter } from "./notices.ts";

/** Of JSON. The carrier pays for it, and both phones hold it in memory. */
const CHARACTERS_PER_PULL = 4_000_000;

/** What is left of a request's calls to D1, by the estimates below. */
export interface Budget {
  queries: number;
}

/** About the most that each step takes. A kept set reads, and may count, every collection. */
export const QUERIES = { push: 15, keptSet: 50, laterPageOfSet: 5 };

/** S11, in one query for however many. The earliest that is missing names the survivor. */
export async function requireAllInHistory(
  term: Term,
  { seen = 0, alsoSeen = [] }: SyncRequest,
): Promise<void> {
  const commits = [seen, ...alsoSeen].filter(Boolean).sort((a, b) => a - b);
  if (commits.length > 1) {
    const rows = await term.database.orm
      .select()
      .from(commitsTable)
      .where(among(commitsTable.stored, commits));
    const found = new Set(rows.map(({ stored }) => stored));
    await term.requireInHistory(commits.find((commit) => !found.has(commit)));
  }
  await term.requireInHistory(commits.at(-1));
}

/** A pull of several pages ends where it began, so one more catches up. */
async function pagesOf(
  { term, rowsPerPage }: RouteContext,
  caller: Caller,
  first: Pull[],
  budget: Budget,
): Promise<SyncReply[]> {
  const pages: SyncReply[] = [];
  let room = CHARACTERS_PER_PULL;
  for (let pull = first; ; budget.queries -= QUERIES.laterPageOfSet * first.length) {
    const page = await sync(term, caller, { pull, fullIds: true }, rowsPerPage);
    const next = pull.map((each, index) => nextPull(each, index, page));
    pages.push(page);
    room -= JSON.stringify(page).length;
    if (room <= 0 || budget.queries <= 0 || ![...pull, ...next].some(({ resume }) => resume)) {
      return pages;
    }
    pull = next;
  }
}

export async function answerPull(
  context: RouteContext,
  { tokenHash, keys }: Author,
  caller: Caller,
  { request, certified, made }: Extract<Errand, { kind: "pull" }>,
  budget: Budget,
): Promise<Answer> {
  const { term } = context;
  await requireAllInHistory(term, request);
  await noteSync(term, caller.access, made);
  const [reply, ...later] = await pagesOf(context, caller, request.pull ?? [], budget);
  const isDue =
    certified.changed !== caller.access.changed || term.now() - certified.issued > NEARBY_LIMITS.renewAfter;
  return {
    reply: reply && { ...reply, notices: await noticesAfter(term, request.notices) },
    later: later.length > 0 ? later : undefined,
    certificate: isDue ? await issueCertificate(term, tokenHash, keys) : undefined,
  };
}
