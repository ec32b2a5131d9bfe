/** A signed or sealed value is in the compact format. In another message it travels as base64url. */
import type * as z from "zod/mini";
import { fromBase64 } from "../text/base64.ts";
import { decodeCompact, encodeCompact } from "../wire/compact.ts";
import { type Bytes, type Keys, type Purpose, payloadOf, sign } from "./jose.ts";

export function signValue(keys: Keys, purpose: Purpose, value: unknown): Promise<Bytes> {
  return sign(keys, purpose, encodeCompact(value));
}

export function readValue<T>(model: z.ZodMiniType<T>, bytes: Bytes, maxBytes: number): T | undefined {
  try {
    return model.safeParse(decodeCompact(bytes, maxBytes)).data;
  } catch {
    return undefined;
  }
}

/** What a signed message claims. It says who signed it, so it is read before the signature is checked. */
export function claimOf<T>(model: z.ZodMiniType<T>, signed: Bytes, maxBytes: number): T | undefined {
  return readValue(model, payloadOf(signed), maxBytes);
}

/** Text that is not base64 gives no bytes, which no reader accepts. */
export function bytesOf(text: string): Bytes {
  try {
    return fromBase64(text);
  } catch {
    return new Uint8Array();
  }
}
