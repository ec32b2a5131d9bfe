/** What the app leaves for its service worker, which cannot open the replica, and what it finds on return. */
import { encodeCompact } from "../../../shared/wire/compact.ts";
import type { Account } from "../accounts/account.ts";
import { type Load, loadsOf } from "../nearby/carried.ts";
import type { Replica } from "../replica/replica.ts";
import { getState } from "../replica/state.ts";
import type { Store } from "../replica/store.ts";
import { applyReply, parseReply } from "./apply-reply.ts";
import { cursorsOf } from "./cursors.ts";
import { decodeBody } from "./link.ts";
import { unsentEntries } from "./outbox.ts";
import { firstBatch, prepareRound, type Round } from "./round.ts";
import { addUsage, BYTES_PER_EXCHANGE } from "./usage.ts";

const MAX_CHANGES = 10_000;
const MAX_LOADS = 20;

/** A sync request that is ready to send as it is. */
export interface Parcel {
  round: Round;
  token: string;
  body: Uint8Array<ArrayBuffer>;
  /** Filled in by the service worker. `order` counts its exchanges. */
  reply?: { body: Uint8Array; order: number; through: number };
}

function pack(round: Round, token: string): Parcel {
  return { round, token, body: encodeCompact(round.request) };
}

/** What the device carries, every account's outbox, and last a plain pull for the active account, for periodic sync. */
export function packParcels(replica: Replica, accounts: Account[], active: Account | undefined): Parcel[] {
  const parcels: Parcel[] = [];
  const carrier = active ?? accounts[0];
  const carry = (loads: Load[]): void => {
    for (const load of carrier ? loads : []) {
      const { personId, token } = carrier as Account;
      parcels.push(pack(prepareRound(replica, personId, [], [], load), token));
    }
  };
  const first = loadsOf(replica, "first", MAX_LOADS);
  carry(first);
  if (first.length === MAX_LOADS) {
    // There may be more, which nothing must overtake. The rest waits for the app.
    return parcels;
  }
  for (const { personId, token } of accounts) {
    const unsent = unsentEntries(replica, personId, MAX_CHANGES);
    while (unsent.length > 0) {
      const batch = unsent.splice(0, firstBatch(unsent).length);
      const cursors = unsent.length === 0 ? cursorsOf(replica, personId) : [];
      parcels.push(pack(prepareRound(replica, personId, batch, cursors), token));
    }
  }
  carry(loadsOf(replica, "last", MAX_LOADS));
  if (active && !getState(replica, "dataSaver")) {
    parcels.push(
      pack(prepareRound(replica, active.personId, [], cursorsOf(replica, active.personId)), active.token),
    );
  }
  return parcels;
}

/**
 * Applies the replies that arrived while the app was closed, as if it had asked itself. If the
 * app has heard from the server since it packed them, they are dropped: it simply sends again.
 */
export function unpackReplies(store: Store, parcels: Parcel[]): void {
  const { replica } = store;
  const seen = getState(replica, "seen");
  const epoch = getState(replica, "epoch");
  const answered = parcels.flatMap(({ round, body, reply }) =>
    reply ? [{ round, sent: body.length, ...reply }] : [],
  );
  for (const { round, sent, body } of answered.sort((a, b) => a.order - b.order)) {
    if (round.epoch === epoch && (round.request.seen ?? 0) === seen) {
      applyReply(store, round, parseReply(round, decodeBody(body)));
      addUsage(store, BYTES_PER_EXCHANGE + sent + body.length);
    }
  }
}
