import { among } from "../../../shared/collections/columns.ts";
import { correctionFrom } from "../../../shared/sync/clock.ts";
import type { SyncReply } from "../../../shared/sync/protocol.ts";
import type { Account } from "../accounts/account.ts";
import { dropCarried, isCarrying, isLight, loadsOf } from "../nearby/carried.ts";
import { hasProvisional } from "../nearby/provisional.ts";
import { carriedTable } from "../nearby/schema.ts";
import { getState, setState } from "../replica/state.ts";
import { now, type Store } from "../replica/store.ts";
import { UnknownAlias } from "./aliases.ts";
import { applyReply, parseReply } from "./apply-reply.ts";
import { cursorsOf } from "./cursors.ts";
import type { Link } from "./link.ts";
import { LinkError } from "./link-error.ts";
import { hasUnsent, unsentEntries } from "./outbox.ts";
import { beginEpoch } from "./restore.ts";
import { CHANGES_PER_ROUND, firstBatch, prepareRound, type Round } from "./round.ts";
import { applyVerdicts } from "./verdicts.ts";

/** How a round differs from the usual, after the one before it went wrong. */
interface Caution {
  maxChanges: number;
  /** How often in a row the server has rejected a request with one change. */
  rejections: number;
  fullIds?: true;
  /** Envelopes go by themselves, so that nobody's own change is blamed for one. */
  carriesApart?: true;
}

/** A proxy that cuts an upload short draws the same complaint as a bad change, but not every time. */
const REJECTIONS_TO_REFUSE = 5;

const NO_CAUTION: Caution = { maxChanges: CHANGES_PER_ROUND, rejections: 0 };

export interface Synced {
  /** True if any change went up or any row came down. */
  hadNews: boolean;
}

function isAboutTheBody({ fault, problem }: LinkError): boolean {
  return fault === "rejected" && (problem?.status === 413 || problem?.field === "body");
}

/** Mends what can be mended so that the next round may work, and rethrows the rest. */
function recover(store: Store, round: Round, caution: Caution, error: unknown): void {
  const [first, second] = round.changes;
  const { seen, alsoSeen, carry } = round.request;
  if (error instanceof UnknownAlias && !caution.fullIds) {
    caution.fullIds = true;
  } else if (error instanceof LinkError && error.fault === "restored" && (seen || alsoSeen)) {
    beginEpoch(store, error.problem?.survivor ?? 0);
  } else if (error instanceof LinkError && error.problem?.status === 413 && carry && !first) {
    // They would stand ahead of this device's own changes for ever. Their authors make new ones.
    store.replica.transaction(() => dropCarried(store, among(carriedTable.id, round.carriedIds ?? [])));
  } else if (!(error instanceof LinkError && isAboutTheBody(error) && first)) {
    throw error;
  } else if (carry) {
    caution.carriesApart = true;
  } else if (second) {
    // One change may have spoilt the whole request: halve it until that change stands alone (S8).
    caution.maxChanges = Math.ceil(round.changes.length / 2);
  } else if (error.problem?.status === 413 || ++caution.rejections >= REJECTIONS_TO_REFUSE) {
    const verdict = { status: "refused", code: error.code, reason: error.message } as const;
    const when = { through: getState(store.replica, "seen"), now: now(store) };
    store.replica.transaction(() => applyVerdicts(store, [{ change: first, verdict }], when));
    Object.assign(caution, NO_CAUTION);
  }
}

async function playRound(
  store: Store,
  link: Link,
  account: Account,
  caution: Caution,
): Promise<SyncReply | undefined> {
  const { replica, timers } = store;
  const { personId, token } = account;
  const [first, more] = loadsOf(replica, "first", 2);
  const hasRoom = !first || (!more && isLight(first) && !caution.carriesApart);
  const entries = hasRoom ? firstBatch(unsentEntries(replica, personId, caution.maxChanges)) : [];
  const load = first || entries.length > 0 ? first : loadsOf(replica, "last", 1)[0];
  // The sets that are furthest behind go first, in case there are more than one request takes.
  const cursors = cursorsOf(replica, personId).sort((a, b) => a.since - b.since);
  const round = prepareRound(replica, personId, entries, cursors, load);
  try {
    const request = { ...round.request, fullIds: caution.fullIds };
    const { body } = await link.exchange({ method: "POST", path: "/api/sync", token, body: request });
    const reply = parseReply(round, body);
    const clock = correctionFrom(reply.now, timers.now());
    replica.transaction(() => {
      setState(replica, "clock", clock);
      applyReply(store, round, reply);
    });
    return reply;
  } catch (error) {
    recover(store, round, caution, error);
    return undefined;
  }
}

/** Plays rounds until the outbox is empty and every kept set is up to date. Routinely that is one (S6). */
export async function syncAccount(
  store: Store,
  link: Link,
  account: Account,
  signal?: AbortSignal,
): Promise<Synced> {
  const caution = { ...NO_CAUTION };
  let hadNews = false;
  let goal: number | undefined;
  while (!signal?.aborted) {
    const wasResuming =
      hasProvisional(store.replica) &&
      cursorsOf(store.replica, account.personId).some(({ resume }) => resume);
    const reply = await link.turns.run(() => playRound(store, link, account, caution));
    if (!reply) {
      goal = undefined;
      continue;
    }
    caution.rejections = 0;
    hadNews ||= !!(reply.rows || reply.verdicts || reply.receipts);
    const cursors = cursorsOf(store.replica, account.personId);
    // A pull that took several pages ends where it began, so one more catches up.
    const target = reply.pulls?.some(({ resume }) => resume) ? undefined : (goal ?? reply.through);
    goal = target;
    const caughtUp = target !== undefined && cursors.every(({ since, resume }) => since >= target && !resume);
    // What peers have said is confirmed only by a pull that was not the end of a longer one.
    const isDone = caughtUp && !wasResuming;
    if (isDone && !hasUnsent(store.replica, account.personId) && !isCarrying(store.replica)) {
      break;
    }
  }
  return { hadNews };
}
