/**
 * S11: the commits that this device relies on. Direct replies form one chain, which `seen` ends. A carrier's
 * may come from before or after a restore, so each is kept until a request has had the server vouch for it.
 */
import { NEARBY_LIMITS } from "../../../shared/nearby/limits.ts";
import type { Replica } from "../replica/replica.ts";
import { getState, setState } from "../replica/state.ts";
import type { Round } from "./round.ts";

export function newestHeard(replica: Replica): number {
  return Math.max(getState(replica, "seen"), ...getState(replica, "alsoSeen"));
}

/** The newest commit whose rows this device has been sent. */
export function newestPulled(replica: Replica): number {
  return Math.max(getState(replica, "seen"), getState(replica, "carriedThrough"));
}

export function hearOf(replica: Replica, commit: number): void {
  const commits = [...new Set([...getState(replica, "alsoSeen"), commit])].sort((a, b) => a - b);
  setState(replica, "alsoSeen", commits.slice(-NEARBY_LIMITS.alsoSeen));
}

export function keepAlsoSeen(replica: Replica, keeps: (commit: number) => boolean): void {
  setState(replica, "alsoSeen", getState(replica, "alsoSeen").filter(keeps));
}

/** The reply's commit now stands for all those that its request named. */
export function noteVouched(replica: Replica, { request, isCarried }: Round, through: number): void {
  if (request.alsoSeen) {
    keepAlsoSeen(replica, (commit) => !request.alsoSeen?.includes(commit));
  }
  if (isCarried) {
    hearOf(replica, through);
  }
  setState(replica, isCarried ? "carriedThrough" : "seen", through);
}
