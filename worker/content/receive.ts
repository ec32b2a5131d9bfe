/** Taking files into the bucket. Nothing is recorded under a hash until its bytes have been checked (C2). */
import { Gunzip } from "fflate";
import { digestOf, integrityOf } from "../../shared/content/integrity.ts";
import { CONTENT_LIMITS } from "../../shared/content/limits.ts";
import { type PackedFile, readPack } from "../../shared/content/pack.ts";
import type { Received } from "../../shared/content/upload-protocol.ts";
import { inflateWithin } from "../../shared/wire/inflate.ts";
import { WireError } from "../../shared/wire/wire-error.ts";
import { readBytes } from "../http/body.ts";
import { badField, Problem } from "../http/problem.ts";
import { ask, type SpaceAtEdge } from "../routes/edge.ts";
import { newFileKey, partsPrefix } from "./keys.ts";
import type { StoredFile } from "./schema.ts";

/** R2's code for a body that does not match its checksum. */
const BAD_DIGEST = "(10037)";

function wrongHash(integrity: string): Problem {
  return new Problem(400, "wrong-hash", `body: does not have the hash ${integrity}`, { field: "body" });
}

async function readUpload<T>(request: Request, parse: (bytes: Uint8Array) => T): Promise<T> {
  const encoding = request.headers.get("Content-Encoding")?.toLowerCase() ?? "identity";
  if (encoding !== "identity" && encoding !== "gzip") {
    throw new Problem(415, "unknown-encoding", "Content-Encoding: must be gzip, or absent");
  }
  const sent = await readBytes(request, CONTENT_LIMITS.requestBytes);
  try {
    return parse(encoding === "gzip" ? inflateWithin(Gunzip, sent, CONTENT_LIMITS.requestBytes) : sent);
  } catch (error) {
    if (error instanceof WireError) {
      const cause = `cannot be read, because ${error.message}`;
      throw error.tooLarge ? new Problem(413, "too-large", `body: ${cause}`) : badField("body", cause);
    }
    throw error;
  }
}

export async function receivePack(request: Request, { bucket, coordinator }: SpaceAtEdge): Promise<void> {
  const files = await readUpload(request, readPack);
  for (const { integrity, bytes } of files) {
    if ((await integrityOf(new Uint8Array(bytes))) !== integrity) {
      throw wrongHash(integrity);
    }
  }
  await ask(
    coordinator,
    "takeRoom",
    files.reduce((sum, { bytes }) => sum + bytes.length, 0),
  );
  const store = async ({ integrity, bytes }: PackedFile): Promise<StoredFile> => {
    const key = newFileKey(integrity);
    await bucket.put(key, bytes, { sha256: digestOf(integrity) });
    return { integrity, size: bytes.length, key };
  };
  await ask(coordinator, "recordFiles", await Promise.all(files.map(store)));
}

/** Parts are plain objects. R2's own are at least 5 MiB, a quarter of an hour on a slow link. */
export async function receivePart(
  request: Request,
  { bucket, coordinator }: SpaceAtEdge,
  { integrity, size, offset }: { integrity: string; size: number; offset: number },
): Promise<void> {
  // A plain part of a known length streams straight through, and is never in memory.
  const stated = request.headers.has("Content-Encoding") ? 0 : Number(request.headers.get("Content-Length"));
  const bytes =
    stated > 0 && stated <= CONTENT_LIMITS.requestBytes ? undefined : await readUpload(request, (all) => all);
  const length = bytes?.length ?? stated;
  const left = size - offset;
  const smallest = Math.min(left, Math.ceil(size / CONTENT_LIMITS.partsPerFile));
  if (left <= 0) {
    throw badField("offset", "must be less than the size");
  }
  if (length < smallest || length > left) {
    throw badField("body", `must have from ${smallest} to ${left} bytes at this offset`);
  }
  // A file that cannot fit is refused at its first part, and not at its last.
  await ask(coordinator, "takeRoom", length, left);
  await bucket.put(partsPrefix(integrity, size) + offset, bytes ?? request.body);
}

async function listParts(bucket: R2Bucket, prefix: string): Promise<Map<string, number>> {
  const sizesByKey = new Map<string, number>();
  let cursor: string | undefined;
  do {
    const page = await bucket.list({ prefix, cursor });
    for (const { key, size } of page.objects) {
      sizesByKey.set(key, size);
    }
    cursor = page.truncated ? page.cursor : undefined;
  } while (cursor);
  return sizesByKey;
}

/** Streams the parts into one object, which R2 keeps only if it has the hash. Returns whether it had. */
async function join(
  bucket: R2Bucket,
  parts: string[],
  { key, size, integrity }: StoredFile,
): Promise<boolean> {
  const { readable, writable } = new FixedLengthStream(size);
  const feed = async (): Promise<void> => {
    for (const part of parts) {
      await (await bucket.get(part))?.body.pipeTo(writable, { preventClose: true });
    }
    await writable.close();
  };
  try {
    await Promise.all([bucket.put(key, readable, { sha256: digestOf(integrity) }), feed()]);
    return true;
  } catch (error) {
    if (String(error).includes(BAD_DIGEST)) {
      return false;
    }
    throw error;
  }
}

/** Stores the file if all its parts are here, and otherwise says where to go on from. */
export async function finishFile(
  { bucket, coordinator }: SpaceAtEdge,
  integrity: string,
  size: number,
): Promise<Received> {
  if ((await ask(coordinator, "findFiles", [integrity])).length > 0) {
    return { received: size, isStored: true };
  }
  const prefix = partsPrefix(integrity, size);
  const sizesByKey = await listParts(bucket, prefix);
  const parts: string[] = [];
  let received = 0;
  for (let length = sizesByKey.get(`${prefix}0`); length; length = sizesByKey.get(prefix + received)) {
    parts.push(prefix + received);
    received += length;
  }
  if (received < size) {
    return { received, isStored: false };
  }
  const file = { integrity, size, key: newFileKey(integrity) };
  const isSound = await join(bucket, parts, file);
  if (isSound) {
    await ask(coordinator, "recordFiles", [file]);
  }
  await bucket.delete(parts);
  if (!isSound) {
    throw wrongHash(integrity);
  }
  return { received, isStored: true };
}
