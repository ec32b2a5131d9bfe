/** The messages of `POST /api/sync` and `/api/live`. `docs/sync.md` explains them. */
import * as z from "zod/mini";
import { ROLES } from "../access/access.ts";
import { id } from "../collections/fields.ts";
import { LIMITS } from "../limits.ts";
import { NEARBY_LIMITS } from "../nearby/limits.ts";

/** Milliseconds since 1970 on the server's clock. */
const moment = z.int().check(z.gte(0));
const classIds = z.array(id).check(z.maxLength(LIMITS.keptClasses));

/** Where a pull that did not fit in one reply goes on. The device only hands it back. */
export const resumeModel = z.object({
  through: moment,
  collection: z.string(),
  after: z.optional(z.array(z.union([z.string(), z.number()])).check(z.maxLength(8))),
});

const pullModel = z.object({
  /** Absent for the caller's own set. */
  classIds: z.optional(classIds),
  since: z.optional(moment),
  resume: z.optional(resumeModel),
});

export const syncRequestModel = z.object({
  /** The newest commit that the device has heard of. It vouches for cursors and aliases (S11). */
  seen: z.optional(moment),
  /** Commits that it has heard of through carriers. The server vouches for these too. */
  alsoSeen: z.optional(z.array(moment).check(z.maxLength(NEARBY_LIMITS.alsoSeen))),
  /** Other people's envelopes. They are delivered before `push`. */
  carry: z.optional(z.array(z.string()).check(z.maxLength(NEARBY_LIMITS.envelopesPerSync))),
  /** Asks for the notices about certificates that came after this one. */
  notices: z.optional(moment),
  /** Records are validated one by one, so that each gets its own verdict (S8). */
  push: z.optional(z.array(z.object({ collection: z.string(), records: z.array(z.unknown()) }))),
  pull: z.optional(z.array(pullModel).check(z.maxLength(LIMITS.pullsPerSync))),
  /** Asks for a reply without aliases in its references. */
  fullIds: z.optional(z.boolean()),
});

const verdictModel = z.object({
  status: z.enum(["applied", "superseded", "refused"]),
  code: z.optional(z.string()),
  reason: z.optional(z.string()),
  /** The fields that lost to a later edit. */
  lost: z.optional(z.array(z.string())),
  /** The time that the server gave the change, when it is not the one that was sent (S9). */
  lastModified: z.optional(z.string()),
  alias: z.optional(z.int()),
});

export const accessModel = z.object({
  personId: z.string(),
  role: z.enum(ROLES),
  teaches: z.array(z.string()),
  learns: z.array(z.string()),
  wards: z.optional(z.object({ personIds: z.array(z.string()), classIds: z.array(z.string()) })),
  changed: moment,
});

export const noticesModel = z.object({
  through: moment,
  /** Serials of certificates. */
  revoked: z.array(z.string()),
  /** A certificate with this serial is out of date if its `access.changed` is earlier. */
  outdated: z.array(z.object({ serial: z.string(), changed: moment })),
});

const pullResultModel = z.object({
  sinceIgnored: z.optional(z.boolean()),
  resume: z.optional(resumeModel),
  /** How many rows are still to come. Sent with the first page only. */
  remaining: z.optional(z.int()),
});

export const syncReplyModel = z.object({
  through: moment,
  now: moment,
  verdicts: z.optional(z.array(verdictModel)),
  rows: z.optional(
    z.array(z.object({ collection: z.string(), records: z.array(z.record(z.string(), z.unknown())) })),
  ),
  /** One for each pull. Absent when every pull simply finished. */
  pulls: z.optional(z.array(pullResultModel)),
  access: z.optional(accessModel),
  /** For the envelopes of `carry`, in order. A pull that has none must come again. */
  receipts: z.optional(z.array(z.string())),
  notices: z.optional(noticesModel),
});

/** What a device tells its socket: which changes concern it. */
export const interestModel = z.object({
  through: moment,
  classIds,
  /** The lists on its screens, each with the commit that its copy is right through. */
  lists: z
    .array(z.object({ collection: z.string(), query: z.string(), through: moment }))
    .check(z.maxLength(50)),
});

export type Resume = z.infer<typeof resumeModel>;
export type Pull = z.infer<typeof pullModel>;
export type PullResult = z.infer<typeof pullResultModel>;
export type SyncRequest = z.infer<typeof syncRequestModel>;
export type SyncReply = z.infer<typeof syncReplyModel>;
export type Verdict = z.infer<typeof verdictModel>;
export type Notices = z.infer<typeof noticesModel>;
export type Interest = z.infer<typeof interestModel>;

/** `sync`: a kept set has changed. `lists`: a list on screen may have. */
export type Poke = "sync" | "lists";
