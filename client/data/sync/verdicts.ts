import { and, eq, gte, lt, or, sql } from "drizzle-orm";
import { among } from "../../../shared/collections/columns.ts";
import { COLLECTIONS, collectionNamed } from "../../../shared/collections/index.ts";
import { groupBy } from "../../../shared/group-by.ts";
import type { SyncReply, Verdict } from "../../../shared/sync/protocol.ts";
import type { Replica } from "../replica/replica.ts";
import { type Entry, outboxTable } from "../replica/schema.ts";
import { getState } from "../replica/state.ts";
import type { Store } from "../replica/store.ts";
import { learnAliases } from "./aliases.ts";
import { IS_UNSENT, isWhole, layOut, serverVersions, withEdits } from "./layers.ts";
import { ofAccount, selectEntries, sendAgain, updateEntries } from "./outbox.ts";
import type { SentChange } from "./round.ts";

export interface Ruling {
  change: SentChange;
  verdict: Verdict;
}

/** Losing to one's own later edit, which happens when a reply was lost, is nothing to report. */
function lostToAuthor(replica: Replica, entry: Entry, lost: string[]): boolean {
  const sameRecord = and(eq(outboxTable.collection, entry.collection), eq(outboxTable.key, entry.key));
  const later = selectEntries(replica, ofAccount(entry.accountId, sameRecord)).filter(
    ({ id, state }) => id > entry.id && state !== "refused",
  );
  return lost.every((field) => later.some(({ values }) => field in values));
}

function outcomeOf(replica: Replica, entry: Entry, verdict: Verdict): Partial<Entry> {
  const { status, code = null, reason = null, lost = [] } = verdict;
  const given = verdict.lastModified ? { lastModified: Date.parse(verdict.lastModified) } : {};
  if (status === "refused") {
    return { state: "refused", code, reason };
  }
  const isNews = status === "superseded" && entry.state === "waiting" && !lostToAuthor(replica, entry, lost);
  return isNews ? { state: "superseded", code, reason, lost, ...given } : { state: "delivered", ...given };
}

/**
 * S9: when the server has moved a change back from the future, the edits that this device made to
 * the record before it, and may yet send, move back too. Otherwise they would arrive later and win.
 */
function keepEarlierEditsEarlier({ orm }: Replica, { change, verdict }: Ruling): void {
  if (verdict.lastModified) {
    const given = Date.parse(verdict.lastModified);
    const { id, collection, key, lastModified, state } = outboxTable;
    const isEarlier = and(eq(collection, change.collection), eq(key, change.key), lt(id, change.id));
    orm
      .update(outboxTable)
      .set({ lastModified: sql`${given - change.id} + ${id}` })
      .where(and(isEarlier, gte(lastModified, given), or(IS_UNSENT, eq(state, "refused"))))
      .run();
  }
}

/** Gives each unsent entry the state that its verdict calls for. It leaves the rows as they are. */
export function settleEntries(
  replica: Replica,
  rulings: Ruling[],
  reply: Pick<SyncReply, "through" | "now">,
): void {
  const verdictsById = new Map(rulings.map(({ change, verdict }) => [change.id, verdict]));
  const outcomes = selectEntries(
    replica,
    and(among(outboxTable.id, [...verdictsById.keys()]), IS_UNSENT),
  ).map((entry) => ({
    id: entry.id,
    outcome: outcomeOf(replica, entry, verdictsById.get(entry.id) as Verdict),
  }));
  for (const alike of groupBy(outcomes, ({ outcome }) => JSON.stringify(outcome)).values()) {
    const settled = { ...alike[0]?.outcome, settledThrough: reply.through, settledAt: reply.now };
    updateEntries(
      replica,
      alike.map(({ id }) => id),
      settled,
    );
  }
  for (const ruling of rulings) {
    keepEarlierEditsEarlier(replica, ruling);
  }
}

/** Settles the entries, and moves each applied edit from the overlay into the server's version. */
export function applyVerdicts(
  store: Store,
  rulings: Ruling[],
  reply: Pick<SyncReply, "through" | "now">,
): void {
  const { replica } = store;
  if (rulings.length === 0) {
    return;
  }
  settleEntries(replica, rulings, reply);
  const epoch = getState(replica, "epoch");
  for (const [name, group] of groupBy(rulings, ({ change }) => change.collection)) {
    const collection = collectionNamed(name);
    const versions = serverVersions(replica, collection, [...new Set(group.map(({ change }) => change.key))]);
    const applied = group
      .filter(({ verdict }) => verdict.status === "applied")
      .map(({ change, verdict }) => ({
        ...change,
        lastModified: Date.parse(verdict.lastModified ?? "") || change.lastModified,
      }));
    for (const [key, edits] of groupBy(applied, (edit) => edit.key)) {
      const held = versions.get(key);
      // A version that a restore has put in doubt is no base for a whole record, which is certain.
      const isReplaced = held?.epoch !== epoch && edits.some((edit) => isWhole(collection, edit));
      const row = withEdits(collection, isReplaced ? undefined : held, edits);
      versions.set(key, row && { ...row, epoch: row.epoch ?? epoch });
    }
    layOut(store, collection, versions);
    learnAliases(
      replica,
      name,
      group.map(({ change, verdict }) => [verdict.alias, change.values.id]),
    );
  }
}

/** Gives refused changes another try when the cause may be gone: a parent has arrived, or permissions differ. */
export function retryIfUnblocked(
  store: Store,
  refused: Entry[],
  news: { collections: string[]; access: boolean },
): void {
  const rank = (name: string): number => COLLECTIONS.findIndex((collection) => collection.name === name);
  const earliest = Math.min(...news.collections.map(rank).filter((index) => index >= 0));
  const unblocked = refused.filter(({ code, collection }) =>
    code === "missing-parent" ? earliest <= rank(collection) : code === "not-your-class" && news.access,
  );
  sendAgain(store, unblocked);
}
