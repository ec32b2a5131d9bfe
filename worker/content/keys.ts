/** Where things lie in the bucket (C2). */
import { nameOf } from "../../shared/content/integrity.ts";

export const CONTENT_PREFIX = "content/";
export const PARTS_PREFIX = `${CONTENT_PREFIX}parts/`;

/**
 * Each upload of a hash gets a key of its own. So collecting an old copy can never delete one that is
 * being uploaded again, and no key is written twice in a second, which R2 forbids.
 */
export function newFileKey(integrity: string): string {
  return `${CONTENT_PREFIX}files/${nameOf(integrity)}/${crypto.randomUUID()}`;
}

/** A part's key is this and its offset. */
export function partsPrefix(integrity: string, size: number): string {
  return `${PARTS_PREFIX}${nameOf(integrity)}/${size}/`;
}
