/** The space's word on whose device holds a pair of keys, and on what that person may do. */
import * as z from "zod/mini";
import { accessModel, noticesModel } from "../sync/protocol.ts";
import { fingerprint, isSignedBy, type PublicKeys } from "./jose.ts";
import { bytesOf, claimOf } from "./messages.ts";

/** A certificate's serial is the start of its session's token hash, so the two are revoked together. */
export const SERIAL_LENGTH = 12;
const MAX_BYTES = 100_000;

const point = z.string().check(z.regex(/^B[\w-]{86}$/, "must be an uncompressed P-256 point in base64url"));

export const publicKeysModel = z.object({ signing: point, sealing: point });

const certificateModel = z.object({
  serial: z.string(),
  keys: publicKeysModel,
  name: z.string(),
  access: accessModel,
  issued: z.int(),
  expires: z.int(),
});

/** The answer of `POST /api/certificates`. */
export const certifiedModel = z.object({
  certificate: z.string(),
  space: publicKeysModel,
  notices: noticesModel,
});

export type Certificate = z.infer<typeof certificateModel>;
export type Certified = z.infer<typeof certifiedModel>;

export function serialOf(token: string): Promise<string> {
  return fingerprint(token, SERIAL_LENGTH);
}

/** Undefined unless this space signed it. */
export async function readCertificate(space: PublicKeys, text: string): Promise<Certificate | undefined> {
  const signed = bytesOf(text);
  return (await isSignedBy(space, "certificate", signed))
    ? claimOf(certificateModel, signed, MAX_BYTES)
    : undefined;
}
