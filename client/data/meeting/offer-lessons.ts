/** The sender's side: which lessons a peer needs, and their bytes. */
import { and, eq, not } from "drizzle-orm";
import { isStaff } from "../../../shared/access/access.ts";
import type { Owners } from "../../../shared/access/reach.ts";
import { among } from "../../../shared/collections/columns.ts";
import { enrollmentsTable } from "../../../shared/collections/enrollments.ts";
import type { Lesson } from "../../../shared/collections/lessons.ts";
import { DataError } from "../data-error.ts";
import { findPeer, type Peer } from "../nearby/peers.ts";
import { isKnown } from "../playing/file-store.ts";
import { allKept, findKept } from "../playing/keeping.ts";
import { lessonFilesOf, sitemapsIn } from "../playing/lesson-files.ts";
import type { Edition } from "../playing/schema.ts";
import type { Context } from "../repositories/context.ts";
import { cursorsOf, keptClassIds } from "../sync/cursors.ts";
import { assignedLessons } from "./assigned.ts";
import type { FileSpan, Offers } from "./models.ts";
import { peerHoldingsTable } from "./schema.ts";

/** The current version with a player, if the device has all of both. The player may be of another release. */
export function wholeEdition(context: Context, { id, version }: Lesson): Edition | undefined {
  const files = lessonFilesOf(context);
  const own = files.editionOf(version);
  const player = findKept(context, id)?.ready?.player ?? own.player;
  return [own, { version, player }].find((edition) => files.isWhole(edition));
}

/** The sitemaps of all that this device can play with no link. */
export function holdingsOf(context: Context): string[] {
  const files = lessonFilesOf(context);
  const names = allKept(context).flatMap(({ ready }) =>
    ready && files.isWhole(ready) ? sitemapsIn(ready) : [],
  );
  return [...new Set(names)];
}

function deviceOf({ store, access }: Context, peerId: string): string {
  return findPeer(store.replica, access.personId, peerId)?.device ?? "";
}

export function holdingsOfPeer(context: Context, peerId: string): string[] {
  const isTheirs = eq(peerHoldingsTable.device, deviceOf(context, peerId));
  return context.orm.select().from(peerHoldingsTable).where(isTheirs).get()?.sitemaps ?? [];
}

export function noteHoldings(context: Context, peerId: string, sitemaps: string[]): void {
  if (String(holdingsOfPeer(context, peerId)) !== String(sitemaps)) {
    context.orm
      .insert(peerHoldingsTable)
      .values({ device: deviceOf(context, peerId), sitemaps })
      .onConflictDoUpdate({ target: peerHoldingsTable.device, set: { sitemaps } })
      .run();
  }
}

/** The classes that a member of staff teaches or keeps on this device. */
export function ownClassIds({ access, store }: Context): string[] {
  return [...access.teaches, ...keptClassIds(cursorsOf(store.replica, access.personId))];
}

function audienceOf(context: Context, { role, personId, personIds }: Peer): Owners {
  const places = enrollmentsTable;
  const own = ownClassIds(context);
  const isShared = and(
    eq(places.personId, personId),
    eq(places.role, "teacher"),
    among(places.classId, own),
    not(places.deleted),
  );
  const shared = context.orm.select().from(places).where(isShared).all();
  return { personIds, classIds: role === "admin" ? own : shared.map(({ classId }) => classId) };
}

/** The assigned lessons that the peer lacks, but for those whose sitemaps are in `skip`. Only staff offer any. */
export function offersFor(context: Context, peer: Peer, skip: string[] = []): Offers {
  const { sitemaps, surroundings } = lessonFilesOf(context);
  const holds = holdingsOfPeer(context, peer.id);
  const offers: Offers = { lessons: [], listings: [], lacking: [] };
  const lessons =
    isStaff(context.access.role) && !peer.isOutdated
      ? assignedLessons(context, audienceOf(context, peer))
      : [];
  for (const lesson of lessons.filter(({ version }) => ![...holds, ...skip].includes(version.sitemap))) {
    const edition = wholeEdition(context, lesson);
    if (edition) {
      offers.lessons.push({ lessonId: lesson.id, sitemap: edition.version.sitemap, player: edition.player });
    } else {
      offers.lacking.push(lesson.title);
    }
  }
  const own = `${surroundings.origin}/`;
  for (const sitemap of new Set(offers.lessons.flatMap(({ sitemap, player }) => [sitemap, player]))) {
    if (!holds.includes(sitemap)) {
      const files = sitemaps
        .list(sitemap)
        .filter(isKnown)
        .map((file) => ({
          ...file,
          url: file.url.startsWith(own) ? file.url.slice(own.length - 1) : file.url,
        }));
      offers.listings.push({ sitemap, files });
    }
  }
  return offers;
}

/** These spans one after another, left on the disk. */
export async function readSpans(context: Context, spans: FileSpan[]): Promise<Blob> {
  const { held } = lessonFilesOf(context);
  const parts: Blob[] = [];
  for (const { integrity, start, end } of spans) {
    const file = held.find(integrity);
    const blob = file?.verified && (await held.open(file));
    if (!blob || start > end || end > blob.size) {
      throw new DataError("nearby-file-gone", `This device no longer has ${integrity}`);
    }
    parts.push(blob.slice(start, end));
  }
  return new Blob(parts);
}
