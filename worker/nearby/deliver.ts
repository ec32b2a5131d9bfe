/** The envelopes of one sync request. Each is judged by its author's permissions, never its carrier's. */

import type { Answer } from "../../shared/nearby/envelope.ts";
import { isObject } from "../../shared/sync/change.ts";
import type { SyncRequest } from "../../shared/sync/protocol.ts";
import { type Caller, callerOf } from "../auth/sessions.ts";
import { badField } from "../http/problem.ts";
import { parsePush } from "../space/aliases.ts";
import type { RouteContext } from "../space/handler.ts";
import { applyChanges } from "../space/push.ts";
import { requireWithinWriteLimit } from "../space/sync.ts";
import type { Term } from "../space/term.ts";
import { answerPull, QUERIES } from "./carried-pull.ts";
import { type Opened, openEnvelope, runErrand, writeReceipt } from "./envelopes.ts";

/** Half of D1's 1,000 in one invocation. The rest is for the carrier's own sync, and for reading again. */
const QUERIES_PER_REQUEST = 500;
/** Once the receipts are this long, no further pull is begun. */
const CHARACTERS_PER_REPLY = 250_000;

/** It holds full ids and no cursor, so it is good in any epoch. */
async function push(term: Term, { session }: Caller, { push = [], seen = 0 }: SyncRequest): Promise<Answer> {
  requireWithinWriteLimit(push.reduce((count, { records }) => count + records.length, 0));
  const parsed = await parsePush(term.database, push);
  const { verdicts } = await term.exclusively(async () => {
    const { access } = await callerOf(term, session.tokenHash);
    return applyChanges(term, access, parsed, { seen, isCarried: true });
  });
  return { reply: { through: term.through, now: Math.max(term.now(), term.through), verdicts } };
}

/** Undefined unless it is a pull. The errand has not been validated yet. */
function queriesOfPull(opened: Opened | undefined): number | undefined {
  if (!isObject(opened?.errand) || opened.errand.kind !== "pull") {
    return undefined;
  }
  const { request } = opened.errand;
  const sets = isObject(request) && Array.isArray(request.pull) ? request.pull.length : 0;
  return QUERIES.keptSet * Math.max(sets, 1);
}

/**
 * Returns their receipts, in order. The pushes go first, so that every pull brings what they changed.
 * The pulls that would overtax one request get none, and come again.
 */
export async function deliver(context: RouteContext, envelopes: string[]): Promise<string[]> {
  const { term } = context;
  const receipts: string[] = [];
  const budget = { queries: QUERIES_PER_REQUEST };
  const answer = async (index: number, opened: Opened | undefined): Promise<void> => {
    const answered = opened && {
      author: opened.author,
      answer: await runErrand(term, opened, (errand, caller) => {
        if (errand.kind === "photo") {
          throw badField("kind", "a photo goes to /api/carried-photos");
        }
        return errand.kind === "push"
          ? push(term, caller, errand.request)
          : answerPull(context, opened.author, caller, errand, budget);
      }),
    };
    receipts[index] = await writeReceipt(term, envelopes[index] ?? "", answered);
  };

  const pulls: { index: number; queries: number }[] = [];
  for (const [index, envelope] of envelopes.entries()) {
    const opened = await openEnvelope(term, envelope);
    const queries = queriesOfPull(opened);
    if (queries) {
      pulls.push({ index, queries });
    } else {
      budget.queries -= QUERIES.push;
      await answer(index, opened);
    }
  }
  for (const { index, queries } of pulls) {
    const length = receipts.reduce((total, receipt) => total + receipt.length, 0);
    if (length > 0 && (queries > budget.queries || length > CHARACTERS_PER_REPLY)) {
      break;
    }
    budget.queries -= queries;
    // Opened again, not kept: each may inflate to the size of a whole request.
    await answer(index, await openEnvelope(term, envelopes[index] ?? ""));
  }
  return receipts.filter(Boolean);
}
