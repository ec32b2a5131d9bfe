/** Puts an account's waiting work in envelopes, for one peer to carry. The outbox keeps it all the same. */
import { and, eq, lt, max, or, type SQL, sql } from "drizzle-orm";
import type { Access } from "../../../shared/access/access.ts";
import { among } from "../../../shared/collections/columns.ts";
import { DAY } from "../../../shared/durations.ts";
import { type Errand, idOfEnvelope, writeEnvelope } from "../../../shared/nearby/envelope.ts";
import { NEARBY_LIMITS } from "../../../shared/nearby/limits.ts";
import { isPhoto, unsentPhotos } from "../assignments/photos.ts";
import { photosTable } from "../assignments/schema.ts";
import type { Replica } from "../replica/replica.ts";
import { type Entry, outboxTable } from "../replica/schema.ts";
import { getState } from "../replica/state.ts";
import { nextStored, now } from "../replica/store.ts";
import { cursorsOf } from "../sync/cursors.ts";
import { IS_UNSENT, keysByCollection } from "../sync/layers.ts";
import { unsentEntries } from "../sync/outbox.ts";
import { firstBatch, prepareRound, pushOf } from "../sync/round.ts";
import { newestHeard } from "../sync/vouching.ts";
import { credentialOf } from "./credentials.ts";
import type { Identity, Member } from "./identity.ts";
import { readableKeys } from "./provisional.ts";
import { type Contents, type OwnEnvelope, ownEnvelopesTable, provisionalTable } from "./schema.ts";

/** With no receipt by then, a carrier may have lost it. */
const MADE_AGAIN_AFTER = 60 * DAY;
/** By file, the answer to an earlier pull can come after a later one was made. */
const PULLS_KEPT = 5;

export type Outline = Omit<OwnEnvelope, "envelope"> & { length: number };

/** The envelopes of an open letter, which any carrier may take. */
export const FOR_ANYBODY = "";

export function outlinesOf({ orm }: Replica, accountId: string, peerIds: string[]): Outline[] {
  const { stored, id, peerId, made, contents, envelope } = ownEnvelopesTable;
  const length = sql<number>`length(${envelope})`;
  return orm
    .select({ stored, id, accountId: ownEnvelopesTable.accountId, peerId, made, contents, length })
    .from(ownEnvelopesTable)
    .where(and(eq(ownEnvelopesTable.accountId, accountId), among(peerId, peerIds)))
    .orderBy(stored)
    .all();
}

export function envelopeText({ orm }: Replica, { stored }: Outline): string {
  const { envelope } = ownEnvelopesTable;
  return (
    orm.select({ envelope }).from(ownEnvelopesTable).where(eq(ownEnvelopesTable.stored, stored)).get()
      ?.envelope ?? ""
  );
}

export function dropOwnEnvelopes({ orm }: Replica, where: SQL | undefined): void {
  orm.delete(ownEnvelopesTable).where(where).run();
}

/** Those of these entries whose rows this person may read. */
export function readableEntries(replica: Replica, entries: Entry[], access: Access): Entry[] {
  const keysByName = new Map(
    keysByCollection(entries).map(([collection, keys]) => [
      collection.name,
      readableKeys(replica, collection, keys, access),
    ]),
  );
  return entries.filter(({ collection, key }) => keysByName.get(collection)?.has(key));
}

/** A refused change still counts: another carrier may have delivered it sooner, when it was allowed. */
function tidy({ store }: Identity, { accountId }: Member, peerId: string): void {
  const { replica } = store;
  const isOpen = and(eq(outboxTable.accountId, accountId), or(IS_UNSENT, eq(outboxTable.state, "refused")));
  const open = new Set(
    replica.orm
      .select({ id: outboxTable.id })
      .from(outboxTable)
      .where(isOpen)
      .all()
      .map(({ id }) => id),
  );
  const photos = new Set(unsentPhotos(replica, accountId).map(({ id }) => id));
  const outlines = outlinesOf(replica, accountId, [peerId]);
  const pulls = outlines.filter(({ contents }) => contents.kind === "pull").slice(-PULLS_KEPT);
  const isSpent = (outline: Outline): boolean => {
    const { contents } = outline;
    if (contents.kind === "push") {
      return !contents.entryIds.some((id) => open.has(id));
    }
    return contents.kind === "photo" ? !photos.has(contents.id) : !pulls.includes(outline);
  };
  const spent = outlines.filter(isSpent).map(({ id }) => id);
  dropOwnEnvelopes(
    replica,
    or(among(ownEnvelopesTable.id, spent), lt(ownEnvelopesTable.made, now(store) - MADE_AGAIN_AFTER)),
  );
}

async function enclose(
  { store, keys }: Identity,
  { accountId, space, claims }: Member,
  peerId: string,
  errand: Errand,
  contents: Contents,
): Promise<void> {
  const { replica } = store;
  const epoch = getState(replica, "epoch");
  const envelope = await writeEnvelope(keys, space, claims.serial, errand);
  const id = await idOfEnvelope(envelope);
  replica.transaction(() => {
    const isStillRight =
      epoch === getState(replica, "epoch") &&
      credentialOf(replica, accountId)?.claims.serial === claims.serial;
    // One that no request could hold stays in the outbox, where the server will say why.
    if (isStillRight && envelope.length <= NEARBY_LIMITS.envelopeLength) {
      const row = { stored: nextStored(store), id, accountId, peerId, made: now(store), contents, envelope };
      replica.orm.insert(ownEnvelopesTable).values(row).run();
    }
  });
}

async function enclosePushes(me: Identity, member: Member, peerId: string, onlyFor?: Access): Promise<void> {
  const { replica } = me.store;
  const given = new Set(
    outlinesOf(replica, member.accountId, [peerId]).flatMap(({ contents }) =>
      contents.kind === "push" ? contents.entryIds : [],
    ),
  );
  const unsent = unsentEntries(replica, member.accountId).filter(({ id }) => !given.has(id));
  const due = onlyFor ? readableEntries(replica, unsent, onlyFor) : unsent;
  while (due.length > 0) {
    const { push, changes } = pushOf(due.splice(0, firstBatch(due).length));
    const contents = { kind: "push" as const, entryIds: changes.map(({ id }) => id), isWhole: !onlyFor };
    await enclose(
      me,
      member,
      peerId,
      { kind: "push", request: { seen: newestHeard(replica), push } },
      contents,
    );
  }
}

async function enclosePhotos(me: Identity, member: Member, peerId: string): Promise<void> {
  const { replica } = me.store;
  const given = new Set(
    outlinesOf(replica, member.accountId, [peerId]).map(
      ({ contents }) => contents.kind === "photo" && contents.id,
    ),
  );
  for (const name of unsentPhotos(replica, member.accountId)) {
    const { assignmentId, id } = name;
    const photo = replica.orm.select({ jpeg: photosTable.jpeg }).from(photosTable).where(isPhoto(name)).get();
    if (photo && !given.has(id)) {
      given.add(id);
      await enclose(me, member, peerId, { kind: "photo", assignmentId, id, ...photo }, { kind: "photo", id });
    }
  }
}

/** Asks the server, through the carrier, for all that a sync would bring. */
async function enclosePull(me: Identity, member: Member, peerId: string): Promise<void> {
  const { replica } = me.store;
  const { accountId, claims } = member;
  const round = { ...prepareRound(replica, accountId, [], cursorsOf(replica, accountId)), isCarried: true };
  const made = now(me.store);
  const toConfirm = replica.orm
    .select({ newest: max(provisionalTable.settled) })
    .from(provisionalTable)
    .where(eq(provisionalTable.accountId, accountId))
    .get();
  const occasion = JSON.stringify([round.cursorIds, round.request.pull, toConfirm, Math.floor(made / DAY)]);
  const last = outlinesOf(replica, accountId, [peerId])
    .filter(({ contents }) => contents.kind !== "photo")
    .at(-1);
  // It comes after the pushes, so that its reply has their rows.
  if (last?.contents.kind !== "pull" || last.contents.occasion !== occasion) {
    const certified = { issued: claims.issued, changed: claims.access.changed };
    const errand = { kind: "pull" as const, request: round.request, made, certified };
    await enclose(me, member, peerId, errand, { kind: "pull", round, occasion });
  }
}

/** With `onlyFor`, just the changes that this person may read, and nothing else for them to carry. */
export async function encloseWork(
  me: Identity,
  member: Member,
  peerId: string,
  onlyFor?: Access,
): Promise<void> {
  me.store.replica.transaction(() => tidy(me, member, peerId));
  await enclosePushes(me, member, peerId, onlyFor);
  if (!onlyFor) {
    await enclosePhotos(me, member, peerId);
    await enclosePull(me, member, peerId);
  }
}
