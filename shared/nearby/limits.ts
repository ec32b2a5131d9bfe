import { DAY } from "../durations.ts";

/** `docs/nearby-protocol.md` lists these for users. */
export const NEARBY_LIMITS = {
  /** Bytes of a letter, as sent and again after decompression. */
  letterBytes: 32_000_000,
  /** Characters of an envelope, which has to fit in a request by itself. */
  envelopeLength: 1_900_000,
  envelopesPerSync: 20,
  /** Characters of all the envelopes, provisional edits and photos that a device holds from one peer. */
  carriedLength: 100_000_000,
  /** People on one device, as on a class's tablet. */
  certificates: 201,
  /** Commits that a device has heard of through carriers, and that the server has not yet vouched for. */
  alsoSeen: 200,
  certificateLasts: 180 * DAY,
  renewAfter: 30 * DAY,
} as const;
