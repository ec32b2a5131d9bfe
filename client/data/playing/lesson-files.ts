import { eq } from "drizzle-orm";
import { type Lesson, lessonsTable } from "../../../shared/collections/lessons.ts";
import type { Format, LessonVersion } from "../../../shared/content/lesson-version.ts";
import { DataError } from "../data-error.ts";
import type { Device } from "../device.ts";
import type { Store } from "../replica/store.ts";
import type { Disk } from "./disk.ts";
import { Downloader, type Fetch } from "./downloader.ts";
import { FileStore } from "./file-store.ts";
import { HeldFiles } from "./held-files.ts";
import { Room } from "./room.ts";
import type { Edition } from "./schema.ts";
import { Sitemaps, type Tally } from "./sitemaps.ts";

/** What lessons need from outside, so that all this also runs in Node. */
export interface PlayingSurroundings {
  origin: string;
  fetch: Fetch;
  disk: Disk;
  /** The sitemap of each format's player in this release. */
  players: Record<Format, string>;
  /** Resolves to whether the lesson origin has its service worker, installing it if it can. */
  prepareLessonOrigin(signal: AbortSignal): Promise<boolean>;
}

const filesByStore = new WeakMap<Store, LessonFiles>();

export function lessonFilesOf({ store }: { store: Store }): LessonFiles {
  const files = filesByStore.get(store);
  if (!files) {
    throw new Error("This device was started without a store for lessons");
  }
  return files;
}

export function findLesson({ replica }: Store, id: string): Lesson | undefined {
  return replica.orm.select().from(lessonsTable).where(eq(lessonsTable.id, id)).get();
}

export function requireLesson(store: Store, id: string): Lesson {
  const lesson = findLesson(store, id);
  if (!lesson || lesson.deleted) {
    throw new DataError("no-such-lesson", `There is no lesson ${id}`);
  }
  return lesson;
}

export function sitemapsIn({ version, player }: Edition): string[] {
  return [version.sitemap, player];
}

/** The parts of one device that hold lessons. A player's files are listed and stored like a lesson's. */
export class LessonFiles {
  readonly held: HeldFiles;
  readonly room: Room;
  readonly files: FileStore;
  readonly sitemaps: Sitemaps;
  readonly surroundings: PlayingSurroundings;
  private readonly store: Store;
  private readonly wholeByEdition = new Map<string, { tally: Tally; losses: number }>();
  private lessonOriginFailed = false;

  constructor(device: Device, surroundings: PlayingSurroundings) {
    const downloader = new Downloader(device, surroundings.origin, surroundings.fetch);
    this.store = device.store;
    this.surroundings = surroundings;
    this.held = new HeldFiles(device.store, surroundings.disk);
    this.room = new Room(device.store, this.held);
    this.files = new FileStore(this.held, downloader, this.room);
    this.sitemaps = new Sitemaps(device.store, downloader);
    filesByStore.set(device.store, this);
  }

  /** True from a check that found no service worker there until one that does. Watchable. */
  get lacksLessonOrigin(): boolean {
    this.store.replica.depend("lesson-origin");
    return this.lessonOriginFailed;
  }

  async checkLessonOrigin(signal: AbortSignal): Promise<boolean> {
    const isReady = await this.surroundings.prepareLessonOrigin(signal);
    if (!signal.aborted) {
      this.lessonOriginFailed = !isReady;
      this.store.replica.touch("lesson-origin");
    }
    return isReady;
  }

  editionOf(version: LessonVersion): Edition {
    return { version, player: this.surroundings.players[version.format] };
  }

  /** What is whole stays so until a file or its list goes, so one download does not count every other lesson again. */
  tally(edition: Edition): Tally | undefined {
    const names = sitemapsIn(edition);
    const losses = this.held.erasures + this.sitemaps.replacements;
    const known = this.wholeByEdition.get(names.join());
    const tally = known?.losses === losses ? known.tally : this.sitemaps.tally(names);
    if (tally?.missing === 0) {
      this.wholeByEdition.set(names.join(), { tally, losses });
    }
    return tally;
  }

  isWhole(edition: Edition): boolean {
    return this.tally(edition)?.missing === 0;
  }

  async loadSitemaps({ version, player }: Edition): Promise<void> {
    const { sitemaps } = this;
    await Promise.all([sitemaps.load(version.sitemap, sitemaps.coverOf(version)), sitemaps.load(player)]);
  }
}
