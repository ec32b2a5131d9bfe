import type { Interest } from "../../../shared/sync/protocol.ts";
import type { Replica } from "../replica/replica.ts";
import { accessOf } from "./accounts.ts";
import { cursorsOf, keptClassIds } from "./cursors.ts";
import { findList, type ListName } from "./stored-lists.ts";

const MAX_LISTS_OF_INTEREST = 50;

/** What an account's socket should listen for. `subject` changes only when the server must be told again. */
export function interestOf(
  replica: Replica,
  accountId: string,
  watched: ListName[],
): { interest: Interest; subject: string } | undefined {
  const cursors = cursorsOf(replica, accountId);
  const stored = watched.flatMap((name) => (name.accountId === accountId && findList(replica, name)) || []);
  const lists = stored
    .slice(-MAX_LISTS_OF_INTEREST)
    .map(({ collection, query, through }) => ({ collection, query, through }));
  const interest: Interest = {
    through: Math.min(...cursors.map(({ since }) => since)),
    classIds: keptClassIds(cursors),
    lists,
  };
  const subject = JSON.stringify([
    accessOf(replica, accountId),
    interest.classIds,
    lists.map(({ collection, query }) => [collection, query]),
  ]);
  return cursors.length > 0 ? { interest, subject } : undefined;
}
