/** The little of a WebRTC description that differs between connections, short enough for a cheap camera. */
import { fromBase64, toBase64Url } from "../../../shared/text/base64.ts";
import { DataError } from "../data-error.ts";
import { ADDRESS_BYTES, bytesOfHex, hexOf, packAddress, unpackAddress } from "./addresses.ts";
import { CHECKSUM_BYTES, hasChecksum, withChecksum } from "./checksum.ts";

const PREFIX = "daftari1.";
const LONGEST = 1_000;
/** Each makes the picture denser. IPv4 comes first, and a phone has two or three. */
const MOST_ADDRESSES = 4;
const KINDS = ["offer", "passive", "active"] as const;
const FINGERPRINT_BYTES = 32;
const TAG_BYTES = 2;
const ICE_WORD = /^[\w+/=-]{4,255}$/;

export interface PairingCode {
  /** An answer says which end of the DTLS handshake it takes. */
  kind: (typeof KINDS)[number];
  /** The start of the offer's fingerprint, in both codes, so that an answer to another offer is noticed. */
  tag: string;
  sdp: string;
}

function valueIn(sdp: string, name: string): string {
  return new RegExp(`^a=${name}(\\S+)`, "m").exec(sdp)?.[1] ?? "";
}

/** In lower-case hexadecimal. */
export function fingerprintOf(sdp: string): string {
  return valueIn(sdp, "fingerprint:sha-256 ").replaceAll(":", "").toLowerCase();
}

export function tagOf(offerSdp: string): string {
  return fingerprintOf(offerSdp).slice(0, 2 * TAG_BYTES);
}

/** `offerSdp` is given when `sdp` answers it. */
export async function writeCode(sdp: string, offerSdp?: string): Promise<string> {
  const addresses = [...sdp.matchAll(/^a=candidate:\S+ 1 udp \d+ (\S+) (\d+) typ host/gim)]
    .flatMap(([, address = "", port]) => {
      const packed = packAddress(address);
      return packed ? [[...packed, Number(port) >> 8, Number(port) & 255]] : [];
    })
    .sort((a, b) => a.length - b.length);
  if (addresses.length === 0) {
    throw new DataError("nearby-no-network", "This device has no address on any network");
  }
  const word = (name: string): number[] => {
    const bytes = new TextEncoder().encode(valueIn(sdp, name));
    return [bytes.length, ...bytes];
  };
  const bytes = [
    offerSdp ? KINDS.indexOf(valueIn(sdp, "setup:") === "active" ? "active" : "passive") : 0,
    ...bytesOfHex(tagOf(offerSdp ?? sdp) + fingerprintOf(sdp)),
    ...word("ice-ufrag:"),
    ...word("ice-pwd:"),
    ...addresses.slice(0, MOST_ADDRESSES).flat(),
  ];
  return PREFIX + toBase64Url(await withChecksum(Uint8Array.from(bytes)));
}

function damaged(): DataError {
  return new DataError("nearby-code-damaged", "The code is incomplete or mistyped");
}

async function bytesIn(text: string): Promise<Uint8Array> {
  // A messaging app may break a pasted code into lines.
  const [, version, body = ""] =
    /daftari(\d+)\.([\w-]*)/i.exec(text.slice(0, LONGEST).replace(/\s/g, "")) ?? [];
  if (version !== "1") {
    throw new DataError(version ? "nearby-newer" : "nearby-not-a-code", "This is not a code of version 1");
  }
  const bytes = body.length % 4 === 1 ? new Uint8Array() : fromBase64(body);
  if (!(await hasChecksum(bytes))) {
    throw damaged();
  }
  return bytes.subarray(0, -CHECKSUM_BYTES);
}

export async function readCode(text: string): Promise<PairingCode> {
  const bytes = await bytesIn(text);
  let at = 0;
  const take = (length = Infinity): Uint8Array => {
    at += length;
    if (at > bytes.length) {
      throw damaged();
    }
    return bytes.subarray(at - length, at);
  };
  const byte = (): number => take(1)[0] ?? 0;
  const word = (): string => String.fromCharCode(...take(byte()));
  const kind = KINDS[byte()];
  const tag = hexOf(take(TAG_BYTES));
  const fingerprint = hexOf(take(FINGERPRINT_BYTES), ":").toUpperCase();
  const [ufrag, password] = [word(), word()];
  const candidates: string[] = [];
  while (at < bytes.length) {
    const addressKind = byte();
    const address = unpackAddress(addressKind, take(ADDRESS_BYTES[addressKind]));
    const rank = candidates.length;
    candidates.push(`a=candidate:${rank} 1 udp ${2e9 - rank} ${address} ${byte() * 256 + byte()} typ host`);
  }
  if (!kind || !ICE_WORD.test(ufrag) || !ICE_WORD.test(password) || candidates.length > MOST_ADDRESSES) {
    throw damaged();
  }
  const lines = [
    "v=0",
    "o=- 0 0 IN IP4 0.0.0.0",
    "s=-",
    "t=0 0",
    "a=group:BUNDLE 0",
    "m=application 9 UDP/DTLS/SCTP webrtc-datachannel",
    "c=IN IP4 0.0.0.0",
    "a=mid:0",
    `a=ice-ufrag:${ufrag}`,
    `a=ice-pwd:${password}`,
    `a=fingerprint:sha-256 ${fingerprint}`,
    // The offerer starts the handshake. The other end's would time out while its code waits to be scanned.
    `a=setup:${kind === "offer" ? "active" : kind}`,
    "a=sctp-port:5000",
    "a=max-message-size:262144",
    ...candidates,
    "",
  ];
  return { kind, tag, sdp: lines.join("\r\n") };
}
