import type { Format } from "../../../shared/content/lesson-version.ts";
import { MINUTE, SECOND } from "../../../shared/durations.ts";
import { LESSON_ORIGIN_CHANNEL } from "../../lesson-origin/protocol.ts";
import { browserDisk } from "./disk.ts";
import type { PlayingSurroundings } from "./lesson-files.ts";

/** Set by the build. */
declare const PLAYER_SITEMAPS: Record<Format, string>;

/** Only a page can open a frame, so the tabs are asked, again and again in case none is listening yet. */
function askTabsToPrepare(signal: AbortSignal): Promise<boolean> {
  const channel = new BroadcastChannel(LESSON_ORIGIN_CHANNEL);
  const ask = (): void => channel.postMessage("prepare");
  const asking = setInterval(ask, 2 * SECOND);
  ask();
  return new Promise<boolean>((resolve) => {
    channel.onmessage = ({ data }) => typeof data === "boolean" && resolve(data);
    signal.addEventListener("abort", () => resolve(false));
    setTimeout(() => resolve(false), 2 * MINUTE);
  }).finally(() => {
    clearInterval(asking);
    channel.close();
  });
}

export function browserSurroundings(): PlayingSurroundings {
  return {
    origin: location.origin,
    fetch: (url, init) => fetch(url, init),
    disk: browserDisk(),
    players: PLAYER_SITEMAPS,
    prepareLessonOrigin: askTabsToPrepare,
  };
}
