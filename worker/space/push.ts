import type { SQL, SQLWrapper } from "drizzle-orm";
import type { Access } from "../../shared/access/access.ts";
import { type Collection, keyOf, type Refusal } from "../../shared/collections/collection.ts";
import { COLLECTIONS } from "../../shared/collections/index.ts";
import { MINUTE } from "../../shared/durations.ts";
import { groupBy } from "../../shared/group-by.ts";
import { hasKey, lookupConditions } from "../../shared/sql/rows.ts";
import { type Change, isRefusal } from "../../shared/sync/change.ts";
import { Facts } from "../../shared/sync/facts.ts";
import { type Judged, judge, lookupsFor } from "../../shared/sync/judge.ts";
import type { Verdict } from "../../shared/sync/protocol.ts";
import { isoTime } from "../../shared/sync/records.ts";
import { callerOf } from "../auth/sessions.ts";
import { expectNotices } from "../nearby/notices.ts";
import { withErasures } from "../school/erasure.ts";
import type { Database } from "../sql/database.ts";
import { Draft } from "./draft.ts";
import { chargeForChanges } from "./quotas.ts";
import { stampChanges } from "./stamps.ts";
import type { Term } from "./term.ts";

/** No request is on its way for longer. */
const LONGEST_JOURNEY = 10 * MINUTE;

export interface Pushed {
  /** One for each change, in the same order (S8). */
  verdicts: Verdict[];
  draft: Draft;
}

interface Options {
  byTokenHash?: string;
  /** The newest commit that the author's device had heard of. Absent for a caller that is not a device. */
  seen?: number;
  /** True when the changes came in an envelope, and so may have been on their way for weeks. */
  isCarried?: boolean;
  /** Written in the same transaction, if any change is. */
  alongside?: SQLWrapper[];
  /** Commits nothing if any change is refused. */
  allOrNothing?: boolean;
}

/** A handful of queries, however many changes: their own rows, then what their rules consult. */
async function loadFacts(database: Database, changesByCollection: Map<Collection, Change[]>): Promise<Facts> {
  const facts = new Facts({ complete: true });
  const load = async ({ collection, where }: { collection: Collection; where: SQL }): Promise<void> => {
    for (const row of await database.rows(collection, where)) {
      facts.put(collection, row);
    }
  };
  await Promise.all(
    [...changesByCollection].map(([collection, changes]) =>
      load({
        collection,
        where: hasKey(
          collection,
          changes.map(({ values }) => keyOf(collection, values)),
        ),
      }),
    ),
  );
  const lookups = [...changesByCollection.values()].flat().flatMap((change) => lookupsFor(change, facts));
  await Promise.all(lookupConditions(lookups).map(load));
  return facts;
}

function verdictOn(change: Change, stamp: number, { row, lost }: Judged): Verdict {
  const verdict: Verdict =
    lost.length === 0
      ? { status: "applied" }
      : { status: "superseded", code: "later-edit", reason: `${lost.join(", ")}: a later edit won`, lost };
  if (change.lastModified !== undefined && change.lastModified !== stamp) {
    verdict.lastModified = isoTime(stamp);
  }
  if (typeof row.alias === "number") {
    verdict.alias = row.alias;
  }
  return verdict;
}

/** Judges changes and commits those that pass, together. Call it inside `term.exclusively`. */
export async function applyChanges(
  term: Term,
  access: Access,
  parsed: (Change | Refusal)[],
  { byTokenHash, seen = term.through, isCarried, alongside = [], allOrNothing }: Options = {},
): Promise<Pushed> {
  const changes = parsed.filter((item): item is Change => !isRefusal(item));
  const changesByCollection = groupBy(changes, (change) => change.collection);
  const facts = await loadFacts(term.database, changesByCollection);
  const sentAfter = isCarried ? seen : Math.max(seen, term.nextStored() - LONGEST_JOURNEY);
  const stamps = await stampChanges(term, access.personId, changes, sentAfter, facts);
  const draft = new Draft(facts, stamps.stored);
  const verdicts = new Map<Change, Verdict>();
  const accepted: Change[] = [];

  const decide = (change: Change): void => {
    const judged = judge(change, stamps.of(change), access, facts);
    if (isRefusal(judged)) {
      verdicts.set(change, { status: "refused", ...judged });
      return;
    }
    if (judged.changed) {
      draft.accept(change.collection, access, judged);
      accepted.push(change);
    }
    verdicts.set(change, verdictOn(change, stamps.of(change), judged));
  };

  // Parents go first, and an edit that came before its record's creation gets a second try.
  for (const collection of COLLECTIONS) {
    const ofCollection = changesByCollection.get(collection) ?? [];
    if (collection.aliased && ofCollection.length > 0) {
      await draft.prepareAliases(term.database, collection);
    }
    ofCollection.forEach(decide);
    ofCollection.filter((change) => verdicts.get(change)?.code === "missing-parent").forEach(decide);
  }
  const inOrder = parsed.map(
    (item): Verdict => (isRefusal(item) ? { status: "refused", ...item } : (verdicts.get(item) as Verdict)),
  );
  const isSpoilt = allOrNothing && inOrder.some(({ status }) => status === "refused");
  const beaten = changes.filter(
    (change) => stamps.isOvertaken(change) && verdicts.get(change)?.status === "superseded",
  );
  const kept = [...new Set([...accepted, ...beaten])];
  if (kept.length > 0 && !isSpoilt) {
    const counting = await chargeForChanges(term, access, kept);
    if (isRefusal(counting)) {
      return { draft, verdicts: inOrder.map(() => ({ status: "refused", ...counting })) };
    }
    const notes = [...stamps.remember(kept), ...counting];
    if (draft.isEmpty) {
      await term.write(notes);
      return { draft, verdicts: inOrder };
    }
    const commit = draft.toCommit([...notes, ...alongside]);
    const whole = await withErasures(term, commit, accepted);
    await term.commit({ ...whole, byTokenHash });
    if (whole.changesAccessOf.length > 0) {
      expectNotices(term);
    }
  }
  return { draft, verdicts: inOrder };
}

/** Applies a caller's changes with the permissions that they have when their turn comes. */
export function push(
  term: Term,
  tokenHash: string,
  parsed: (Change | Refusal)[],
  seen?: number,
): Promise<Pushed> {
  return term.exclusively(async () => {
    const { access } = await callerOf(term, tokenHash);
    return applyChanges(term, access, parsed, { byTokenHash: tokenHash, seen });
  });
}
