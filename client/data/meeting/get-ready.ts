import { prepareLessonOrigin } from "../playing/lesson-bridge.ts";
import { fetchQrReader } from "./qr-reader.ts";

/** Fetches the two things that a meeting needs and a peer cannot give. Resolves to whether both are here. */
export async function fetchWhatMeetingsNeed(): Promise<boolean> {
  const results = await Promise.all([prepareLessonOrigin(), fetchQrReader().catch(() => false)]);
  return results.every(Boolean);
}
