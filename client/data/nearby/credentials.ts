/** This device's keys, and the certificate of each of its accounts. */
import { eq } from "drizzle-orm";
import {
  type Certificate,
  certifiedModel,
  readCertificate,
  serialOf,
} from "../../../shared/nearby/certificate.ts";
import type { Keys, PublicKeys } from "../../../shared/nearby/jose.ts";
import { NEARBY_LIMITS } from "../../../shared/nearby/limits.ts";
import type { Account } from "../accounts/account.ts";
import type { Replica } from "../replica/replica.ts";
import { getState } from "../replica/state.ts";
import type { Context } from "../repositories/context.ts";
import { accessOf } from "../sync/accounts.ts";
import { LinkError } from "../sync/link-error.ts";
import { storeNotices } from "./notices.ts";
import { type Credential, credentialsTable, ownEnvelopesTable } from "./schema.ts";

type Parts = Pick<Context, "store" | "link" | "syncer">;

export function credentialOf({ orm }: Replica, accountId: string): Credential | undefined {
  return orm.select().from(credentialsTable).where(eq(credentialsTable.accountId, accountId)).get();
}

export function storeCredential(
  replica: Replica,
  space: PublicKeys,
  certificate: string,
  claims: Certificate,
): void {
  const accountId = claims.access.personId;
  const before = credentialOf(replica, accountId);
  const isSameSigner =
    before?.claims.serial === claims.serial &&
    before.claims.keys.signing === claims.keys.signing &&
    before.space.sealing === space.sealing;
  if (!isSameSigner) {
    // The server would refuse these, so their changes go into new ones.
    replica.orm.delete(ownEnvelopesTable).where(eq(ownEnvelopesTable.accountId, accountId)).run();
  }
  const row = { accountId, certificate, claims, space, epoch: getState(replica, "epoch") };
  replica.orm
    .insert(credentialsTable)
    .values(row)
    .onConflictDoUpdate({ target: credentialsTable.accountId, set: row })
    .run();
}

export async function needsCertificate(replica: Replica, keys: Keys, account: Account): Promise<boolean> {
  const serial = await serialOf(account.token);
  const held = credentialOf(replica, account.personId);
  return (
    held?.claims.serial !== serial ||
    held.claims.keys.signing !== keys.public.signing ||
    held.epoch !== getState(replica, "epoch") ||
    held.claims.access.changed < (accessOf(replica, account.personId)?.changed ?? 0) ||
    getState(replica, "clock").floor - held.claims.issued > NEARBY_LIMITS.renewAfter
  );
}

export async function fetchCertificate(
  { store, link, syncer }: Parts,
  keys: Keys,
  personId: string,
): Promise<void> {
  const { replica } = store;
  const body = { keys: keys.public, notices: getState(replica, "notices") };
  const answer = await syncer.as(personId, ({ token }) =>
    link.exchange({ method: "POST", path: "/api/certificates", token, body }),
  );
  const certified = certifiedModel.safeParse(answer.body).data;
  const claims = certified && (await readCertificate(certified.space, certified.certificate));
  if (!claims) {
    throw new LinkError("garbled");
  }
  replica.transaction(() => {
    // The account may have signed out meanwhile.
    if (accessOf(replica, personId)) {
      storeCredential(replica, certified.space, certified.certificate, claims);
      storeNotices(replica, certified.notices, claims.issued);
    }
  });
}
