import { dropping } from "../backup/snapshots.ts";
import { Database } from "../sql/database.ts";
import type { Storage } from "./slots.ts";

/** A thousand objects each. */
const PAGES_PER_STEP = 20;
/** Dropping a large table takes a while, and D1 allows a transaction 30 seconds. */
const DROPS_PER_BATCH = 10;

/**
 * Deletes as much of a slot's contents as one invocation safely can. Returns whether it is now empty.
 * `confirmCurrent` stops a replaced instance, whose successor may have passed the slot on by now.
 */
export async function clearSlot(
  { database: d1, bucket }: Storage,
  confirmCurrent: () => Promise<void>,
): Promise<boolean> {
  const database = new Database(d1);
  // The fence goes first, so that no write of a replaced instance lands after this.
  const drops = [...(await dropping(database, "fence")), ...(await dropping(database, ""))];
  while (drops.length > 0) {
    await confirmCurrent();
    await database.batch(drops.splice(0, DROPS_PER_BATCH));
  }
  for (let page = 0; page < PAGES_PER_STEP; page++) {
    const { objects, truncated } = await bucket.list();
    if (objects.length > 0) {
      await confirmCurrent();
      await bucket.delete(objects.map(({ key }) => key));
    } else if (!truncated) {
      return true;
    }
  }
  return false;
}
