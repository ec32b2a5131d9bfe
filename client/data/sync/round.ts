import type { Values } from "../../../shared/collections/collection.ts";
import { collectionNamed } from "../../../shared/collections/index.ts";
import { groupBy } from "../../../shared/group-by.ts";
import { LIMITS } from "../../../shared/limits.ts";
import type { Pull, SyncRequest } from "../../../shared/sync/protocol.ts";
import { aliasableFieldsOfChange, isoTime } from "../../../shared/sync/records.ts";
import type { Load } from "../nearby/carried.ts";
import { noticesWanted } from "../nearby/notices.ts";
import type { Replica } from "../replica/replica.ts";
import type { Cursor, Entry } from "../replica/schema.ts";
import { getState } from "../replica/state.ts";
import { withAliases } from "./aliases.ts";
import { keptClassIds, OWN_SET } from "./cursors.ts";

/** Small enough to get through a link that keeps dropping. */
export const CHANGES_PER_ROUND = 500;
const CHARACTERS_PER_ROUND = 250_000;

export type SentChange = Pick<Entry, "id" | "accountId" | "collection" | "key" | "values" | "lastModified">;

/** A sync request, and all that is needed to apply its reply, even after a restart. */
export interface Round {
  accountId: string;
  epoch: number;
  request: SyncRequest;
  /** In the order of the request's records. */
  changes: SentChange[];
  /** The ids of the cursors behind each of the request's pulls. */
  cursorIds: number[][];
  /** The ids of the request's envelopes. A round that an earlier release left has neither this nor `asked`. */
  carriedIds?: string[];
  /** This device's `stored` when the request was made. */
  asked?: number;
  /** True when the request itself went in an envelope. */
  isCarried?: boolean;
}

/** The oldest entries that fit in one round. The first always does. */
export function firstBatch(entries: Entry[]): Entry[] {
  let characters = 0;
  return entries.slice(0, CHANGES_PER_ROUND).filter((entry, index) => {
    characters += JSON.stringify(entry.values).length;
    return index === 0 || characters <= CHARACTERS_PER_ROUND;
  });
}

/** Classes that stand at the same point share a pull, so keeping many costs few queries. */
function groupCursors(cursors: Cursor[]): Cursor[][] {
  const place = ({ classId, since, resume }: Cursor): string =>
    JSON.stringify([classId === OWN_SET, since, resume]);
  return [...groupBy(cursors, place).values()].slice(0, LIMITS.pullsPerSync);
}

function pullOf(cursors: Cursor[]): Pull {
  const classIds = keptClassIds(cursors);
  return {
    classIds: classIds.length > 0 ? classIds : undefined,
    since: cursors[0]?.since || undefined,
    resume: cursors[0]?.resume ?? undefined,
  };
}

/** With full ids. `changes` is in the order of the records. */
export function pushOf(entries: Entry[]): {
  push: { collection: string; records: Values[] }[];
  changes: Entry[];
} {
  const batches = [...groupBy(entries, (entry) => entry.collection)];
  const push = batches.map(([collection, group]) => ({
    collection,
    records: group.map(({ values, lastModified }) => ({ ...values, lastModified: isoTime(lastModified) })),
  }));
  return { push, changes: batches.flatMap(([, group]) => group) };
}

function orAbsent<T>(items: T[]): T[] | undefined {
  return items.length > 0 ? items : undefined;
}

export function prepareRound(
  replica: Replica,
  accountId: string,
  entries: Entry[],
  cursors: Cursor[],
  load: Load = [],
): Round {
  const { push, changes } = pushOf(entries);
  const aliased = push.map(({ collection, records }) => ({
    collection,
    records: withAliases(replica, records, aliasableFieldsOfChange(collectionNamed(collection))),
  }));
  const sets = groupCursors(cursors);
  return {
    accountId,
    epoch: getState(replica, "epoch"),
    request: {
      seen: getState(replica, "seen") || undefined,
      alsoSeen: orAbsent(getState(replica, "alsoSeen")),
      carry: orAbsent(load.map(({ body }) => body)),
      notices: noticesWanted(replica, accountId),
      push: orAbsent(aliased),
      pull: sets.map(pullOf),
    },
    changes,
    cursorIds: sets.map((set) => set.map(({ id }) => id)),
    carriedIds: load.map(({ id }) => id),
    asked: getState(replica, "stored"),
  };
}
