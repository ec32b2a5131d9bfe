import { lte } from "drizzle-orm";
import { isStaff } from "../../../shared/access/access.ts";
import type { Bytes } from "../../../shared/nearby/jose.ts";
import type { Letter, Parcel } from "../../../shared/nearby/letter.ts";
import { NEARBY_LIMITS } from "../../../shared/nearby/limits.ts";
import { toBase64Url } from "../../../shared/text/base64.ts";
import { DataError } from "../data-error.ts";
import type { Replica } from "../replica/replica.ts";
import { getState, setState } from "../replica/state.ts";
import { dropOldCarried, IS_UNANSWERED } from "./carried.ts";
import { encloseWork } from "./enclose.ts";
import { frame, revoked } from "./frame.ts";
import type { Identity } from "./identity.ts";
import { FOR_ANYBODY, outlinesOf } from "./own-envelopes.ts";
import { carriedParcels, ownParcel, weighCarried } from "./parcels.ts";
import { findPeer, type Pair, pairsWith } from "./peers.ts";
import { carriedTable } from "./schema.ts";
import { cutOff, writePart } from "./write-part.ts";

/** The last thing stored may overshoot, so a file's share leaves half of the limit free. */
const ROOM = { page: 1_000_000, file: NEARBY_LIMITS.letterBytes / 2 };

export interface Written {
  letter: Bytes;
  /** How many rows, envelopes and receipts it holds. */
  count: number;
  /** True if some did not fit. They go in the letter after the reader's next. */
  more: boolean;
}

function nextNumber(replica: Replica): Pick<Letter, "log" | "number"> {
  const last = getState(replica, "lastLetter");
  const log = last ? last.log : toBase64Url(crypto.getRandomValues(new Uint8Array(9)));
  const next = { log, number: last ? last.number + 1 : 1 };
  setState(replica, "lastLetter", next);
  return next;
}

export function countIn({ parts, carry }: Pick<Letter, "parts" | "carry">): number {
  return parts.reduce(
    (sum, part) => sum + part.rows.length + part.carry.length + part.receipts.length,
    carry.length,
  );
}

/**
 * Staff do not leave the class's records with a pupil, even sealed: only the changes that concern that pupil.
 * The same goes for those who merely share the other device, so that a tablet is not handed forty copies.
 */
async function encloseFor(me: Identity, { member, peer, access }: Pair, holderId: string): Promise<void> {
  if (peer.id === holderId && (!isStaff(member.access.role) || isStaff(peer.claims.access.role))) {
    await encloseWork(me, member, peer.id);
  } else if (access) {
    await encloseWork(me, member, peer.id, access);
  }
}

export async function writeLetter(
  me: Identity,
  peerId: string,
  whole: boolean,
  extra: unknown,
): Promise<Written> {
  const { replica } = me.store;
  const other = findPeer(replica, me.lead.accountId, peerId);
  if (!other) {
    throw new DataError("nearby-unknown-peer", "This device has not met that one");
  }
  const pairs = pairsWith(me, other);
  if (!pairs.some(({ areLeads }) => areLeads)) {
    throw revoked();
  }
  for (const pair of pairs) {
    await encloseFor(me, pair, peerId);
  }
  const { more, ...value } = replica.transaction(() => {
    dropOldCarried(me.store);
    const numbered = nextNumber(replica);
    const room = { bytes: whole ? ROOM.file : ROOM.page };
    // A part that the reader never acknowledges would be news in every letter, and the meeting would not end.
    const written = pairs.map((pair) =>
      pair.peer.isSilent && !whole
        ? { ...writePart(replica, pair, numbered.log, { bytes: 0 }), more: false }
        : writePart(replica, pair, numbered.log, room),
    );
    // Each pupil of a tablet has the same receipts for their teacher. A reader takes them from any part.
    const returned = new Set<string>();
    const isFirst = (receipt: string): boolean => !returned.has(receipt) && !!returned.add(receipt);
    const parts = written.map(({ part }) => ({ ...part, receipts: part.receipts.filter(isFirst) }));
    return { ...numbered, parts, carry: [], extra, more: written.some((each) => each.more) };
  });
  return { letter: await frame(me, "letter", value, other.claims.keys), count: countIn(value), more };
}

/** Everything that waits for the server here, oldest first, as far as it fits. */
function allWork({ store, members, device }: Identity): { carry: Parcel[]; more: boolean } {
  const { replica } = store;
  const own = members.flatMap((member) =>
    outlinesOf(replica, member.accountId, [FOR_ANYBODY]).map((outline) => ({ ...outline, member })),
  );
  const cut = cutOff([...own, ...weighCarried(replica, IS_UNANSWERED)], 0, { bytes: ROOM.file });
  const through = cut ?? getState(replica, "stored");
  const carry = [
    ...carriedParcels(replica, lte(carriedTable.stored, through)),
    ...own
      .filter(({ stored }) => stored <= through)
      .map((outline) => ({
        ...ownParcel(replica, outline.member, outline),
        source: { personId: outline.accountId, device },
      })),
  ];
  return { carry, more: cut !== undefined };
}

/** It is not sealed, because it holds only certificates, and envelopes that are. */
export async function writeOpenLetter(me: Identity, withWork: boolean, extra: unknown): Promise<Written> {
  const { replica } = me.store;
  for (const member of withWork ? me.members : []) {
    await encloseWork(me, member, FOR_ANYBODY);
  }
  const { carry, more } = withWork ? allWork(me) : { carry: [], more: false };
  const value = { ...nextNumber(replica), parts: [], carry, extra };
  return { letter: await frame(me, "letter", value), count: carry.length, more };
}
