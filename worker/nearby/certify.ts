import { and, eq, lt } from "drizzle-orm";
import { peopleTable } from "../../shared/collections/people.ts";
import { type Certificate, type Certified, SERIAL_LENGTH } from "../../shared/nearby/certificate.ts";
import { importPoint, type PublicKeys } from "../../shared/nearby/jose.ts";
import { NEARBY_LIMITS } from "../../shared/nearby/limits.ts";
import { bytesOf, signValue } from "../../shared/nearby/messages.ts";
import { toBase64Url } from "../../shared/text/base64.ts";
import { fullName } from "../../shared/text/names.ts";
import { callerOf } from "../auth/sessions.ts";
import { badField } from "../http/problem.ts";
import type { Term } from "../space/term.ts";
import { noticesAfter } from "./notices.ts";
import { certificatesTable } from "./schema.ts";
import { spaceKeys } from "./space-keys.ts";

/** In the write's own turn, so that no revocation or change of permissions slips between reading and storing. */
async function register(term: Term, tokenHash: string, keys: PublicKeys): Promise<Certificate> {
  const { orm } = term.database;
  const { access } = await callerOf(term, tokenHash);
  const { personId } = access;
  const person = await orm.select().from(peopleTable).where(eq(peopleTable.id, personId)).get();
  const serial = tokenHash.slice(0, SERIAL_LENGTH);
  const issued = term.now();
  const expires = issued + NEARBY_LIMITS.certificateLasts;
  const { revoked, expires: ends, personId: holder } = certificatesTable;
  const latest = { keys, expires, isPupil: access.role === "student" };
  await term.write([
    orm.delete(certificatesTable).where(and(eq(holder, personId), eq(revoked, true), lt(ends, issued))),
    orm
      .insert(certificatesTable)
      .values({ serial, tokenHash, personId, ...latest })
      .onConflictDoUpdate({ target: certificatesTable.serial, set: latest }),
  ]);
  return { serial, keys, name: person ? fullName(person) : "", access, issued, expires };
}

/** Says, under the space's signature, whose these keys are and what that person may do now. */
export async function issueCertificate(term: Term, tokenHash: string, keys: PublicKeys): Promise<string> {
  const signer = await spaceKeys(term);
  const certificate = await term.exclusively(() => register(term, tokenHash, keys));
  return toBase64Url(await signValue(signer, "certificate", certificate));
}

export async function certify(
  term: Term,
  tokenHash: string,
  { keys, notices = 0 }: { keys: PublicKeys; notices?: number },
): Promise<Certified> {
  for (const use of ["signing", "sealing"] as const) {
    await importPoint(bytesOf(keys[use]), use).catch(() => {
      throw badField(`keys.${use}`, "is not a point of P-256");
    });
  }
  return {
    certificate: await issueCertificate(term, tokenHash, keys),
    space: (await spaceKeys(term)).public,
    notices: (await noticesAfter(term, notices)) ?? { through: notices, revoked: [], outdated: [] },
  };
}
