/** A letter is checked from end to end first, and then applied in one transaction. */
import { photoIdOf } from "../../../shared/assignments/photos.ts";
import { idOfEnvelope } from "../../../shared/nearby/envelope.ts";
import type { Bytes } from "../../../shared/nearby/jose.ts";
import { type Letter, letterModel, type Parcel, type Part } from "../../../shared/nearby/letter.ts";
import { bytesOf } from "../../../shared/nearby/messages.ts";
import { DataError } from "../data-error.ts";
import { applyReceipts, type CheckedReceipt, checkReceipt } from "./answers.ts";
import { dropOldCarried } from "./carried.ts";
import { altered, type Sender, unframe } from "./frame.ts";
import type { Identity } from "./identity.ts";
import { describePeer, findPeer, isPeer, type Peer, pairsWith, peerIdOf, rememberSender } from "./peers.ts";
import { readPart } from "./read-part.ts";
import type { KnownPeer } from "./schema.ts";
import { peersTable } from "./schema.ts";
import { type NamedParcel, requireRoom, takeParcels } from "./take-parcels.ts";
import { countIn } from "./write-letter.ts";

interface Checked {
  sender: Sender;
  letter: Letter;
  parts: (Part & { carry: NamedParcel[] })[];
  carry: NamedParcel[];
  receipts: CheckedReceipt[];
}

export interface Read {
  peer: Peer;
  /** How many rows, envelopes and receipts it brought. */
  count: number;
  /** True when this letter, or a later one, had been read already. */
  isReplay: boolean;
  extra: unknown;
}

function named(parcels: Parcel[]): Promise<NamedParcel[]> {
  return Promise.all(parcels.map(async (parcel) => ({ ...parcel, id: await idOfEnvelope(parcel.envelope) })));
}

export function peerOf({ store }: Identity, { device, lead, certificates }: Sender): Peer {
  const { personId } = lead.access;
  const companions = certificates.map(({ access }) => access.personId);
  return describePeer(store.replica, { id: peerIdOf(device, personId), personId, companions, claims: lead });
}

export async function checkLetter(me: Identity, message: Bytes, peerId?: string): Promise<Checked> {
  const { sender, value: letter } = await unframe(me, "letter", letterModel, message);
  if (peerId !== undefined && (peerId !== peerOf(me, sender).id || !letter.to)) {
    throw new DataError("nearby-wrong-connection", "This letter is not from the device at the other end");
  }
  if (!letter.to && letter.parts.length > 0) {
    throw altered("its records are not sealed");
  }
  const writer = sender.lead.access.personId;
  if (letter.to && !letter.parts.some(({ from, to }) => from === writer && to === me.lead.accountId)) {
    throw new DataError("nearby-not-for-you", "This was made for somebody else who uses this device");
  }
  for (const { id, jpeg } of letter.parts.flatMap((part) => part.photos)) {
    if ((await photoIdOf(bytesOf(jpeg))) !== id) {
      throw altered("a photo in it is not the one that was handed in");
    }
  }
  const receipts = [...new Set(letter.parts.flatMap((part) => part.receipts))];
  return {
    sender,
    letter,
    parts: await Promise.all(letter.parts.map(async (part) => ({ ...part, carry: await named(part.carry) }))),
    carry: await named(letter.carry),
    receipts: (await Promise.all(receipts.map((text) => checkReceipt(me, text)))).filter((each) => !!each),
  };
}

function apply(me: Identity, other: KnownPeer, { letter, parts, receipts }: Checked): void {
  const { store } = me;
  const { log, number } = letter;
  // First, so that the peer's word is weighed against the server's.
  applyReceipts(store, receipts);
  for (const pair of pairsWith(me, other)) {
    const part = parts.find(({ from, to }) => from === pair.peer.personId && to === pair.member.accountId);
    const last = pair.peer.lastLetter;
    if (!part) {
      store.replica.orm.update(peersTable).set({ isSilent: true }).where(isPeer(pair.peer)).run();
    } else if (last?.log !== log || last.number < number) {
      readPart(me, pair, part);
      store.replica.orm
        .update(peersTable)
        .set({ lastLetter: { log, number } })
        .where(isPeer(pair.peer))
        .run();
    }
  }
}

export async function readLetter(me: Identity, message: Bytes, peerId?: string): Promise<Read> {
  const { store, lead } = me;
  const checked = await checkLetter(me, message, peerId);
  const { sender, letter } = checked;
  const peer = peerOf(me, sender);
  const read = { peer, extra: letter.extra };
  return store.replica.transaction(() => {
    const before = findPeer(store.replica, lead.accountId, peer.id);
    if (letter.to && before?.lastLetter?.log === letter.log && before.lastLetter.number >= letter.number) {
      return { ...read, count: 0, isReplay: true };
    }
    dropOldCarried(store);
    rememberSender(me, sender);
    const other = findPeer(store.replica, lead.accountId, peer.id) as KnownPeer;
    if (letter.to) {
      apply(me, other, checked);
      return { ...read, count: countIn(letter), isReplay: false };
    }
    const pair = { member: lead, peer: other, access: undefined, areLeads: true };
    const count = takeParcels(me, pair, letter.log, checked.carry).length;
    requireRoom(store.replica, pair);
    return { ...read, count, isReplay: !!before && count === 0 };
  });
}
