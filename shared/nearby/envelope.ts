/**
 * An envelope is one request to the server: signed by its author, and sealed so that its carrier cannot
 * read it. A receipt is the answer: signed by the space, with the reply sealed to the author.
 */
import * as z from "zod/mini";
import { photoModel } from "../assignments/photos.ts";
import { id } from "../collections/fields.ts";
import { LIMITS } from "../limits.ts";
import { syncReplyModel, syncRequestModel } from "../sync/protocol.ts";
import { toBase64Url } from "../text/base64.ts";
import { fingerprint, type Keys, type PublicKeys, seal } from "./jose.ts";
import { bytesOf, claimOf, signValue } from "./messages.ts";

export const ENVELOPE_KINDS = ["push", "pull", "photo"] as const;
export type EnvelopeKind = (typeof ENVELOPE_KINDS)[number];

export const errandModel = z.discriminatedUnion("kind", [
  z.object({ kind: z.literal("push"), request: syncRequestModel }),
  z.object({
    kind: z.literal("pull"),
    request: syncRequestModel,
    /** When the author had nothing more to hand over, by their own clock. */
    made: z.int(),
    /** Of the author's certificate, so that the server can send a new one when it is due. */
    certified: z.object({ issued: z.int(), changed: z.int() }),
  }),
  z.extend(photoModel, { kind: z.literal("photo"), assignmentId: id, id }),
]);

export const envelopeModel = z.object({ serial: z.string(), errand: z.unknown() });

export const answerModel = z.object({
  reply: z.optional(syncReplyModel),
  /** The further pages of a pull, each as if it had been asked for after the one before. */
  later: z.optional(z.array(syncReplyModel)),
  certificate: z.optional(z.string()),
  problem: z.optional(z.object({ code: z.string(), detail: z.string(), survivor: z.optional(z.int()) })),
});

const receiptModel = z.object({
  /** The envelope's. */
  id: z.string(),
  /** A commit that holds whatever was accepted. */
  through: z.int(),
  /** The places in the push of the changes that were refused, or true for the whole envelope. */
  refused: z.optional(z.union([z.literal(true), z.array(z.int())])),
  /** True if a change was refused for want of a record that may still be on its way. */
  isEarly: z.optional(z.boolean()),
  /** Absent when the server cannot tell who the author is. */
  answer: z.optional(z.string()),
});

export type Errand = z.infer<typeof errandModel>;
export type Answer = z.infer<typeof answerModel>;
export type Receipt = z.infer<typeof receiptModel>;

export async function writeEnvelope(
  keys: Keys,
  space: PublicKeys,
  serial: string,
  errand: Errand,
): Promise<string> {
  return toBase64Url(await seal(space, await signValue(keys, "envelope", { serial, errand })));
}

/** Taken from its bytes, so that nobody can give another envelope the same one. */
export function idOfEnvelope(envelope: string): Promise<string> {
  return fingerprint(envelope);
}

/** It does not check the signature, which only a receipt from a peer needs. */
export function claimOfReceipt(receipt: string): Receipt | undefined {
  return claimOf(receiptModel, bytesOf(receipt), LIMITS.replyBytes);
}
