/** "Keep offline": which lessons the device holds on to, and the jobs that see to it. */
import { eq, not } from "drizzle-orm";
import { lessonsTable } from "../../../shared/collections/lessons.ts";
import { MINUTE, SECOND } from "../../../shared/durations.ts";
import { asDataError, DataError } from "../data-error.ts";
import type { JobRequest, JobResult, JobRun } from "../jobs/job.ts";
import type { Context } from "../repositories/context.ts";
import { LinkError } from "../sync/link-error.ts";
import { findLesson, lessonFilesOf, requireLesson, sitemapsIn } from "./lesson-files.ts";
import { sitemapsOf } from "./room.ts";
import { type Edition, type KeptLesson, keptLessonsTable } from "./schema.ts";

type Parts = Pick<Context, "store" | "jobs">;

const FILES_AT_ONCE = 3;
const BACKOFF = { first: 2 * SECOND, max: 5 * MINUTE };
/** Longer than a screen offers to undo a removal. */
const UNDO_TIME = 15 * SECOND;

export function jobNameOf(lessonId: string): string {
  return `keep-lesson ${lessonId}`;
}

export function findKept({ store }: Pick<Parts, "store">, lessonId: string): KeptLesson | undefined {
  return store.replica.orm
    .select()
    .from(keptLessonsTable)
    .where(eq(keptLessonsTable.lessonId, lessonId))
    .get();
}

export function allKept({ store }: Pick<Parts, "store">): KeptLesson[] {
  return store.replica.orm.select().from(keptLessonsTable).all();
}

function update({ store }: Parts, lessonId: string, changes: Partial<KeptLesson>): void {
  store.replica.orm
    .update(keptLessonsTable)
    .set(changes)
    .where(eq(keptLessonsTable.lessonId, lessonId))
    .run();
}

function enqueue(
  { jobs }: Parts,
  { lessonId, wifiOnly }: KeptLesson,
  existing: JobRequest["existing"],
  delay = 0,
): void {
  const constraints = [wifiOnly ? ("unmetered" as const) : ("online" as const)];
  const name = jobNameOf(lessonId);
  jobs.enqueue({
    kind: "keep-lesson",
    name,
    input: lessonId,
    existing,
    delay,
    constraints,
    backoff: BACKOFF,
  });
}

/**
 * Keeps a lesson on this device from now on, new versions included, or resumes a download that was
 * paused or had failed. It joins the caller's transaction, and may be repeated. Without `wifiOnly`,
 * an earlier choice stands.
 */
export function keepLesson(parts: Parts, lessonId: string, options: { wifiOnly?: boolean } = {}): void {
  const files = lessonFilesOf(parts);
  const before = findKept(parts, lessonId);
  const wanted = files.editionOf(requireLesson(parts.store, lessonId).version);
  const wifiOnly = options.wifiOnly ?? before?.wifiOnly ?? false;
  const kept = { lessonId, wanted, ready: before?.ready ?? null, wifiOnly, paused: false, failure: null };
  parts.store.replica.transaction(() => {
    parts.store.replica.orm
      .insert(keptLessonsTable)
      .values(kept)
      .onConflictDoUpdate({ target: keptLessonsTable.lessonId, set: kept })
      .run();
    if (files.isWhole(wanted)) {
      // Nothing to download, so no link to wait for.
      const name = jobNameOf(lessonId);
      parts.jobs.enqueue({
        kind: "keep-lesson",
        name,
        input: lessonId,
        existing: "replace",
        backoff: BACKOFF,
      });
    } else {
      enqueue(
        parts,
        kept,
        before?.wifiOnly === wifiOnly && isSame(before.wanted, wanted) ? "keep" : "replace",
      );
    }
  });
}

/** For an edition that came whole by some other way than its download. */
export function noteReady(parts: Parts, lessonId: string, ready: Edition): void {
  parts.store.replica.transaction(() => {
    keepLesson(parts, lessonId);
    update(parts, lessonId, { ready });
  });
}

export function pauseKeeping(parts: Parts, lessonId: string): void {
  update(parts, lessonId, { paused: true });
  parts.jobs.cancel({ name: jobNameOf(lessonId) });
}

/** Its files stay until room is needed, so that keeping it again costs nothing. */
export function stopKeeping(parts: Parts, lessonId: string): void {
  parts.store.replica.orm.delete(keptLessonsTable).where(eq(keptLessonsTable.lessonId, lessonId)).run();
  parts.jobs.cancel({ name: jobNameOf(lessonId) });
}

export function removeKept(parts: Parts, lessonId: string): void {
  const kept = findKept(parts, lessonId);
  if (kept) {
    stopKeeping(parts, lessonId);
    const sitemaps = [kept.wanted, kept.ready ?? kept.wanted].map(({ version }) => version.sitemap);
    parts.jobs.enqueue({ kind: "clear-lesson", input: sitemaps, delay: UNDO_TIME });
  }
}

function isSame(a: Edition, b: Edition | null): boolean {
  return JSON.stringify(a) === JSON.stringify(b);
}

/** Brings what is kept into line with the library, this release's players, and what the disk still has. */
export function followLibrary(parts: Parts): void {
  const files = lessonFilesOf(parts);
  for (const kept of allKept(parts)) {
    // A lesson is missing, and not deleted, while nobody is signed in.
    const lesson = findLesson(parts.store, kept.lessonId);
    if (lesson?.deleted) {
      stopKeeping(parts, kept.lessonId);
    } else if (lesson) {
      const wanted = files.editionOf(lesson.version);
      const isNew = !isSame(wanted, kept.wanted);
      const isDamaged = !kept.failure && isSame(wanted, kept.ready) && !files.isWhole(wanted);
      if (kept.paused && isNew) {
        update(parts, kept.lessonId, { wanted });
      } else if (!kept.paused && (isNew || isDamaged)) {
        keepLesson(parts, kept.lessonId);
      }
    }
  }
}

/** For when the link may be back: a download that is sitting out its backoff tries now. */
export function hurryDownloads(parts: Parts): void {
  for (const kept of allKept(parts)) {
    if (parts.jobs.find({ name: jobNameOf(kept.lessonId) }).some(({ state }) => state === "waiting")) {
      enqueue(parts, kept, "follow");
    }
  }
}

/** Drops the sitemaps of old versions and old players. Their files stay until room is needed. */
export function forgetOldSitemaps(parts: Parts): void {
  const { sitemaps, surroundings } = lessonFilesOf(parts);
  const { version, deleted } = lessonsTable;
  const current = parts.store.replica.orm.select({ version }).from(lessonsTable).where(not(deleted)).all();
  sitemaps.forgetAllBut([
    ...current.map((lesson) => lesson.version.sitemap),
    ...Object.values(surroundings.players),
    ...allKept(parts).flatMap(sitemapsOf),
  ]);
}

async function fetchEdition(parts: Parts, edition: Edition, { signal, progress }: JobRun): Promise<void> {
  const lessonFiles = lessonFilesOf(parts);
  const { sitemaps, files, room } = lessonFiles;
  const names = sitemapsIn(edition);
  await lessonFiles.loadSitemaps(edition);
  const { size = 0, heldBytes = 0 } = sitemaps.tally(names) ?? {};
  if (size > heldBytes) {
    await room.make(size - heldBytes);
  }
  const queue = sitemaps.missingFrom(names);
  const errors: unknown[] = [];
  const work = async (): Promise<void> => {
    for (let file = queue.shift(); file && errors.length === 0; file = queue.shift()) {
      await files.whole(file, signal).catch((error: unknown) => errors.push(error));
    }
  };
  await Promise.all(Array.from({ length: FILES_AT_ONCE }, work));
  progress(sitemaps.tally(names)?.heldBytes ?? 0, size);
  if (errors.length > 0) {
    throw errors[0];
  }
  if (!(await lessonFiles.checkLessonOrigin(signal))) {
    throw new LinkError("offline");
  }
}

export async function runKeepJob(parts: Parts, run: JobRun): Promise<JobResult> {
  const lessonId = String(run.input);
  const kept = findKept(parts, lessonId);
  if (!kept) {
    return { outcome: "success" };
  }
  const { wanted } = kept;
  const heldBytes = (): number => lessonFilesOf(parts).tally(wanted)?.heldBytes ?? 0;
  const before = heldBytes();
  try {
    await fetchEdition(parts, wanted, run);
    run.signal.throwIfAborted();
    update(parts, lessonId, { ready: wanted });
    return { outcome: "success" };
  } catch (error) {
    const { code } = asDataError(error);
    const isFinal = code === "device-full" || (error instanceof DataError && !(error instanceof LinkError));
    if (isFinal && !run.signal.aborted) {
      update(parts, lessonId, { failure: code === "device-full" ? "no-room" : code });
      return { outcome: "failure", reason: code };
    }
    if (heldBytes() > before && !run.signal.aborted) {
      // A link that often breaks, but does carry bytes, is not backed away from: a new job starts afresh.
      enqueue(parts, kept, "replace", SECOND);
    }
    return { outcome: "retry", reason: code };
  }
}
