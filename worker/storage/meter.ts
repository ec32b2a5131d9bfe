import { DAY, MINUTE } from "../../shared/durations.ts";
import { formatSize, parseSize } from "../../shared/storage/sizes.ts";
import { SHARE_FOR_FILES, SPACE_FULL, type Usage } from "../../shared/storage/usage.ts";
import type { SpaceEntry } from "../directory/schema.ts";
import type { Env } from "../env.ts";
import { Problem } from "../http/problem.ts";
import type { Room } from "../space/quotas.ts";

const QUOTA_LASTS = 10 * MINUTE;
/** A space that keeps meeting its quota has its bucket listed no more often than this. */
const RECOUNT_AFTER = 5 * MINUTE;
const TALLY = "files";

interface Tally {
  bytes: number;
  counted: number;
}

interface Parts {
  bucket: R2Bucket;
  kept: SyncKvStorage;
  recordBytes(): number;
  readQuota(): Promise<number | null>;
}

/** A mistake in the setting must not stop every school, so it means no limit. */
export function quotaOf({ SPACE_QUOTA = "" }: Env, space: SpaceEntry | undefined): number | null {
  return space?.quota ?? parseSize(SPACE_QUOTA) ?? null;
}

export async function countFiles(bucket: R2Bucket): Promise<{ count: number; bytes: number }> {
  const total = { count: 0, bytes: 0 };
  let cursor: string | undefined;
  do {
    const page = await bucket.list({ cursor });
    total.count += page.objects.length;
    total.bytes += page.objects.reduce((sum, { size }) => sum + size, 0);
    cursor = page.truncated ? page.cursor : undefined;
  } while (cursor);
  return total;
}

function full(used: number, quota: number, cause: string): Problem {
  const detail = `The school's storage ${cause}: it uses ${formatSize(used)} of its quota of ${formatSize(quota)}. An admin can remove lessons, or ask whoever runs this service for more.`;
  return new Problem(413, SPACE_FULL, detail);
}

/**
 * What a space stores, against its quota. D1 reports its size with every write. Files are added up
 * as they come, which misses deletions and counts a repeat twice, so the bucket is listed again
 * each day, and before a file is refused.
 */
export class Meter implements Room {
  private readonly parts: Parts;
  private quota: { bytes: number | null; until: number } | undefined;
  private counting: Promise<Tally> | undefined;

  constructor(parts: Parts) {
    this.parts = parts;
  }

  async requireForRecords(): Promise<void> {
    const quota = await this.currentQuota();
    if (quota === null) {
      return;
    }
    const tally = this.parts.kept.get<Tally>(TALLY);
    const used = this.parts.recordBytes() + (tally?.bytes ?? 0);
    if (this.isStale(tally, used > quota)) {
      // Every write of the space is waiting behind this one, so it goes by the last count.
      this.recount().catch(() => undefined);
    }
    if (used > quota) {
      throw full(used, quota, "is full");
    }
  }

  async takeForFile(bytes: number, needed = bytes): Promise<void> {
    const { kept, recordBytes } = this.parts;
    const quota = await this.currentQuota();
    if (quota === null) {
      return;
    }
    const isTooMuch = (files = 0): boolean => recordBytes() + files + needed > quota * SHARE_FOR_FILES;
    const last = kept.get<Tally>(TALLY);
    if (this.isStale(last, isTooMuch(last?.bytes))) {
      await this.recount();
    }
    const tally = kept.get(TALLY) as Tally;
    if (isTooMuch(tally.bytes)) {
      throw full(recordBytes() + tally.bytes, quota, `has no room for ${formatSize(needed)} of files`);
    }
    kept.put(TALLY, { ...tally, bytes: tally.bytes + bytes });
  }

  async usage(): Promise<Usage> {
    this.quota = undefined;
    // A count that is under way may have passed what has just been deleted.
    await this.counting?.catch(() => undefined);
    const [{ bytes }, quota] = await Promise.all([this.recount(), this.currentQuota()]);
    return { records: this.parts.recordBytes(), files: bytes, quota };
  }

  private isStale(tally: Tally | undefined, wouldRefuse: boolean): boolean {
    return !tally || Date.now() - tally.counted > (wouldRefuse ? RECOUNT_AFTER : DAY);
  }

  private async currentQuota(): Promise<number | null> {
    if (!this.quota || this.quota.until < Date.now()) {
      // The school's work goes on while the directory is down.
      const bytes = await this.parts.readQuota().catch(() => this.quota?.bytes ?? null);
      this.quota = { bytes, until: Date.now() + QUOTA_LASTS };
    }
    return this.quota.bytes;
  }

  private recount(): Promise<Tally> {
    this.counting ??= countFiles(this.parts.bucket)
      .then(({ bytes }) => {
        const tally = { bytes, counted: Date.now() };
        this.parts.kept.put(TALLY, tally);
        return tally;
      })
      .finally(() => {
        this.counting = undefined;
      });
    return this.counting;
  }
}
