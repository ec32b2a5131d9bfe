import { NEARBY_LIMITS } from "../../../shared/nearby/limits.ts";

/** `docs/nearby.md` lists these for users. */
export const MEETING_LIMITS = {
  bundleBytes: 2_000_000_000,
  /** A letter with its lists of files, or any one message on a channel. */
  messageBytes: NEARBY_LIMITS.letterBytes,
  /** Lesson bytes in one request. */
  batchBytes: 2 ** 20,
  batchFiles: 50,
} as const;
