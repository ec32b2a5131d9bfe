/** What two devices say to each other about lessons, by channel or by file. */
import * as z from "zod/mini";
import { INTEGRITY } from "../../../shared/content/integrity.ts";
import { DataError } from "../data-error.ts";
import { MEETING_LIMITS } from "./limits.ts";

const text = z.string().check(z.maxLength(4_000));
const integrity = z.string().check(z.regex(INTEGRITY));
const size = z.int().check(z.gte(0));
const names = z.array(text);

/** A URL on the space's own origin is given as a path. */
const listing = z.array(z.object({ url: text, integrity, size })).check(z.minLength(1));

const offers = z.object({
  lessons: z.array(z.object({ lessonId: text, sitemap: text, player: text })),
  /** Those of the lessons' sitemaps and players that the receiver has not said it has. */
  listings: z.array(z.object({ sitemap: text, files: listing })),
  /** The titles of assigned lessons that neither device has. */
  lacking: names,
});

const span = z.object({ integrity, size, start: size, end: size });

const request = z.union([
  z.object({ holds: names, skip: names, lessons: size, problem: z.optional(text) }),
  z.object({ spans: z.array(span).check(z.maxLength(MEETING_LIMITS.batchFiles)), done: size, total: size }),
]);

/** A letter's `extra` in a bundle. The bytes of `files` follow the letter, in this order. */
const manifest = z.object({ holds: names, offers, files: z.array(z.object({ integrity, size })) });

export const MODELS = { offers, request, manifest };
export type Offers = z.infer<typeof offers>;
export type FileSpan = z.infer<typeof span>;
export type LessonRequest = z.infer<typeof request>;
export type Manifest = z.infer<typeof manifest>;

/** Takes a value, or its JSON as bytes. */
export function parse<T>(model: z.ZodMiniType<T>, value: unknown): T {
  try {
    return model.parse(value instanceof Uint8Array ? JSON.parse(new TextDecoder().decode(value)) : value);
  } catch {
    throw new DataError("nearby-altered", "What the other device says about lessons cannot be read");
  }
}
