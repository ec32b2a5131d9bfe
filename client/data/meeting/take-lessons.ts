/** The receiver's side: what to believe of an offer, and storing what comes. */
import { isStaff } from "../../../shared/access/access.ts";
import { keepAssignedLessons } from "../assignments/assigned-lessons.ts";
import { asDataError } from "../data-error.ts";
import type { Peer } from "../nearby/repository.ts";
import { isKnown } from "../playing/file-store.ts";
import { adoptListing } from "../playing/from-peers.ts";
import { findKept, keepLesson, noteReady } from "../playing/keeping.ts";
import { findLesson, type LessonFiles, lessonFilesOf, sitemapsIn } from "../playing/lesson-files.ts";
import type { Edition } from "../playing/schema.ts";
import { gapsIn } from "../playing/spans.ts";
import { accountsTable } from "../replica/schema.ts";
import type { Context } from "../repositories/context.ts";
import { free } from "./free.ts";
import type { FileSpan, Offers } from "./models.ts";
import { holdingsOf } from "./offer-lessons.ts";

export interface Plan {
  lessons: { lessonId: string; edition: Edition }[];
  /** All that is missing of them, each byte once. An empty span is of a file that needs only its check. */
  spans: FileSpan[];
  /** The code of the reason why a lesson was left out. */
  problem?: string;
}

export interface Outcome {
  /** How many lessons became available offline. */
  lessons: number;
  problem?: string;
}

/** The check takes a while, so it runs while the files arrive. */
const originChecks = new WeakMap<LessonFiles, Promise<boolean>>();

function checkLessonOrigin(files: LessonFiles): Promise<boolean> {
  return files.checkLessonOrigin(new AbortController().signal);
}

async function missingSpans(context: Context, edition: Edition): Promise<FileSpan[]> {
  const { sitemaps, held } = lessonFilesOf(context);
  const spans: FileSpan[] = [];
  for (const { integrity, size } of sitemaps.missingFrom(sitemapsIn(edition)).filter(isKnown)) {
    if ((held.find(integrity)?.size ?? size) !== size) {
      await held.remove([integrity]);
    }
    const gaps = gapsIn({ start: 0, end: size }, held.find(integrity)?.pieces ?? []);
    spans.push(
      ...(gaps.length > 0 ? gaps : [{ start: 0, end: 0 }]).map((gap) => ({ integrity, size, ...gap })),
    );
  }
  return spans;
}

/** Takes the lists of files on the word of staff alone, keeps the lessons, and makes room for them. */
export async function planLessons(context: Context, peer: Peer, offers: Offers): Promise<Plan> {
  const files = lessonFilesOf(context);
  const plan: Plan = { lessons: [], spans: [] };
  const accounts = context.orm.select().from(accountsTable).all();
  // So that they are kept as assigned lessons, and let go of in their time.
  keepAssignedLessons(
    context,
    accounts.filter(({ access }) => access.role === "student").map(({ personId }) => personId),
  );
  const holdings = holdingsOf(context);
  let planned = new Map<string, FileSpan>();
  for (const { lessonId, sitemap, player } of isStaff(peer.role) && !peer.isOutdated ? offers.lessons : []) {
    const lesson = findLesson(context.store, lessonId);
    try {
      if (!lesson || lesson.deleted || lesson.version.sitemap !== sitemap) {
        plan.problem = "nearby-other-version";
        continue;
      }
      if (holdings.includes(sitemap)) {
        continue;
      }
      const own = files.editionOf(lesson.version);
      const edition = files.sitemaps.tally([own.player])?.missing === 0 ? own : { ...own, player };
      for (const listing of offers.listings.filter((each) => sitemapsIn(edition).includes(each.sitemap))) {
        adoptListing(context, listing.sitemap, listing.files);
      }
      if (!findKept(context, lessonId)) {
        keepLesson(context, lessonId, { wifiOnly: true });
      }
      const more = (await missingSpans(context, edition)).map(
        (span) => [span.integrity + span.start, span] as const,
      );
      const all = new Map([...planned, ...more]);
      await files.room.make([...all.values()].reduce((sum, { start, end }) => sum + end - start, 0));
      planned = all;
      plan.lessons.push({ lessonId, edition });
    } catch (error) {
      plan.problem = asDataError(error).code;
    }
  }
  if (plan.lessons.length > 0) {
    originChecks.set(files, checkLessonOrigin(files));
  }
  return { ...plan, spans: [...planned.values()] };
}

/** `bytes` are those of the spans, one after another, and are used up. A file that they complete is verified, or thrown away. */
export async function storeSpans(context: Context, spans: FileSpan[], bytes: Uint8Array): Promise<void> {
  const { held } = lessonFilesOf(context);
  let at = 0;
  for (const { integrity, size, start, end } of spans) {
    await held.add({ url: null, integrity, size }, start, bytes.subarray(at, at + end - start));
    at += end - start;
    const file = held.find(integrity);
    if (file && !file.verified && file.bytes === size) {
      await held.verify(file);
    }
  }
  free(bytes.buffer);
}

/** Makes available those of the lessons that are now whole. */
export async function finishLessons(
  context: Context,
  { lessons, problem }: Omit<Plan, "spans">,
): Promise<Outcome> {
  const files = lessonFilesOf(context);
  const whole = lessons.filter(({ edition }) => files.isWhole(edition));
  const canPlay = whole.length === 0 || (await (originChecks.get(files) ?? checkLessonOrigin(files)));
  for (const { lessonId, edition } of whole) {
    noteReady(context, lessonId, edition);
  }
  const shortfall = whole.length < lessons.length ? "nearby-lesson-incomplete" : undefined;
  return canPlay
    ? { lessons: whole.length, problem: problem ?? shortfall }
    : { lessons: 0, problem: "nearby-cannot-play" };
}
