import { prepareLessonOrigin } from "../playing/lesson-bridge.ts";
import { fetchQrReader } from "./qr-reader.ts";

/** Fetches the two things that a meeting needs and a peer cannot give. It rejects unless both are here. */
export async function fetchWhatMeetingsNeed(): Promise<void> {
  const [hasLessonOrigin] = await Promise.all([prepareLessonOrigin(), fetchQrReader()]);
  if (!hasLessonOrigin) {
    throw new Error("The lesson origin has no service worker");
  }
}
