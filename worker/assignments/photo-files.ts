import { Buffer } from "node:buffer";
import { WORK_LIMITS } from "../../shared/assignments/limits.ts";
import { type PhotoName, photoIdOf } from "../../shared/assignments/photos.ts";
import { badField } from "../http/problem.ts";

/** By person, so that erasing one finds their photos, and naming another's hash reaches nothing. */
export function photoPrefix(personId: string): string {
  return `photos/${encodeURIComponent(personId)}/`;
}

export function photoKey({ personId, id }: PhotoName): string {
  return photoPrefix(personId) + id;
}

/** The hand-in goes first. It fixes the hash, so nobody can store anything else under its name. */
export async function photoBytes({ id }: PhotoName, jpeg: string): Promise<Uint8Array> {
  const bytes = new Uint8Array(Buffer.from(jpeg, "base64"));
  if (bytes.length > WORK_LIMITS.photoBytes || (await photoIdOf(bytes)) !== id) {
    throw badField(
      "jpeg",
      `must have the SHA-256 that the hand-in names, and at most ${WORK_LIMITS.photoBytes} bytes`,
    );
  }
  return bytes;
}
