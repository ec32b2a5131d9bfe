import { randomBytes, scryptSync, timingSafeEqual } from "node:crypto";
import { fromBase64, toBase64Url } from "../../shared/text/base64.ts";
import { COST } from "./hash-cost.ts";

const KEY_BYTES = 32;

function derive(password: string, salt: Uint8Array, cost: typeof COST): Uint8Array {
  // Keyboards differ in how they spell an accented letter.
  return scryptSync(password.normalize("NFKC"), salt, KEY_BYTES, cost);
}

/** Slow on purpose. Call it at the edge, so that a sign-in never holds up a space's coordinator. */
export function hashPassword(password: string): string {
  const salt = randomBytes(16);
  return [
    "scrypt",
    COST.N,
    COST.r,
    COST.p,
    toBase64Url(salt),
    toBase64Url(derive(password, salt, COST)),
  ].join("$");
}

/** Takes as long when there is no hash, so that the time does not show which usernames exist. */
export function verifyPassword(password: string, hash: string | undefined): boolean {
  if (!hash) {
    hashPassword(password);
    return false;
  }
  const [, N, r, p, salt = "", key = ""] = hash.split("$");
  const derived = derive(password, fromBase64(salt), { N: Number(N), r: Number(r), p: Number(p) });
  return timingSafeEqual(derived, fromBase64(key));
}
