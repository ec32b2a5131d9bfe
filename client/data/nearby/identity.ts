/** Who this device is in a meeting. */
import { type Access, isStaff } from "../../../shared/access/access.ts";
import { fingerprint, type Keys, type PublicKeys } from "../../../shared/nearby/jose.ts";
import { SerialQueue } from "../../../shared/serial-queue.ts";
import { DataError } from "../data-error.ts";
import type { Replica } from "../replica/replica.ts";
import { accountsTable } from "../replica/schema.ts";
import type { Store } from "../replica/store.ts";
import { credentialOf } from "./credentials.ts";
import type { Credential } from "./schema.ts";

/** Gives the same keys every time, making them first if it must. Their private halves cannot be read. */
export type Keyring = () => Promise<Keys>;

export type Member = Credential & { access: Access };

export interface Identity {
  store: Store;
  keys: Keys;
  device: string;
  space: PublicKeys;
  /** The person at the screen. */
  lead: Member;
  /** The lead, then the pupils and guardians who share the device. Staff take part only in person. */
  members: Member[];
}

export const NAME_LENGTH = 12;

interface Parts {
  keyring: Keyring;
  turns: SerialQueue;
}

const partsByReplica = new WeakMap<Replica, Parts>();

export function useKeyring(replica: Replica, keyring: Keyring): void {
  partsByReplica.set(replica, { keyring, turns: new SerialQueue() });
}

/** The short name of a device or a space. */
export function nameOfKeys({ signing, sealing }: PublicKeys): Promise<string> {
  return fingerprint(signing + sealing, NAME_LENGTH);
}

function notCertified(): DataError {
  return new DataError("nearby-not-certified", "This account has no certificate on this device yet");
}

function partsOf(replica: Replica): Parts {
  const parts = partsByReplica.get(replica);
  if (!parts) {
    throw notCertified();
  }
  return parts;
}

export function keysOf(replica: Replica): Promise<Keys> {
  return partsOf(replica).keyring();
}

async function identityOf(store: Store, keys: Keys, accountId: string): Promise<Identity> {
  const device = await nameOfKeys(keys.public);
  const certified = store.replica.orm
    .select()
    .from(accountsTable)
    .all()
    .flatMap(({ personId, access }) => {
      const credential = credentialOf(store.replica, personId);
      return credential?.claims.keys.signing === keys.public.signing ? [{ ...credential, access }] : [];
    });
  const lead = certified.find((member) => member.accountId === accountId);
  if (!lead) {
    throw notCertified();
  }
  const others = certified.filter(
    (each) => each !== lead && !isStaff(each.access.role) && each.space.signing === lead.space.signing,
  );
  return { store, keys, device, space: lead.space, lead, members: [lead, ...others] };
}

/** Web Crypto is asynchronous and the replica is not, so meetings take turns. */
export function asMyself<T>(store: Store, accountId: string, work: (me: Identity) => Promise<T>): Promise<T> {
  const { turns, keyring } = partsOf(store.replica);
  return turns.run(async () => work(await identityOf(store, await keyring(), accountId)));
}
