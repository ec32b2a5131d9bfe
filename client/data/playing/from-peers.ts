/** A list of files that a nearby device gave is provisional: the host's own takes its place when there is a link. */
import { HOUR, SECOND } from "../../../shared/durations.ts";
import { DataError } from "../data-error.ts";
import type { JobResult, JobRun } from "../jobs/job.ts";
import { getState } from "../replica/state.ts";
import type { Context } from "../repositories/context.ts";
import { LinkError } from "../sync/link-error.ts";
import { isKnown } from "./file-store.ts";
import type { KnownFile } from "./held-files.ts";
import { allKept, followLibrary, keepLesson } from "./keeping.ts";
import { lessonFilesOf } from "./lesson-files.ts";
import { canonical } from "./sitemaps.ts";

type Parts = Pick<Context, "store" | "jobs">;

export const CONFIRM_JOB = "confirm-sitemap";
const BACKOFF = { first: 10 * SECOND, max: HOUR };

/** `given` may name the space's own files by their paths. */
export function adoptListing(parts: Parts, sitemap: string, given: KnownFile[]): void {
  const { sitemaps } = lessonFilesOf(parts);
  const { replica } = parts.store;
  const name = `${CONFIRM_JOB} ${sitemap}`;
  const offered = given.map((file) => ({ ...file, url: canonical(sitemaps.resolve(sitemap, file.url)) }));
  const own = sitemaps.list(sitemap);
  const isProvisional = parts.jobs.find({ name }).some(({ state }) => ["waiting", "running"].includes(state));
  replica.transaction(() => {
    if (own.length === 0 || (isProvisional && sitemaps.missingFrom([sitemap]).length > 0)) {
      sitemaps.replace(sitemap, offered);
      parts.jobs.enqueue({
        kind: CONFIRM_JOB,
        name,
        input: sitemap,
        constraints: ["online"],
        backoff: BACKOFF,
      });
    } else if (!own.every(isKnown)) {
      // Another host's sitemap may leave out what only a download tells.
      const byUrl = new Map(offered.map((file) => [file.url, file]));
      const fill = (file: (typeof own)[number]): typeof file => {
        const known = byUrl.get(file.url);
        return known && !isKnown(file) && (file.integrity ?? known.integrity) === known.integrity
          ? known
          : file;
      };
      sitemaps.replace(sitemap, own.map(fill));
    }
  });
}

export async function runConfirmJob(parts: Parts, { input, signal }: JobRun): Promise<JobResult> {
  const { sitemaps, files } = lessonFilesOf(parts);
  const sitemap = String(input);
  const unlessGone = (error: unknown): void => {
    if (!(error instanceof DataError) || error instanceof LinkError) {
      throw error;
    }
  };
  if (sitemaps.has(sitemap)) {
    await sitemaps.reload(sitemap).catch(unlessGone);
    followLibrary(parts);
  }
  // The server no longer has an earlier release's player to check, so this release's takes over.
  const borrowing = allKept(parts).filter(
    ({ ready, wanted }) => ready?.player === sitemap && wanted.player !== sitemap,
  );
  for (const { lessonId, wanted } of getState(parts.store.replica, "dataSaver") ? [] : borrowing) {
    const fetchPlayer = async (): Promise<void> => {
      await sitemaps.load(wanted.player);
      for (const file of sitemaps.missingFrom([wanted.player])) {
        await files.whole(file, signal);
      }
      keepLesson(parts, lessonId);
    };
    await fetchPlayer().catch(unlessGone);
  }
  return { outcome: "success" };
}
