import { isMetered } from "../conditions.ts";
import type { Context } from "../repositories/context.ts";
import { jobNameOf } from "./keeping.ts";
import { lessonFilesOf } from "./lesson-files.ts";
import type { KeptLesson } from "./schema.ts";

export type KeepStage = "done" | "downloading" | "paused" | "awaiting-wifi" | "awaiting-link" | "failed";

export interface KeepStatus {
  /** How the newest version is coming on. */
  stage: KeepStage;
  /** Whether it would play with no link now, if only in an older version. */
  isAvailable: boolean;
  /** With its player. */
  size: number;
  heldBytes: number;
  wifiOnly: boolean;
  failure: string | null;
}

export function isAvailable(context: Context, { ready }: KeptLesson): boolean {
  const files = lessonFilesOf(context);
  return ready !== null && files.isWhole(ready) && !files.lacksLessonOrigin;
}

function stageOf(context: Context, kept: KeptLesson, isDone: boolean): KeepStage {
  const { conditions, store, jobs } = context;
  if (isDone) {
    return "done";
  }
  if (kept.failure || kept.paused) {
    return kept.failure ? "failed" : "paused";
  }
  const job = jobs.find({ name: jobNameOf(kept.lessonId) }).at(-1);
  if (
    job?.state === "running" ||
    (job?.state === "waiting" && !job.reason && conditions.online && !kept.wifiOnly)
  ) {
    return "downloading";
  }
  return kept.wifiOnly && isMetered(store.replica, conditions) ? "awaiting-wifi" : "awaiting-link";
}

export function statusOf(context: Context, kept: KeptLesson): KeepStatus {
  const tally = lessonFilesOf(context).tally(kept.wanted);
  const available = isAvailable(context, kept);
  // A nearby device may have given it with the player of another release.
  const isNewest = tally?.missing === 0 || kept.ready?.version.sitemap === kept.wanted.version.sitemap;
  return {
    stage: stageOf(context, kept, available && isNewest),
    isAvailable: available,
    size: tally?.size ?? kept.wanted.version.size,
    heldBytes: tally?.heldBytes ?? 0,
    wifiOnly: kept.wifiOnly,
    failure: kept.failure,
  };
}
