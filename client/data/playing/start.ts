import { SECOND } from "../../../shared/durations.ts";
import type { Device } from "../device.ts";
import { browserSurroundings } from "./browser-surroundings.ts";
import { CONFIRM_JOB, runConfirmJob } from "./from-peers.ts";
import { allKept, followLibrary, forgetOldSitemaps, hurryDownloads, runKeepJob } from "./keeping.ts";
import { LessonFiles, type PlayingSurroundings } from "./lesson-files.ts";

/** The app opens first. */
const CHECK_AFTER = 3 * SECOND;

export function startPlaying(
  device: Device,
  surroundings: PlayingSurroundings = browserSurroundings(),
): void {
  const files = new LessonFiles(device, surroundings);
  const { jobs, store } = device;
  const quietly = (work: () => void): void => {
    try {
      store.replica.transaction(work);
    } catch {
      // A full device must still open and send its work. The next start tries again.
    }
  };
  const follow = (): void => quietly(() => followLibrary(device));

  jobs.handle("keep-lesson", (run) => runKeepJob(device, run));
  jobs.handle(CONFIRM_JOB, (run) => runConfirmJob(device, run));
  jobs.handle("clear-lesson", async ({ input }) => {
    await files.room.clear(input as string[]);
    return { outcome: "success" };
  });
  // A browser can clear the lesson origin and leave the app, so "Available offline" is checked anew.
  jobs.handle("check-lesson-origin", async ({ signal }) => {
    const isFine = allKept(device).every(({ ready }) => !ready) || (await files.checkLessonOrigin(signal));
    return { outcome: isFine ? "success" : "retry" };
  });

  store.replica.onChange((tables) => {
    if (tables.has("lessons")) {
      follow();
    }
    if (tables.has("conditions") || (tables.has("link") && !device.link.fault)) {
      quietly(() => hurryDownloads(device));
    }
  });
  files.held.reconcile().then(follow, follow);
  quietly(() => {
    forgetOldSitemaps(device);
    hurryDownloads(device);
    if (allKept(device).length > 0) {
      const name = "check-lesson-origin";
      jobs.enqueue({ kind: name, name, existing: "replace", delay: CHECK_AFTER });
    }
  });
}
