/** A bundle is a header, a letter, and then the lesson files that the letter lists. */
import { DataError } from "../data-error.ts";
import { CHECKSUM_BYTES, checksumOf, hasChecksum, withChecksum } from "./checksum.ts";
import { MEETING_LIMITS } from "./limits.ts";

/** Whoever taps the file sees this in a text viewer. Every version starts with the same header. */
const MAGIC = new TextEncoder().encode("Daftari nearby\n");
const VERSION = 1;
const AT = {
  version: MAGIC.length,
  letter: MAGIC.length + 1,
  files: MAGIC.length + 5,
  letterSum: MAGIC.length + 9,
  end: MAGIC.length + 9 + CHECKSUM_BYTES,
};
const HEADER_BYTES = AT.end + CHECKSUM_BYTES;

export interface Bundle {
  letter: Uint8Array<ArrayBuffer>;
  /** Left on the disk. */
  files: Blob;
}

export function altered(detail: string): DataError {
  return new DataError("nearby-altered", detail);
}

export async function packBundle({ letter, files }: Bundle): Promise<Blob> {
  const header = new Uint8Array(AT.end);
  const view = new DataView(header.buffer);
  header.set([...MAGIC, VERSION]);
  view.setUint32(AT.letter, letter.length);
  view.setUint32(AT.files, files.size);
  header.set(await checksumOf(letter), AT.letterSum);
  return new Blob([await withChecksum(header), letter, files]);
}

async function bytesOf(blob: Blob): Promise<Uint8Array<ArrayBuffer>> {
  return new Uint8Array(await blob.arrayBuffer());
}

/** Checks only the shape. The letter's signature covers the letter and, by their hashes, the files. */
export async function unpackBundle(blob: Blob): Promise<Bundle> {
  const header = await bytesOf(blob.slice(0, HEADER_BYTES));
  if (blob.size > MEETING_LIMITS.bundleBytes) {
    throw new DataError("nearby-too-large", `A bundle may have at most ${MEETING_LIMITS.bundleBytes} bytes`);
  }
  if (header.some((byte, at) => at < MAGIC.length && byte !== MAGIC[at])) {
    throw new DataError("nearby-not-a-bundle", "The file does not begin as a bundle does");
  }
  const cutShort = new DataError("nearby-cut-short", `The bundle ends early, after ${blob.size} bytes`);
  if (header.length < HEADER_BYTES) {
    throw cutShort;
  }
  if (!(await hasChecksum(header))) {
    throw altered("The bundle’s header is damaged");
  }
  if (header[AT.version] !== VERSION) {
    throw new DataError("nearby-newer", `The bundle is of version ${header[AT.version]}`);
  }
  const view = new DataView(header.buffer);
  const filesAt = HEADER_BYTES + view.getUint32(AT.letter);
  const end = filesAt + view.getUint32(AT.files);
  if (view.getUint32(AT.letter) > MEETING_LIMITS.messageBytes) {
    throw new DataError("nearby-too-large", `A letter may have at most ${MEETING_LIMITS.messageBytes} bytes`);
  }
  if (blob.size !== end) {
    throw blob.size < end ? cutShort : altered("The bundle is longer than its header says");
  }
  const letter = await bytesOf(blob.slice(HEADER_BYTES, filesAt));
  // Damage to the names at a letter's start would otherwise pass for another space or another device.
  if (String(await checksumOf(letter)) !== String(header.slice(AT.letterSum, AT.end))) {
    throw altered("The bundle’s letter is damaged");
  }
  return { letter, files: blob.slice(filesAt) };
}
