/** Against an independent implementation of the two standards. */
import { base64url, FlattenedSign, flattenedDecrypt, flattenedVerify } from "jose";
import { expect, it } from "vitest";
import { fromBase64 } from "../text/base64.ts";
import { concatenate } from "../wire/bytes.ts";
import {
  generateKeys,
  importPoint,
  isSignedBy,
  payloadOf,
  seal,
  sealingHeader,
  sign,
  signingHeader,
  unseal,
} from "./jose.ts";

const message = new TextEncoder().encode("Juma was late");
const [keys, others] = await Promise.all([1, 2].map(() => generateKeys({ extractable: false })));
const flipped = (bytes, place) => bytes.map((byte, index) => (index === place ? byte ^ 1 : byte));

it("[N1] makes private keys that cannot be read", async () => {
  for (const key of [keys.signing, keys.sealing]) {
    await expect(crypto.subtle.exportKey("pkcs8", key)).rejects.toThrow(/extractable/);
  }
});

it("signs as JWS does", async () => {
  const signed = await sign(keys, "letter", message);
  const jws = {
    protected: signingHeader("letter"),
    payload: payloadOf(signed),
    signature: base64url.encode(signed.subarray(0, 64)),
  };
  const verified = await flattenedVerify(jws, await importPoint(fromBase64(keys.public.signing), "signing"));
  expect(verified.protectedHeader).toMatchObject({ alg: "ES256", typ: "daftari-letter" });

  const theirs = await new FlattenedSign(message)
    .setProtectedHeader(verified.protectedHeader)
    .sign(keys.signing);
  expect(await isSignedBy(keys.public, "letter", concatenate([fromBase64(theirs.signature), message]))).toBe(
    true,
  );
});

it("seals as JWE does", async () => {
  const sealed = await seal(keys.public, message);
  const jwe = {
    protected: sealingHeader(sealed.subarray(0, 65)),
    iv: base64url.encode(sealed.subarray(65, 77)),
    ciphertext: base64url.encode(sealed.subarray(77, -16)),
    tag: base64url.encode(sealed.subarray(-16)),
  };
  const opened = await flattenedDecrypt(jwe, keys.sealing);
  expect(opened.plaintext).toEqual(message);
  expect(opened.protectedHeader).toMatchObject({ alg: "ECDH-ES", enc: "A256GCM" });
  expect(await unseal(keys, sealed)).toEqual(message);
});

it("[N8] refuses another key, another purpose, and a change to any byte", async () => {
  const [signed, sealed] = [await sign(keys, "letter", message), await seal(keys.public, message)];
  expect(await isSignedBy(others.public, "letter", signed)).toBe(false);
  expect(await isSignedBy(keys.public, "greeting", signed)).toBe(false);
  expect(await unseal(others, sealed)).toBeUndefined();
  for (const place of signed.keys()) {
    expect(await isSignedBy(keys.public, "letter", flipped(signed, place))).toBe(false);
  }
  for (const place of sealed.keys()) {
    expect(await unseal(keys, flipped(sealed, place))).toBeUndefined();
    expect(await unseal(keys, sealed.subarray(0, place))).toBeUndefined();
  }
});
