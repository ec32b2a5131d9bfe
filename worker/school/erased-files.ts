import { among } from "../../shared/collections/columns.ts";
import { erasures } from "../../shared/collections/erasures.ts";
import { photoPrefix } from "../assignments/photo-files.ts";
import { hasSnapshot } from "../backup/snapshots.ts";
import type { Term } from "../space/term.ts";
import { attachmentPrefix } from "../xapi/attachment-files.ts";
import { unsweptTable } from "./schema.ts";

/** Keeps one request well within its allowance of calls to R2. The next one goes on. */
const PEOPLE_PER_SWEEP = 50;

/** Deletes erased people's files. R2 has no part in the erasure's transaction, so that leaves a note for this. */
export class ErasedFiles {
  private readonly bucket: R2Bucket;
  private swept: number | undefined;

  constructor(bucket: R2Bucket) {
    this.bucket = bucket;
  }

  /** Runs no query unless somebody may have been erased. After a failure, the next call tries again. */
  async follow(term: Term): Promise<void> {
    const changed = term.lastChange([erasures.name]);
    if (changed === this.swept) {
      return;
    }
    const { orm } = term.database;
    const personIds = (await orm.select().from(unsweptTable).limit(PEOPLE_PER_SWEEP)).map(
      (row) => row.personId,
    );
    // A backup that began before the erasure has their records, so it needs their files.
    if (personIds.length > 0 && (await hasSnapshot(term.database))) {
      return;
    }
    for (const personId of personIds) {
      await this.deleteUnder(attachmentPrefix(personId));
      await this.deleteUnder(photoPrefix(personId));
    }
    if (personIds.length > 0) {
      await term.exclusively(() =>
        term.write([orm.delete(unsweptTable).where(among(unsweptTable.personId, personIds))]),
      );
    }
    this.swept = personIds.length < PEOPLE_PER_SWEEP ? changed : undefined;
  }

  private async deleteUnder(prefix: string): Promise<void> {
    for (let hasMore = true; hasMore; ) {
      const { objects, truncated } = await this.bucket.list({ prefix });
      if (objects.length > 0) {
        await this.bucket.delete(objects.map(({ key }) => key));
      }
      hasMore = truncated;
    }
  }
}
