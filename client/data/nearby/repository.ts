/** Meeting another device: the same exchange of letters, whether a channel or a file takes them across. */
import { and, count, countDistinct, eq, ne, not, sql } from "drizzle-orm";
import type { Bytes } from "../../../shared/nearby/jose.ts";
import { greetingModel } from "../../../shared/nearby/letter.ts";
import { DataError } from "../data-error.ts";
import type { CommandContext, QueryContext } from "../repositories/context.ts";
import { IS_UNANSWERED, wasGivenBy } from "./carried.ts";
import { credentialOf } from "./credentials.ts";
import { frame, unframe } from "./frame.ts";
import { asMyself } from "./identity.ts";
import { standingOf } from "./notices.ts";
import { describePeer, type Peer, rememberSender } from "./peers.ts";
import { checkLetter, peerOf, type Read, readLetter } from "./read-letter.ts";
import { carriedTable, peersTable, provisionalTable } from "./schema.ts";
import { refreshTrust } from "./start.ts";
import { type Written, writeLetter, writeOpenLetter } from "./write-letter.ts";

export type { Peer };

export interface NearbyStatus {
  /** False until the space has certified this account on this device. */
  isReady: boolean;
  /** The most recent first. `answers` counts the receipts that are waiting for them here. */
  peers: (Peer & { met: number; answers: number })[];
  carrying: { changes: number; people: number };
  /** How many edits this account is shown on a peer's word. */
  provisional: number;
}

export const nearbyQueries = {
  nearbyStatus({ store: { replica }, orm, access }: QueryContext): NearbyStatus {
    const { personId } = access;
    const answersFor = (peerId: string): number =>
      orm
        .select({ answers: count() })
        .from(carriedTable)
        .where(and(not(IS_UNANSWERED), wasGivenBy(peerId)))
        .get()?.answers ?? 0;
    const peers = orm.select().from(peersTable).where(eq(peersTable.accountId, personId)).all();
    const carrying = orm
      .select({
        changes: sql<number>`total(${carriedTable.size})`,
        people: countDistinct(carriedTable.personId),
      })
      .from(carriedTable)
      .where(and(IS_UNANSWERED, ne(carriedTable.kind, "pull")))
      .get();
    const fromPeers = and(eq(provisionalTable.accountId, personId), ne(provisionalTable.peerId, ""));
    return {
      isReady: !!credentialOf(replica, personId),
      peers: peers
        .filter(({ claims }) => standingOf(replica, claims) !== "revoked")
        .sort((a, b) => b.met - a.met)
        .map((peer) => ({ ...describePeer(replica, peer), met: peer.met, answers: answersFor(peer.id) })),
      carrying: carrying ?? { changes: 0, people: 0 },
      provisional: orm.select({ edits: count() }).from(provisionalTable).where(fromPeers).get()?.edits ?? 0,
    };
  },
};

export const nearbyCommands = {
  /** With a link, brings the certificate and the revocations up to date. It never fails, and soon gives up. */
  prepareNearby(context: CommandContext, _: undefined): Promise<void> {
    return refreshTrust(context);
  },

  /** `binding` is the same at both ends of this one connection, and at no other. */
  greetPeer({ store, access }: CommandContext, { binding }: { binding: string }): Promise<Bytes> {
    return asMyself(store, access.personId, (me) => frame(me, "greeting", { binding }));
  },

  meetPeer(
    { store, access }: CommandContext,
    { greeting, binding }: { greeting: Bytes; binding: string },
  ): Promise<Peer> {
    return asMyself(store, access.personId, async (me) => {
      const { sender, value } = await unframe(me, "greeting", greetingModel, greeting);
      if (value.binding !== binding) {
        throw new DataError("nearby-wrong-connection", "This greeting was made for another connection");
      }
      store.replica.transaction(() => rememberSender(me, sender));
      return peerOf(me, sender);
    });
  },

  /** What is new for a peer: a page of it, or with `whole` as much as a file may hold. */
  writeToPeer(
    { store, access }: CommandContext,
    { peerId, whole = false, extra }: { peerId: string; whole?: boolean; extra?: unknown },
  ): Promise<Written> {
    return asMyself(store, access.personId, (me) => writeLetter(me, peerId, whole, extra));
  },

  /** Introduces this device to any other. `withWork` adds all that waits for the server, sealed to it. */
  writeOpenLetter(
    { store, access }: CommandContext,
    { withWork, extra }: { withWork: boolean; extra?: unknown },
  ): Promise<Written> {
    return asMyself(store, access.personId, (me) => writeOpenLetter(me, withWork, extra));
  },

  /** Refuses what `readFromPeer` would, and changes nothing. */
  inspectLetter(
    { store, access }: CommandContext,
    { letter }: { letter: Bytes },
  ): Promise<Pick<Read, "peer" | "extra">> {
    return asMyself(store, access.personId, async (me) => {
      const checked = await checkLetter(me, letter);
      return { peer: peerOf(me, checked.sender), extra: checked.letter.extra };
    });
  },

  /** On a channel, `peerId` is whoever was met on it. */
  async readFromPeer(
    { store, access, syncer }: CommandContext,
    { letter, peerId }: { letter: Bytes; peerId?: string },
  ): Promise<Read> {
    const read = await asMyself(store, access.personId, (me) => readLetter(me, letter, peerId));
    if (read.count > 0) {
      syncer.pullSoon();
    }
    return read;
  },
};
