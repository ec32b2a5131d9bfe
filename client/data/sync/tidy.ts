import { max } from "drizzle-orm";
import { DAY } from "../../../shared/durations.ts";
import type { Conditions } from "../conditions.ts";
import type { Scheduler } from "../jobs/scheduler.ts";
import { forgetSpentEnvelopes } from "../nearby/forget.ts";
import { listsTable } from "../replica/schema.ts";
import { now, type Store } from "../replica/store.ts";
import { evict } from "./prune.ts";

const UNUSED_AFTER = 60 * DAY;

/** Once a day, evicts what was fetched for screens, if storage is low or none of it is in use (D4). */
export function scheduleTidying(store: Store, jobs: Scheduler, conditions: () => Conditions): void {
  jobs.handle("tidy", async () => {
    const lastUsed = store.replica.orm
      .select({ checked: max(listsTable.checked) })
      .from(listsTable)
      .get()?.checked;
    if (lastUsed && (conditions().storageLow || now(store) - lastUsed > UNUSED_AFTER)) {
      evict(store);
    }
    forgetSpentEnvelopes(store);
    return { outcome: "success" };
  });
  // Only with a link, so that what a screen turns out to need can be fetched again.
  jobs.enqueue({
    kind: "tidy",
    name: "tidy",
    every: DAY,
    delay: DAY,
    constraints: ["online", "batteryNotLow"],
  });
}
