/** Puts an account's waiting work in envelopes, for one peer to carry. The outbox keeps it all the same. */
import { and, eq, max, sql } from "drizzle-orm";
import type { Access } from "../../../shared/access/access.ts";
import { readable } from "../../../shared/access/reach.ts";
import { among } from "../../../shared/collections/columns.ts";
import { COLLECTIONS } from "../../../shared/collections/index.ts";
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
import { selectEntries, unsentEntries } from "../sync/outbox.ts";
import { firstBatch, prepareRound, pushOf } from "../sync/round.ts";
import { newestHeard } from "../sync/vouching.ts";
import { credentialOf } from "./credentials.ts";
import type { Identity, Member } from "./identity.ts";
import { keysWithin } from "./keys-within.ts";
import { dropSpent, entryIdsIn, outlinesOf } from "./own-envelopes.ts";
import { type Contents, ownEnvelopesTable, provisionalTable } from "./schema.ts";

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

/** From the reader's few rows to the outbox, so that a long one is not read again for each pupil. */
function unsentReadableBy(replica: Replica, accountId: string, access: Access): Entry[] {
  return COLLECTIONS.flatMap((collection) => {
    if (
      replica.run("select 1 from outbox where collection = ? limit 1", [collection.name]).rows.length === 0
    ) {
      return [];
    }
    const keys = [...keysWithin(replica, collection, readable(collection, access))];
    // The `+` keeps SQLite on the index of records.
    const isDue = sql`+${outboxTable.state} in ('waiting', 'resending') and ${outboxTable.accountId} = ${accountId}`;
    return selectEntries(
      replica,
      and(eq(outboxTable.collection, collection.name), among(outboxTable.key, keys), isDue),
    );
  }).sort((a, b) => a.id - b.id);
}

async function enclosePushes(me: Identity, member: Member, peerId: string, onlyFor?: Access): Promise<void> {
  const { replica } = me.store;
  const { accountId } = member;
  const given = new Set(outlinesOf(replica, accountId, [peerId]).flatMap(entryIdsIn));
  const unsent = onlyFor ? unsentReadableBy(replica, accountId, onlyFor) : unsentEntries(replica, accountId);
  const due = unsent.filter(({ id }) => !given.has(id));
  while (due.length > 0) {
    const { push, changes } = pushOf(due.splice(0, firstBatch(due).length));
    const contents = {
      kind: "push" as const,
      entryIds: changes.map(({ id }) => id),
      isWhole: !onlyFor,
      characters: JSON.stringify(push).length,
    };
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
  me.store.replica.transaction(() => dropSpent(me.store, member.accountId, peerId));
  await enclosePushes(me, member, peerId, onlyFor);
  if (!onlyFor) {
    await enclosePhotos(me, member, peerId);
    await enclosePull(me, member, peerId);
  }
}
