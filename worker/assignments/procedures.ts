import { and, eq, not } from "drizzle-orm";
import type { Access } from "../../shared/access/access.ts";
import { readable } from "../../shared/access/reach.ts";
import type { PhotoName } from "../../shared/assignments/photos.ts";
import { handIns } from "../../shared/assignments/pupil-work.ts";
import { handInsTable } from "../../shared/assignments/schema.ts";
import { authenticate } from "../auth/sessions.ts";
import { Problem } from "../http/problem.ts";
import { chargeForFile } from "../space/quotas.ts";
import type { Term } from "../space/term.ts";
import { photoBytes, photoKey } from "./photo-files.ts";

/** A photo that the caller may not see looks the same as none. */
async function requireNamed(term: Term, access: Access, photo: PhotoName): Promise<void> {
  const { assignmentId, personId, photos, deleted } = handInsTable;
  const theirs = and(eq(assignmentId, photo.assignmentId), eq(personId, photo.personId), not(deleted));
  const attempts = await term.database.orm
    .select({ photos })
    .from(handInsTable)
    .where(and(theirs, readable(handIns, access)));
  if (!attempts.some((attempt) => attempt.photos.includes(photo.id))) {
    throw new Problem(404, "no-record", "No hand-in has this photo");
  }
}

/** Anybody who has carried a photo can deliver it again, which must not use up its author's bytes. */
const chargedByTerm = new WeakMap<Term, Set<string>>();

/** All the checks of an upload, for a photo that the coordinator itself has in hand. Returns its bytes. */
export async function admitPhoto(
  term: Term,
  access: Access,
  name: PhotoName,
  jpeg: string,
): Promise<Uint8Array> {
  await requireNamed(term, access, name);
  const bytes = await photoBytes(name, jpeg);
  const charged = chargedByTerm.get(term) ?? new Set<string>();
  chargedByTerm.set(term, charged);
  if (!charged.has(photoKey(name))) {
    await chargeForFile(term, access, bytes.length);
    charged.add(photoKey(name));
  }
  return bytes;
}

export const assignmentsProcedures = {
  async requirePhoto(term: Term, token: string | undefined, photo: PhotoName): Promise<void> {
    await requireNamed(term, (await authenticate(term, token)).access, photo);
  },

  /** A hand-in can be edited to name new photos without end. */
  async chargeForPhoto(term: Term, token: string | undefined, bytes: number): Promise<void> {
    await chargeForFile(term, (await authenticate(term, token)).access, bytes);
  },
};
