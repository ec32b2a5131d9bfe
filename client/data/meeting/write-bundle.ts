import type { Peer } from "../nearby/repository.ts";
import { nearbyCommands } from "../nearby/repository.ts";
import { isKnown } from "../playing/file-store.ts";
import { lessonFilesOf } from "../playing/lesson-files.ts";
import type { CommandContext } from "../repositories/context.ts";
import { packBundle } from "./bundle-format.ts";
import { MEETING_LIMITS } from "./limits.ts";
import type { Manifest, Offers } from "./models.ts";
import { holdingsOf, holdingsOfPeer, offersFor, readSpans } from "./offer-lessons.ts";

/** A device that this one has met, any device of the school, or the server by way of any device. */
export type Addressee = Peer | "anybody" | "school";

export interface WrittenBundle {
  blob: Blob;
  /** Of records, changes and answers. */
  count: number;
  lessons: number;
  /** Whether some records or lessons did not fit, and need another bundle. */
  more: boolean;
  lacking: string[];
}

const NO_OFFERS: Offers = { lessons: [], listings: [], lacking: [] };

/** The lessons that fit in a bundle, and those of their files that the peer has not said it has. */
function contentsFor(context: CommandContext, peer: Peer): Omit<Manifest, "holds"> & { more: boolean } {
  const { sitemaps } = lessonFilesOf(context);
  const filesIn = (names: string[]): [string, number][] =>
    names
      .flatMap((name) => sitemaps.list(name).filter(isKnown))
      .map(({ integrity, size }) => [integrity, size]);
  const held = new Map(filesIn(holdingsOfPeer(context, peer.id)));
  const skip: string[] = [];
  let sizes = new Map<string, number>();
  for (const { sitemap, player } of offersFor(context, peer).lessons) {
    const all = new Map([
      ...sizes,
      ...filesIn([sitemap, player]).filter(([integrity]) => !held.has(integrity)),
    ]);
    if (
      [...all.values()].reduce((sum, size) => sum + size, MEETING_LIMITS.messageBytes) >
      MEETING_LIMITS.bundleBytes
    ) {
      skip.push(sitemap);
    } else {
      sizes = all;
    }
  }
  const files = [...sizes].map(([integrity, size]) => ({ integrity, size }));
  return { offers: offersFor(context, peer, skip), files, more: skip.length > 0 };
}

/** The blob refers to the lesson files on the disk, so a bundle of any size takes little memory. */
export async function writeBundle(
  context: CommandContext,
  { to, withLessons }: { to: Addressee; withLessons: boolean },
): Promise<WrittenBundle> {
  const isOpen = typeof to === "string";
  const { offers, files, more } =
    isOpen || !withLessons ? { offers: NO_OFFERS, files: [], more: false } : contentsFor(context, to);
  const extra: Manifest = { holds: holdingsOf(context), offers, files };
  const bytes = await readSpans(
    context,
    files.map((file) => ({ ...file, start: 0, end: file.size })),
  );
  const written = isOpen
    ? await nearbyCommands.writeOpenLetter(context, { withWork: to === "school", extra })
    : await nearbyCommands.writeToPeer(context, { peerId: to.id, whole: true, extra });
  return {
    blob: await packBundle({ letter: written.letter, files: bytes }),
    count: written.count,
    lessons: offers.lessons.length,
    more: more || written.more,
    lacking: offers.lacking,
  };
}
