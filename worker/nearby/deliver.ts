/** The envelopes of one sync request. Each is judged by its author's permissions, never its carrier's. */
import type { Answer, Errand } from "../../shared/nearby/envelope.ts";
import { NEARBY_LIMITS } from "../../shared/nearby/limits.ts";
import { isObject } from "../../shared/sync/change.ts";
import type { SyncRequest } from "../../shared/sync/protocol.ts";
import { noteSync } from "../assignments/note-sync.ts";
import { type Caller, callerOf } from "../auth/sessions.ts";
import { badField } from "../http/problem.ts";
import { parsePush } from "../space/aliases.ts";
import type { RouteContext } from "../space/handler.ts";
import { applyChanges } from "../space/push.ts";
import { requireWithinWriteLimit, sync } from "../space/sync.ts";
import type { Term } from "../space/term.ts";
import { issueCertificate } from "./certify.ts";
import { type Author, type Opened, openEnvelope, runErrand, writeReceipt } from "./envelopes.ts";
import { noticesAfter } from "./notices.ts";

type Pull = Extract<Errand, { kind: "pull" }>;

/** Twenty pulls share one reply, and the carrier pays for it. A longer pull goes on with the next trip. */
const ROWS_PER_CARRIED_PULL = 1_000;

/** S11. The earliest that is missing comes first, so the answer names the earliest survivor. */
export async function requireAllInHistory(term: Term, { seen, alsoSeen = [] }: SyncRequest): Promise<void> {
  for (const commit of [seen ?? 0, ...alsoSeen].sort((a, b) => a - b)) {
    await term.requireInHistory(commit);
  }
}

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

async function pull(
  { term, rowsPerPage }: RouteContext,
  { tokenHash, keys }: Author,
  caller: Caller,
  { request, certified, made }: Pull,
): Promise<Answer> {
  await requireAllInHistory(term, request);
  await noteSync(term, caller.access, made);
  const rows = Math.min(rowsPerPage, ROWS_PER_CARRIED_PULL);
  const reply = await sync(term, caller, { pull: request.pull, fullIds: true }, rows);
  const isDue =
    certified.changed !== caller.access.changed || term.now() - certified.issued > NEARBY_LIMITS.renewAfter;
  return {
    reply: { ...reply, notices: await noticesAfter(term, request.notices) },
    certificate: isDue ? await issueCertificate(term, tokenHash, keys) : undefined,
  };
}

/** Returns a receipt for each, in order. The pushes go first, so that every pull brings what they changed. */
export async function deliver(context: RouteContext, envelopes: string[]): Promise<string[]> {
  const { term } = context;
  const receipts: string[] = [];
  const answer = async (index: number, opened: Opened | undefined): Promise<void> => {
    const answered = opened && {
      author: opened.author,
      answer: await runErrand(term, opened, (errand, caller) => {
        if (errand.kind === "photo") {
          throw badField("kind", "a photo goes to /api/carried-photos");
        }
        return errand.kind === "push"
          ? push(term, caller, errand.request)
          : pull(context, opened.author, caller, errand);
      }),
    };
    receipts[index] = await writeReceipt(term, envelopes[index] ?? "", answered);
  };

  const pulls: number[] = [];
  for (const [index, envelope] of envelopes.entries()) {
    const opened = await openEnvelope(term, envelope);
    if (isObject(opened?.errand) && opened.errand.kind === "pull") {
      pulls.push(index);
    } else {
      await answer(index, opened);
    }
  }
  // Opened again, not kept: each may inflate to the size of a whole request.
  for (const index of pulls) {
    await answer(index, await openEnvelope(term, envelopes[index] ?? ""));
  }
  return receipts;
}
