import { eq } from "drizzle-orm";
import { type Collection, keyOf, type Values } from "../../../shared/collections/collection.ts";
import { among } from "../../../shared/collections/columns.ts";
import { erasures } from "../../../shared/collections/erasures.ts";
import { findCollection } from "../../../shared/collections/index.ts";
import { claimOfReceipt, type Receipt } from "../../../shared/nearby/envelope.ts";
import { nextPull } from "../../../shared/sync/next-pull.ts";
import { type SyncReply, syncReplyModel } from "../../../shared/sync/protocol.ts";
import { aliasableFields, fromRecord } from "../../../shared/sync/records.ts";
import { noteDelivery } from "../nearby/carried.ts";
import { storeNotices } from "../nearby/notices.ts";
import { confirmProvisional } from "../nearby/provisional.ts";
import type { Replica } from "../replica/replica.ts";
import { accountsTable, type Cursor, cursorsTable, type Entry } from "../replica/schema.ts";
import { getState, setState } from "../replica/state.ts";
import type { Store } from "../replica/store.ts";
import { erasePeople } from "../school/erase.ts";
import { accessOf } from "./accounts.ts";
import { learnAliases, withFullIds } from "./aliases.ts";
import { cursorsOf } from "./cursors.ts";
import { layOut } from "./layers.ts";
import { LinkError } from "./link-error.ts";
import { forgetOldDeliveries, refusedEntries } from "./outbox.ts";
import { prune } from "./prune.ts";
import type { Round, SentChange } from "./round.ts";
import { applyVerdicts, type Ruling, retryIfUnblocked } from "./verdicts.ts";
import { noteVouched } from "./vouching.ts";

/** Whatever is not a whole answer to this very request is a fault of the link, never a verdict (S8). */
export function parseReply(round: Round, body: unknown): SyncReply {
  const reply = syncReplyModel.safeParse(body).data;
  const answered = (reply?.receipts ?? []).map((text) => claimOfReceipt(text)?.id);
  const carried = round.carriedIds ?? [];
  // The server may leave some envelopes for the next request, but never all.
  const fits =
    answered.every((id) => id && carried.includes(id)) && answered.length >= Math.min(carried.length, 1);
  if (!reply || (reply.verdicts ?? []).length !== round.changes.length || !fits) {
    throw new LinkError("garbled");
  }
  return reply;
}

/** Replies are applied in the order of their requests, so a record from the server is always its newest. */
export function storeRecords(store: Store, collection: Collection, records: Values[]): void {
  const epoch = getState(store.replica, "epoch");
  const rows = records.map((record) => ({ ...fromRecord(collection, record), epoch }));
  layOut(store, collection, new Map(rows.map((row) => [keyOf(collection, row), row])));
}

/** Returns true if a set has just finished arriving from its very start. */
function moveCursors(replica: Replica, round: Round, reply: SyncReply): boolean {
  let finishedWhole = false;
  for (const [index, pull] of (round.request.pull ?? []).entries()) {
    const { since, resume } = nextPull(pull, index, reply);
    replica.orm
      .update(cursorsTable)
      .set(resume ? { since, resume } : { since, resume: null, filled: true })
      .where(among(cursorsTable.id, round.cursorIds[index] ?? []))
      .run();
    finishedWhole ||= !resume && (!pull.since || !!reply.pulls?.[index]?.sinceIgnored);
  }
  return finishedWhole;
}

/** True when this one request asked for all that the account keeps, as it stood then. */
function isPulledAtOnce({ request, cursorIds }: Round, cursors: Cursor[]): boolean {
  const asked = cursorIds.flat();
  return !request.pull?.some(({ resume }) => resume) && cursors.every(({ id }) => asked.includes(id));
}

/** A refusal that comes back with a carried pull is as new as its rows, so they are no reason to try again. */
function refusedBeforeAsking(replica: Replica, { accountId, isCarried, request }: Round): Entry[] {
  const heard = Math.max(request.seen ?? 0, ...(request.alsoSeen ?? []));
  return refusedEntries(replica, accountId).filter(
    (entry) => !isCarried || Number(entry.settledThrough) <= heard,
  );
}

function noteProgress(replica: Replica, reply: SyncReply, isPaging: boolean): void {
  const received = (reply.rows ?? []).reduce((count, { records }) => count + records.length, 0);
  const announced = (reply.pulls ?? []).reduce((count, { remaining = 0 }) => count + remaining, 0);
  const before = getState(replica, "progress") || { done: 0, total: received };
  const done = before.done + received;
  setState(replica, "progress", isPaging && { done, total: Math.max(before.total + announced, done) });
}

/** The device's own erasures are not echoed (S6), so they count once they are applied. */
function erasedIn(applied: SentChange[], groups: NonNullable<SyncReply["rows"]>): string[] {
  return [...applied.map(({ collection, values }) => ({ collection, records: [values] })), ...groups]
    .filter(({ collection }) => collection === erasures.name)
    .flatMap(({ records }) => records.map(({ id }) => String(id)));
}

/** Applies a reply whole or not at all: verdicts, rows, permissions and cursors. */
export function applyReply(store: Store, round: Round, reply: SyncReply): void {
  const { replica } = store;
  const { accountId } = round;
  const ofThisAccount = eq(accountsTable.personId, accountId);
  const rulings = (reply.verdicts ?? []).map(
    (verdict, index) => ({ change: round.changes[index], verdict }) as Ruling,
  );
  const applied = rulings.filter(({ verdict }) => verdict.status === "applied").map(({ change }) => change);
  const groups = reply.rows ?? [];

  replica.transaction(() => {
    const refusedBefore = refusedBeforeAsking(replica, round);
    for (const text of reply.receipts ?? []) {
      noteDelivery(store, text, claimOfReceipt(text) as Receipt);
    }
    if (reply.notices) {
      storeNotices(replica, reply.notices, reply.now);
    }
    applyVerdicts(store, rulings, reply);
    for (const { collection: name, records } of groups) {
      const collection = findCollection(name);
      if (collection) {
        learnAliases(
          replica,
          name,
          records.map((record) => [record.alias, record.id]),
        );
        storeRecords(store, collection, withFullIds(replica, records, aliasableFields(collection)));
      }
    }
    erasePeople(store, erasedIn(applied, groups));
    const accessChanged =
      !!reply.access && JSON.stringify(reply.access) !== JSON.stringify(accessOf(replica, accountId));
    if (reply.access) {
      replica.orm.update(accountsTable).set({ access: reply.access }).where(ofThisAccount).run();
    }
    const collections = [...applied, ...groups].map(({ collection }) => collection);
    retryIfUnblocked(store, refusedBefore, { collections, access: accessChanged });

    const finishedWhole = moveCursors(replica, round, reply);
    const cursors = cursorsOf(replica, accountId);
    const isPaging = cursors.some((cursor) => cursor.resume);
    if (!isPaging && isPulledAtOnce(round, cursors)) {
      confirmProvisional(store, accountId, round.asked ?? 0, reply.through);
    }
    const deletes = [...applied.map(({ values }) => values), ...groups.flatMap(({ records }) => records)];
    // A deleted enrollment can hide a person, and a refused one leaves a new person out of reach.
    if (finishedWhole || applied.length < rulings.length || deletes.some((record) => record.deleted)) {
      setState(replica, "pruneDue", true);
    }
    noteProgress(replica, reply, isPaging);
    noteVouched(replica, round, reply.through);
    if (!isPaging) {
      // The account may have signed out while the reply was on its way.
      if (getState(replica, "pruneDue") || !accessOf(replica, accountId)) {
        prune(store);
      }
      forgetOldDeliveries(replica, reply.now);
      replica.orm.update(accountsTable).set({ lastSync: reply.now }).where(ofThisAccount).run();
    }
  });
}
