/**
 * Stands in for Web Crypto, whose threads and randomness would make a seed run differently each time. It keeps
 * the shapes and sizes, and fails on any change or wrong key, but it is no secret: a private key is its public one.
 */
import { createCipheriv, createDecipheriv, createHash } from "node:crypto";

interface ToyKey {
  bytes: Buffer;
}
type Data = Uint8Array | ArrayBuffer;
interface Gcm {
  iv: Uint8Array;
  additionalData: Uint8Array;
}

const TAG_BYTES = 16;
const bufferOf = (data: Data): Buffer => Buffer.from(new Uint8Array(data));
const copyOf = (bytes: Uint8Array): ArrayBuffer => new Uint8Array(bytes).buffer;

function hash(algorithm: string, ...parts: Data[]): Buffer {
  return parts.reduce((state, part) => state.update(bufferOf(part)), createHash(algorithm)).digest();
}

/** Returns what puts the real thing back. */
export function useToyCrypto(): () => void {
  let draws = 0;
  const draw = (): Buffer => hash("sha512", Buffer.from(String(++draws)));
  const subtle = {
    digest: async (_: string, data: Data) => copyOf(hash("sha256", data)),
    generateKey: async () => {
      const key = { bytes: Buffer.concat([Buffer.of(4), draw()]) };
      return { publicKey: key, privateKey: key };
    },
    exportKey: async (_: string, key: ToyKey) => copyOf(key.bytes),
    importKey: async (_: string, data: Data) => ({ bytes: bufferOf(data) }),
    sign: async (_: unknown, key: ToyKey, data: Data) => copyOf(hash("sha512", key.bytes, data)),
    verify: async (_: unknown, key: ToyKey, signature: Data, data: Data) =>
      hash("sha512", key.bytes, data).equals(bufferOf(signature)),
    deriveBits: async (other: { public: ToyKey }, key: ToyKey) =>
      copyOf(hash("sha256", ...[key.bytes, other.public.bytes].sort(Buffer.compare))),
    encrypt: async ({ iv, additionalData }: Gcm, key: ToyKey, data: Data) => {
      const cipher = createCipheriv("aes-256-gcm", key.bytes, iv).setAAD(additionalData);
      return copyOf(Buffer.concat([cipher.update(bufferOf(data)), cipher.final(), cipher.getAuthTag()]));
    },
    decrypt: async ({ iv, additionalData }: Gcm, key: ToyKey, data: Data) => {
      const bytes = bufferOf(data);
      const cipher = createDecipheriv("aes-256-gcm", key.bytes, iv, { authTagLength: 16 }).setAAD(
        additionalData,
      );
      cipher.setAuthTag(bytes.subarray(-TAG_BYTES));
      return copyOf(Buffer.concat([cipher.update(bytes.subarray(0, -TAG_BYTES)), cipher.final()]));
    },
  };
  const getRandomValues = (array: Uint8Array): Uint8Array => {
    array.set(draw().subarray(0, array.length));
    return array;
  };
  for (const [name, value] of Object.entries({ subtle, getRandomValues })) {
    Object.defineProperty(crypto, name, { value, configurable: true });
  }
  return () => {
    Reflect.deleteProperty(crypto, "subtle");
    Reflect.deleteProperty(crypto, "getRandomValues");
  };
}
