import { and, eq, sql } from "drizzle-orm";
import { among } from "../../../shared/collections/columns.ts";
import { photosTable } from "../assignments/schema.ts";
import type { Device } from "../device.ts";
import type { JobResult } from "../jobs/job.ts";
import type { Replica } from "../replica/replica.ts";
import { accessOf } from "../sync/accounts.ts";

/** A photo that counts as sent goes when its hand-in does, and that may be refused until its assignment is back. */
export function keepPhotosOfResentWork({ orm }: Replica): void {
  const isResent = sql`exists (select 1 from outbox
    where state in ('waiting', 'resending') and collection = 'hand-ins' and instr(record, photos.id))`;
  orm.update(photosTable).set({ sent: false }).where(isResent).run();
}

/** A photo can be later than the backup though its hand-in is not. Asking costs far less than sending them all. */
export async function findLostPhotos({ store: { replica }, syncer, link }: Device): Promise<JobResult> {
  const { orm } = replica;
  const { id, personId, sent } = photosTable;
  let isWaiting = false;
  for (const owner of orm.selectDistinct({ id: personId }).from(photosTable).where(sent.getSQL()).all()) {
    const theirs = eq(personId, owner.id);
    if (syncer.accountOf(owner.id)) {
      const ids = orm.select({ id }).from(photosTable).where(theirs).all();
      const { body } = await syncer.as(owner.id, ({ token }) =>
        link.exchange({
          method: "POST",
          path: "/api/photos/missing",
          token,
          body: ids.map((photo) => photo.id),
        }),
      );
      const { missing } = body as { missing: string[] };
      orm
        .update(photosTable)
        .set({ sent: false })
        .where(and(theirs, among(id, missing)))
        .run();
    } else {
      // A restore can end the sign-in of one of a shared device's pupils.
      isWaiting ||= !!accessOf(replica, owner.id);
    }
  }
  // The job that sends photos looks again when hand-ins change.
  replica.touch("hand_ins");
  return { outcome: isWaiting ? "retry" : "success" };
}
