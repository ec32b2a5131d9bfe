/** What two devices say to each other, over a channel or in a file. `docs/nearby-protocol.md` explains it. */
import * as z from "zod/mini";
import { photoModel } from "../assignments/photos.ts";
import { id } from "../collections/fields.ts";
import { LIMITS } from "../limits.ts";
import { ENVELOPE_KINDS } from "./envelope.ts";
import { NEARBY_LIMITS } from "./limits.ts";

/** The writer's first, then those of the pupils who share the device. */
const certificates = z.array(z.string()).check(z.minLength(1), z.maxLength(NEARBY_LIMITS.certificates));

const record = z.object({ collection: z.string(), record: z.unknown() });

/** A place in one device's `stored` times (S1). */
const placeModel = z.object({
  /** Names the replica. A device that has lost its own starts again under another name. */
  log: z.string(),
  /** Stands for the permissions and kept classes under which rows were chosen (S4). */
  reach: z.string(),
  through: z.int(),
});

const parcelModel = z.object({
  envelope: z.string().check(z.maxLength(NEARBY_LIMITS.envelopeLength), z.regex(/^[\w-]*$/)),
  kind: z.enum(ENVELOPE_KINDS),
  /** How many changes it holds. */
  size: z.int().check(z.gte(0), z.lte(LIMITS.recordsPerWrite)),
  /** True if it should reach the server after its carrier's own changes. */
  goesLast: z.boolean(),
  /** For one that is being passed on: its author, and their device. */
  source: z.optional(z.object({ personId: id, device: id })),
  /** Copies of the changes that the reader may read, each with its place in the push. */
  changes: z.optional(z.array(z.extend(record, { index: z.int() }))),
});

/** From one person on the writing device to one on the reading device. */
const partModel = z.object({
  from: id,
  to: id,
  /** What the writer has of the reader's, and the classes that the writer keeps. */
  pull: z.object({
    since: z.optional(placeModel),
    classIds: z.array(id).check(z.maxLength(LIMITS.keptClasses)),
    /** False while the reader's certificate is out of date here, so that what is ignored comes again. */
    believes: z.boolean(),
  }),
  /** This part has all that the writer stored for the reader after `since`, and up to `place` (S2). */
  since: z.int(),
  place: placeModel,
  rows: z.array(record),
  carry: z.array(parcelModel),
  receipts: z.array(z.string()),
  photos: z.array(z.extend(photoModel, { id })),
  /** The writer's envelopes for this reader that still need an answer, with the changes that no longer do. */
  open: z.array(z.object({ id: z.string(), settled: z.array(z.int()) })),
  /** The reader's own envelopes that the writer has, or has the receipts of. */
  holds: z.array(z.string()),
});

export const letterModel = z.object({
  certificates,
  /** The reading device. Absent in an open letter, which any device of the space may read. */
  to: z.optional(z.string()),
  /** The writer's replica, and a number that is greater in each of its letters. */
  log: z.string(),
  number: z.int(),
  parts: z.array(partModel).check(z.maxLength(2 * NEARBY_LIMITS.certificates)),
  /** In an open letter: envelopes for whoever will take them to the server. */
  carry: z.array(parcelModel),
  extra: z.optional(z.unknown()),
});

export const greetingModel = z.object({ certificates, binding: z.string() });

export type Place = z.infer<typeof placeModel>;
export type Parcel = z.infer<typeof parcelModel>;
export type Part = z.infer<typeof partModel>;
export type Letter = z.infer<typeof letterModel>;
export type PeerRecord = z.infer<typeof record>;
