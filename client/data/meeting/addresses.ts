/** Where a browser says that it can be reached, as text and as bytes. */
export const ADDRESS_BYTES = [4, 16, 16] as const;
const [IPV4, IPV6, MDNS] = [0, 1, 2];
/** A browser that may not use the camera hides its address behind such a name. */
const MDNS_NAME = /^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}\.local$/i;

export function bytesOfHex(text: string): number[] {
  return (text.match(/[\da-f]{2}/gi) ?? []).map((pair) => Number.parseInt(pair, 16));
}

export function hexOf(bytes: Uint8Array, separator = ""): string {
  return Array.from(bytes, (byte) => byte.toString(16).padStart(2, "0")).join(separator);
}

/** Its kind, which is an index of `ADDRESS_BYTES`, and then its bytes. Undefined for any other name. */
export function packAddress(address: string): number[] | undefined {
  if (/^\d+(\.\d+){3}$/.test(address)) {
    return [IPV4, ...address.split(".").map(Number)];
  }
  if (MDNS_NAME.test(address)) {
    return [MDNS, ...bytesOfHex(address.slice(0, 36))];
  }
  if (/^[\da-f]*(:[\da-f]*){2,7}$/i.test(address)) {
    const [head = [], tail = []] = address.split("::").map((half) => half.match(/\w+/g) ?? []);
    const groups = [...head, ...Array(8 - head.length - tail.length).fill(""), ...tail];
    return [IPV6, ...bytesOfHex(groups.map((group) => group.padStart(4, "0")).join(""))];
  }
}

export function unpackAddress(kind: number, bytes: Uint8Array): string {
  if (kind === IPV4) {
    return bytes.join(".");
  }
  return kind === IPV6
    ? hexOf(bytes).replace(/.{4}(?!$)/g, "$&:")
    : hexOf(bytes).replace(/(.{8})(.{4})(.{4})(.{4})(.{12})/, "$1-$2-$3-$4-$5.local");
}
