/** Signing, sealing and checking what passes between two devices. Nothing here changes the replica. */
import type * as z from "zod/mini";
import { type Certificate, readCertificate } from "../../../shared/nearby/certificate.ts";
import { type Bytes, isSignedBy, type PublicKeys, seal, unseal } from "../../../shared/nearby/jose.ts";
import { NEARBY_LIMITS } from "../../../shared/nearby/limits.ts";
import { claimOf, signValue } from "../../../shared/nearby/messages.ts";
import { concatenate } from "../../../shared/wire/bytes.ts";
import { DataError } from "../data-error.ts";
import { type Identity, NAME_LENGTH, nameOfKeys } from "./identity.ts";
import { standingOf } from "./notices.ts";

const VERSION = 1;
/** In place of a device's name, on a message that is signed but not sealed. */
const ANYBODY = "*".repeat(NAME_LENGTH);
const HEAD_BYTES = 1 + 2 * NAME_LENGTH;

type Purpose = "letter" | "greeting";

/** A device whose signature is good. */
export interface Sender {
  device: string;
  lead: Certificate;
  /** The lead's, then those of the device's other people that are not revoked. */
  certificates: Certificate[];
}

export function altered(cause: string): DataError {
  return new DataError("nearby-altered", `This was changed or cut short on the way: ${cause}`);
}

export function revoked(): DataError {
  return new DataError("nearby-revoked", "The other device has been signed out or disconnected");
}

export function tooLarge(what: string, limit: number): DataError {
  return new DataError("nearby-too-large", `${what} is too large; the limit is ${limit} bytes`);
}

/** The version, the space's name and the recipient's are in the clear, so that a refusal can name its cause. */
export async function frame(me: Identity, purpose: Purpose, value: object, to?: PublicKeys): Promise<Bytes> {
  const recipient = to && (await nameOfKeys(to));
  const certificates = me.members.slice(0, NEARBY_LIMITS.certificates).map((each) => each.certificate);
  const signed = await signValue(me.keys, purpose, { ...value, certificates, to: recipient });
  const names = new TextEncoder().encode((await nameOfKeys(me.space)) + (recipient ?? ANYBODY));
  return concatenate([Uint8Array.of(VERSION), names, to ? await seal(to, signed) : signed]);
}

async function unwrap(me: Identity, message: Bytes): Promise<{ signed: Bytes; to: string | undefined }> {
  if (message.length > NEARBY_LIMITS.letterBytes) {
    throw tooLarge("A letter", NEARBY_LIMITS.letterBytes);
  }
  const names = new TextDecoder().decode(message.subarray(1, HEAD_BYTES));
  const [space, to] = [names.slice(0, NAME_LENGTH), names.slice(NAME_LENGTH)];
  if (message.length < HEAD_BYTES || !message[0] || !/^[\w*-]+$/.test(names)) {
    throw altered("it does not begin as a letter does");
  }
  if (message[0] !== VERSION) {
    throw new DataError("nearby-newer", `This is in version ${message[0]}; version ${VERSION} is known`);
  }
  if (space !== (await nameOfKeys(me.space))) {
    throw new DataError("nearby-other-space", "This comes from another space");
  }
  if (to !== ANYBODY && to !== me.device) {
    throw new DataError("nearby-not-for-you", "This was made for another device");
  }
  const body = message.subarray(HEAD_BYTES);
  const signed = to === ANYBODY ? body : await unseal(me.keys, body);
  if (!signed) {
    throw altered("its seal is broken");
  }
  return { signed, to: to === ANYBODY ? undefined : to };
}

async function senderOf(me: Identity, texts: string[], purpose: Purpose, signed: Bytes): Promise<Sender> {
  const [lead, ...others] = await Promise.all(texts.map((text) => readCertificate(me.space, text)));
  if (!lead || !(await isSignedBy(lead.keys, purpose, signed))) {
    throw altered("its signature is wrong");
  }
  const device = await nameOfKeys(lead.keys);
  if (device === me.device) {
    throw new DataError("nearby-own", "This was made on this same device");
  }
  const isRevoked = (each: Certificate): boolean => standingOf(me.store.replica, each) === "revoked";
  if (isRevoked(lead)) {
    throw revoked();
  }
  const isOfDevice = (each: Certificate | undefined): each is Certificate =>
    each?.keys.signing === lead.keys.signing && each.keys.sealing === lead.keys.sealing;
  const companions = others.filter(isOfDevice).filter((each) => !isRevoked(each));
  return { device, lead, certificates: [lead, ...companions] };
}

export async function unframe<T extends { certificates: string[]; to?: string }>(
  me: Identity,
  purpose: Purpose,
  model: z.ZodMiniType<T>,
  message: Bytes,
): Promise<{ sender: Sender; value: T }> {
  const { signed, to } = await unwrap(me, message);
  const value = claimOf(model, signed, NEARBY_LIMITS.letterBytes);
  // The recipient is signed too, or one could seal a letter anew and pass it on as the writer's to somebody else.
  if (!value || value.to !== to) {
    throw altered("it cannot be read");
  }
  return { sender: await senderOf(me, value.certificates, purpose, signed), value };
}
