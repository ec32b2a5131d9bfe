/** Photos go beside sync, not in it, so that a device fetches only those that it has a reason to. */
import { and, eq, type SQL, sql } from "drizzle-orm";
import { type PhotoName, photoModel, photoPath } from "../../../shared/assignments/photos.ts";
import { among } from "../../../shared/collections/columns.ts";
import { SerialQueue } from "../../../shared/serial-queue.ts";
import type { Replica } from "../replica/replica.ts";
import type { Context } from "../repositories/context.ts";
import { LinkError } from "../sync/link-error.ts";
import { hasUnsent } from "../sync/outbox.ts";
import { photosTable } from "./schema.ts";

type Parts = Pick<Context, "store" | "link" | "syncer">;

const NAMED = sql`select assignment_id as assignmentId, person_id as personId, named.value as id
  from hand_ins join json_each(hand_ins.photos) as named where not hand_ins.deleted`;
const IS_THAT_PHOTO = sql`photos.person_id = hand_ins.person_id and photos.id = named.value`;
const IS_UNMARKED = sql`not exists (select 1 from grades where grades.assignment_id = hand_ins.assignment_id
  and grades.person_id = hand_ins.person_id and not grades.deleted
  and round(1000 * unixepoch(grades.handed_in, 'subsec')) >= hand_ins.last_modified)`;

const fetchesByReplica = new WeakMap<Replica, SerialQueue>();

export function isPhoto({ personId, id }: Omit<PhotoName, "assignmentId">): SQL | undefined {
  return and(eq(photosTable.personId, personId), eq(photosTable.id, id));
}

export function unsentPhotos({ orm }: Replica, personId: string): PhotoName[] {
  return orm.all(sql`${NAMED} and person_id = ${personId}
    and person_id in (select person_id from photos where not sent)
    and exists (select 1 from photos where ${IS_THAT_PHOTO} and not sent)`);
}

/** The photos that are not here, of work in these classes that is still to be marked. */
export function photosToMark({ orm }: Replica, classIds: readonly string[]): PhotoName[] {
  return orm.all(sql`${NAMED} and ${among(sql`class_id`, classIds)} and ${IS_UNMARKED}
    and assignment_id in (select id from assignments where not deleted)
    and not exists (select 1 from photos where ${IS_THAT_PHOTO})`);
}

/** Those of a pupil's photos that are here, and whose work is still to be marked. */
export function unmarkedPhotos(
  { orm }: Replica,
  personId: string,
  ids: string[],
): { id: string; jpeg: string }[] {
  return orm.all(sql`select id, jpeg from photos where person_id = ${personId} and ${among(sql`id`, ids)}
    and exists (select 1 from hand_ins join json_each(hand_ins.photos) as named
      where ${IS_THAT_PHOTO} and ${IS_UNMARKED})`);
}

/** A copy to look at, if a hand-in here names it. It counts as sent: its envelope is what goes to the server. */
export function keepPeersPhoto(
  { orm }: Replica,
  photo: { personId: string; id: string; jpeg: string },
): void {
  const { personId, id, jpeg } = photo;
  orm.run(sql`insert or ignore into photos (person_id, id, sent, jpeg) select ${personId}, ${id}, 1, ${jpeg}
    where exists (${NAMED} and person_id = ${personId} and named.value = ${id})`);
}

/** Drops photos whose hand-in has gone, and to make room, those of marked work. One that may yet be sent stays. */
export function dropSparePhotos({ orm }: Replica, needsRoom: boolean): void {
  orm.run(sql`delete from photos
    where not exists (select 1 from hand_ins join json_each(hand_ins.photos) as named
      where ${IS_THAT_PHOTO} and ${needsRoom ? sql`(not sent or ${IS_UNMARKED})` : sql`1`})
    and (sent or not exists (select 1 from outbox where collection = 'hand-ins' and instr(record, photos.id)))`);
}

export async function sendPhoto({ store, link, syncer }: Parts, name: PhotoName): Promise<void> {
  const { orm } = store.replica;
  // The server takes a photo only after the hand-in that names it.
  if (hasUnsent(store.replica, name.personId)) {
    await syncer.syncNow(name.personId);
  }
  const body = orm.select({ jpeg: photosTable.jpeg }).from(photosTable).where(isPhoto(name)).get();
  await syncer.as(name.personId, ({ token }) =>
    link.exchange({ method: "PUT", path: photoPath(name), token, body }),
  );
  orm.update(photosTable).set({ sent: true }).where(isPhoto(name)).run();
}

/** One at a time, so that a screen and the job never both fetch the same photo. */
export function fetchPhoto(
  { store, link, syncer }: Parts,
  accountId: string,
  name: PhotoName,
): Promise<void> {
  const { replica } = store;
  const fetches = fetchesByReplica.get(replica) ?? new SerialQueue();
  fetchesByReplica.set(replica, fetches);
  return fetches.run(async () => {
    if (replica.orm.select({ id: photosTable.id }).from(photosTable).where(isPhoto(name)).get()) {
      return;
    }
    const { body } = await syncer.as(accountId, ({ token }) =>
      link.exchange({ method: "GET", path: photoPath(name), token }),
    );
    const jpeg = photoModel.safeParse(body).data?.jpeg;
    if (!jpeg) {
      throw new LinkError("garbled");
    }
    const photo = { personId: name.personId, id: name.id, jpeg, sent: true };
    replica.orm.insert(photosTable).values(photo).onConflictDoNothing().run();
  });
}
