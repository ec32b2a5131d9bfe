/** The people on other devices whom this one has met. */
import { and, eq, type SQL } from "drizzle-orm";
import type { Access, Role } from "../../../shared/access/access.ts";
import type { Replica } from "../replica/replica.ts";
import { now } from "../replica/store.ts";
import type { Sender } from "./frame.ts";
import type { Identity, Member } from "./identity.ts";
import { standingOf } from "./notices.ts";
import { type KnownPeer, peersTable } from "./schema.ts";

export interface Peer {
  id: string;
  personId: string;
  /** This person, and whoever else takes part from their device. */
  personIds: string[];
  name: string;
  role: Role;
  /** Their certificate has expired, or their permissions have changed. Only envelopes and receipts pass. */
  isOutdated: boolean;
}

/** One account of this device and one person on another. Each pair has its own cursors. */
export interface Pair {
  member: Member;
  peer: KnownPeer;
  /** What the peer may do. Absent when its certificate is out of date. */
  access: Access | undefined;
  /** True for the two people who are holding the devices. */
  areLeads: boolean;
}

export function peerIdOf(device: string, personId: string): string {
  return `${device} ${personId}`;
}

export function isPeer({ accountId, id }: Pick<KnownPeer, "accountId" | "id">): SQL | undefined {
  return and(eq(peersTable.accountId, accountId), eq(peersTable.id, id));
}

export function findPeer({ orm }: Replica, accountId: string, id: string): KnownPeer | undefined {
  return orm.select().from(peersTable).where(isPeer({ accountId, id })).get();
}

export function describePeer(
  replica: Replica,
  { id, personId, companions, claims }: Pick<KnownPeer, "id" | "personId" | "companions" | "claims">,
): Peer {
  const isOutdated = standingOf(replica, claims) !== "good";
  return { id, personId, personIds: companions, name: claims.name, role: claims.access.role, isOutdated };
}

/** Each lead meets everybody on the other device, so a teacher serves a class's tablet in one go. */
function pairings<Mine, Theirs>(mine: Mine[], theirs: Theirs[]): [Mine, Theirs][] {
  return mine.flatMap((member, index) =>
    theirs.slice(0, index === 0 ? undefined : 1).map((other): [Mine, Theirs] => [member, other]),
  );
}

export function rememberSender({ store, members }: Identity, { device, lead, certificates }: Sender): void {
  for (const [{ accountId }, shown] of pairings(members, certificates)) {
    const { personId } = shown.access;
    const id = peerIdOf(device, personId);
    const known = findPeer(store.replica, accountId, id);
    // An old file must not bring back permissions that a newer certificate has taken away.
    const claims = known && known.claims.issued > shown.issued ? known.claims : shown;
    const companions = (shown === lead ? certificates : [shown]).map(({ access }) => access.personId);
    const latest = { claims, companions, met: now(store), isSilent: false };
    store.replica.orm
      .insert(peersTable)
      .values({ accountId, id, device, personId, ...latest })
      .onConflictDoUpdate({ target: [peersTable.accountId, peersTable.id], set: latest })
      .run();
  }
}

/** Those who are revoked are left out. */
export function pairsWith({ store, members, lead }: Identity, other: KnownPeer): Pair[] {
  return pairings(members, other.companions).flatMap(([member, personId]) => {
    const peer = findPeer(store.replica, member.accountId, peerIdOf(other.device, personId));
    const standing = peer && standingOf(store.replica, peer.claims);
    if (!peer || standing === "revoked") {
      return [];
    }
    const access = standing === "good" ? peer.claims.access : undefined;
    return [{ member, peer, access, areLeads: member === lead && personId === other.personId }];
  });
}
