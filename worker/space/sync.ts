import { and, lte } from "drizzle-orm";
import { readable } from "../../shared/access/reach.ts";
import { columnOf, keyOf, type Refusal } from "../../shared/collections/collection.ts";
import { groupBy } from "../../shared/group-by.ts";
import { LIMITS } from "../../shared/limits.ts";
import { hasKey } from "../../shared/sql/rows.ts";
import { type Change, isRefusal } from "../../shared/sync/change.ts";
import type { Pull, PullResult, SyncReply, SyncRequest, Verdict } from "../../shared/sync/protocol.ts";
import { type Caller, callerOf } from "../auth/sessions.ts";
import { busy, Problem } from "../http/problem.ts";
import { parsePush, type Rows, toWireRecords } from "./aliases.ts";
import { pullPage, topicsOfPull } from "./pull.ts";
import { type Pushed, push } from "./push.ts";
import type { Term } from "./term.ts";

export function requireWithinWriteLimit(count: number): void {
  if (count > LIMITS.recordsPerWrite) {
    const detail = `body: has too many records (${count}); the limit is ${LIMITS.recordsPerWrite} in one request`;
    throw new Problem(413, "too-many-records", detail, { field: "body" });
  }
}

/** The rows that beat the caller's changes, so that the device can show what won. */
async function winners(
  term: Term,
  { access, through }: Caller,
  parsed: (Change | Refusal)[],
  verdicts: Verdict[],
): Promise<Rows[]> {
  const losers = parsed.filter(
    (item, index): item is Change => !isRefusal(item) && verdicts[index]?.status === "superseded",
  );
  return Promise.all(
    [...groupBy(losers, (change) => change.collection)].map(async ([collection, changes]) => {
      const keys = changes.map(({ values }) => keyOf(collection, values));
      // A row past the watermark could be undone by a restore that the device would never notice.
      const isVouchedFor = lte(columnOf(collection, "stored"), through);
      const where = and(hasKey(collection, keys), readable(collection, access), isVouchedFor);
      return { collection, rows: await term.database.rows(collection, where) };
    }),
  );
}

interface Asked {
  tokenHash: string;
  request: SyncRequest;
  rowsPerPage: number;
  parsed: (Change | Refusal)[];
  pushed: Pushed | undefined;
}

async function pullAll(
  term: Term,
  { tokenHash, request, rowsPerPage, parsed, pushed }: Asked,
): Promise<{ reply: SyncReply; isSound: boolean }> {
  const { database } = term;
  // The push has moved the watermark, and may have changed the caller's own permissions.
  const caller = await callerOf(term, tokenHash);
  const groups: NonNullable<SyncReply["rows"]> = [];
  const results: PullResult[] = [];
  let room = rowsPerPage;
  let sendsWholeSet = false;
  let askedDatabase = false;

  for (const pull of request.pull ?? []) {
    const page = await pullPage(term, caller, pull, room);
    const isRoutine = page.since > 0 && !pull.resume;
    const news = page.batches.map(({ collection, rows }) => ({
      collection,
      rows: rows.filter((row) => !(isRoutine && pushed?.draft.isKnownAt(page.since, collection, row))),
    }));
    groups.push(...(await toWireRecords(database, news, request.fullIds ? undefined : page)));
    results.push(page.result);
    room -= page.batches.reduce((count, { rows }) => count + rows.length, 0);
    sendsWholeSet ||= page.since === 0;
    askedDatabase ||= page.askedDatabase;
  }
  groups.push(
    ...(await toWireRecords(
      database,
      await winners(term, caller, parsed, pushed?.verdicts ?? []),
      undefined,
    )),
  );

  const rows = groups.filter(({ records }) => records.length > 0);
  const reply = {
    through: caller.through,
    now: Math.max(term.now(), caller.through),
    verdicts: pushed?.verdicts,
    rows: rows.length > 0 ? rows : undefined,
    pulls: results.some((result) => Object.keys(result).length > 0) ? results : undefined,
    access: sendsWholeSet ? caller.access : undefined,
  };
  if (pushed?.verdicts.some(({ status }) => status === "superseded")) {
    // A winner may lie outside every kept set, so any commit counts.
    return { reply, isSound: term.isSettledAt(caller.through) };
  }
  const isUntouched = (pull: Pull): boolean =>
    term.isSettledAt(caller.through, topicsOfPull(caller.access, pull));
  return { reply, isSound: !askedDatabase || (request.pull ?? []).every(isUntouched) };
}

async function pushAndPull(
  term: Term,
  arriving: Caller,
  request: SyncRequest,
  rowsPerPage: number,
): Promise<SyncReply> {
  const { tokenHash } = arriving.session;
  await term.requireInHistory(request.seen);

  const parsed = await parsePush(term.database, request.push ?? []);
  const pushed = parsed.length > 0 ? await push(term, tokenHash, parsed, request.seen ?? 0) : undefined;
  const asked = { tokenHash, request, rowsPerPage, parsed, pushed };
  const { reply, isSound } = await pullAll(term, asked);
  if (isSound) {
    return reply;
  }
  // A later commit hides the versions that it replaces. If a restore undid it, this device would
  // never be sent them, nor notice (S11). So the pull is made again, with no commit beside it.
  return term.exclusively(async () => {
    if (term.ended) {
      throw busy("A write was interrupted while this was being read. Try again.");
    }
    return (await pullAll(term, asked)).reply;
  });
}

/** True of a sync that brings nothing and will find nothing, which is answered from memory. */
function isIdle(term: Term, { access }: Caller, { push = [], pull = [] }: SyncRequest): boolean {
  const isCurrent = (each: Pull): boolean =>
    !each.resume && term.lastChange(topicsOfPull(access, each)) <= (each.since ?? 0);
  return push.length === 0 && pull.every(isCurrent);
}

/** One round trip that pushes and then pulls (S6). */
export async function sync(
  term: Term,
  arriving: Caller,
  request: SyncRequest,
  rowsPerPage: number,
): Promise<SyncReply> {
  requireWithinWriteLimit((request.push ?? []).reduce((count, { records }) => count + records.length, 0));
  const exchange = (): Promise<SyncReply> => pushAndPull(term, arriving, request, rowsPerPage);
  return isIdle(term, arriving, request) ? exchange() : term.admission.run(exchange, request);
}
