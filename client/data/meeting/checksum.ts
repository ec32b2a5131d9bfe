export const CHECKSUM_BYTES = 3;

export async function checksumOf(bytes: Uint8Array): Promise<Uint8Array> {
  return new Uint8Array(await crypto.subtle.digest("SHA-256", bytes.slice()), 0, CHECKSUM_BYTES);
}

/** It tells an accident from a value, so that the error names the right cause. It proves nothing. */
export async function withChecksum(bytes: Uint8Array): Promise<Uint8Array<ArrayBuffer>> {
  return Uint8Array.of(...bytes, ...(await checksumOf(bytes)));
}

export async function hasChecksum(bytes: Uint8Array): Promise<boolean> {
  return (
    String(await checksumOf(bytes.subarray(0, -CHECKSUM_BYTES))) === String(bytes.slice(-CHECKSUM_BYTES))
  );
}
