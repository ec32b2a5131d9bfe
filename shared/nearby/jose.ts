/**
 * Signing is JWS with ES256 and an unencoded payload (RFC 7515, RFC 7797). Sealing is JWE with ECDH-ES
 * and A256GCM (RFC 7516, RFC 7518). Both ends know the headers, so they are rebuilt rather than sent.
 */
import { fromBase64, toBase64Url } from "../text/base64.ts";
import { concatenate } from "../wire/bytes.ts";

export type Bytes = Uint8Array<ArrayBuffer>;

/** What a signature is for. It is signed too, so that one kind of message cannot pass for another. */
export type Purpose = "certificate" | "envelope" | "receipt" | "letter" | "greeting";

/** Uncompressed P-256 points, in base64url. */
export interface PublicKeys {
  signing: string;
  sealing: string;
}

type Key = Awaited<ReturnType<typeof crypto.subtle.importKey>>;
type KeyPair = { publicKey: Key; privateKey: Key };

export interface Keys {
  signing: Key;
  sealing: Key;
  public: PublicKeys;
}

export const ECDSA = { name: "ECDSA", namedCurve: "P-256", hash: "SHA-256" };
export const ECDH = { name: "ECDH", namedCurve: "P-256" };
const SIGNATURE_BYTES = 64;
const POINT_BYTES = 65;
const IV_BYTES = 12;

const utf8 = (text: string): Bytes => new TextEncoder().encode(text) as Bytes;
const encoded = (header: object): string => toBase64Url(utf8(JSON.stringify(header)));

async function sha256(bytes: Bytes): Promise<Bytes> {
  return new Uint8Array(await crypto.subtle.digest("SHA-256", bytes));
}

/** The start of a text's SHA-256, in base64url. */
export async function fingerprint(text: string, length = 22): Promise<string> {
  return toBase64Url(await sha256(utf8(text))).slice(0, length);
}

async function pointOf({ publicKey }: KeyPair): Promise<Bytes> {
  return new Uint8Array((await crypto.subtle.exportKey("raw", publicKey)) as ArrayBuffer);
}

function agreementPair(extractable: boolean): Promise<KeyPair> {
  return crypto.subtle.generateKey(ECDH, extractable, ["deriveBits"]) as Promise<KeyPair>;
}

export async function generateKeys({ extractable }: { extractable: boolean }): Promise<Keys> {
  const signing = (await crypto.subtle.generateKey(ECDSA, extractable, ["sign", "verify"])) as KeyPair;
  const sealing = await agreementPair(extractable);
  return {
    signing: signing.privateKey,
    sealing: sealing.privateKey,
    public: { signing: toBase64Url(await pointOf(signing)), sealing: toBase64Url(await pointOf(sealing)) },
  };
}

/** Rejects a point that is not on the curve. */
export function importPoint(point: Bytes, use: keyof PublicKeys): Promise<Key> {
  const isSigning = use === "signing";
  return crypto.subtle.importKey("raw", point, isSigning ? ECDSA : ECDH, true, isSigning ? ["verify"] : []);
}

export function signingHeader(purpose: Purpose): string {
  return encoded({ alg: "ES256", b64: false, crit: ["b64"], typ: `daftari-${purpose}` });
}

function signingInput(purpose: Purpose, payload: Bytes): Bytes {
  return concatenate([utf8(`${signingHeader(purpose)}.`), payload]);
}

/** The signature, then the payload. */
export async function sign(keys: Keys, purpose: Purpose, payload: Bytes): Promise<Bytes> {
  const signature = await crypto.subtle.sign(ECDSA, keys.signing, signingInput(purpose, payload));
  return concatenate([new Uint8Array(signature), payload]);
}

export function payloadOf(signed: Bytes): Bytes {
  return signed.subarray(SIGNATURE_BYTES);
}

export async function isSignedBy(signer: PublicKeys, purpose: Purpose, signed: Bytes): Promise<boolean> {
  try {
    const key = await importPoint(fromBase64(signer.signing), "signing");
    const signature = signed.subarray(0, SIGNATURE_BYTES);
    return await crypto.subtle.verify(ECDSA, key, signature, signingInput(purpose, payloadOf(signed)));
  } catch {
    return false;
  }
}

export function sealingHeader(point: Bytes): string {
  const [x, y] = [point.subarray(1, 33), point.subarray(33)].map(toBase64Url);
  return encoded({ alg: "ECDH-ES", enc: "A256GCM", epk: { kty: "EC", crv: "P-256", x, y } });
}

/** The Concat KDF of RFC 7518, section 4.6.2. One round gives the 256 bits. */
async function contentKey(own: Key, other: Bytes): Promise<Key> {
  const agreement = { name: ECDH.name, public: await importPoint(other, "sealing") };
  const secret = new Uint8Array(await crypto.subtle.deriveBits(agreement, own, 256));
  const number = (value: number): Bytes => Uint8Array.of(0, 0, value >> 8, value & 0xff);
  const otherInfo = [number(7), utf8("A256GCM"), number(0), number(0), number(256)];
  const key = await sha256(concatenate([number(1), secret, ...otherInfo]));
  return crypto.subtle.importKey("raw", key, "AES-GCM", false, ["encrypt", "decrypt"]);
}

function gcm(iv: Bytes, point: Bytes): { name: string; iv: Bytes; additionalData: Bytes } {
  return { name: "AES-GCM", iv, additionalData: utf8(sealingHeader(point)) };
}

/** The ephemeral key, the initialisation vector, then the ciphertext and its tag. */
export async function seal(recipient: PublicKeys, plain: Bytes): Promise<Bytes> {
  const ephemeral = await agreementPair(false);
  const point = await pointOf(ephemeral);
  const iv = crypto.getRandomValues(new Uint8Array(IV_BYTES));
  const key = await contentKey(ephemeral.privateKey, fromBase64(recipient.sealing));
  return concatenate([point, iv, new Uint8Array(await crypto.subtle.encrypt(gcm(iv, point), key, plain))]);
}

/** Undefined if it was sealed to another key, or has been changed. */
export async function unseal(keys: Keys, sealed: Bytes): Promise<Bytes | undefined> {
  const point = sealed.subarray(0, POINT_BYTES);
  const iv = sealed.subarray(POINT_BYTES, POINT_BYTES + IV_BYTES);
  try {
    const key = await contentKey(keys.sealing, point);
    const ciphertext = sealed.subarray(POINT_BYTES + IV_BYTES);
    return new Uint8Array(await crypto.subtle.decrypt(gcm(iv, point), key, ciphertext));
  } catch {
    return undefined;
  }
}
