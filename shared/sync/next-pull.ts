import type { Pull, SyncReply } from "./protocol.ts";

/** Where the pull at this place in a request stands after the reply. `since` is 0 while a whole set is coming. */
export function nextPull(pull: Pull, index: number, reply: SyncReply): Pull & { since: number } {
  const { sinceIgnored, resume } = reply.pulls?.[index] ?? {};
  const since = sinceIgnored ? 0 : (pull.since ?? 0);
  const through = (sinceIgnored ? undefined : pull.resume?.through) ?? reply.through;
  return { classIds: pull.classIds, since: resume ? since : through, resume };
}
