/** Sends again what the outbox does not: files that a restore has lost (S11), and work that a full space refused. */
import { and, eq, inArray } from "drizzle-orm";
import { HOUR, SECOND } from "../../../shared/durations.ts";
import { SPACE_FULL } from "../../../shared/storage/usage.ts";
import type { Device } from "../device.ts";
import { outboxTable } from "../replica/schema.ts";
import { getState } from "../replica/state.ts";
import { selectEntries, sendAgain } from "../sync/outbox.ts";
import { type HeldLesson, heldLessons } from "./held-lessons.ts";
import { findLostPhotos, keepPhotosOfResentWork } from "./lost-photos.ts";

const BACKOFF = { first: 3 * SECOND, max: HOUR };
const RECOVERED = "recoveredEpoch";

/** It runs before the next pull, while the replica still has the rows that the server has lost. */
function noticeEpoch(device: Device): void {
  const { jobs, store } = device;
  const value = getState(store.replica, "epoch");
  const [[recovered] = [1]] = store.replica.run("select value from state where name = ?", [RECOVERED]).rows;
  if (value === Number(recovered)) {
    return;
  }
  store.replica.transaction(() => {
    store.replica.run("insert or replace into state (name, value) values (?, ?)", [RECOVERED, String(value)]);
    keepPhotosOfResentWork(store.replica);
    jobs.enqueue({ kind: "find-lost-photos", constraints: ["online"], backoff: BACKOFF });
    const input = heldLessons(device);
    if (input.length > 0) {
      const link = getState(store.replica, "dataSaver") ? "unmetered" : "online";
      jobs.enqueue({ kind: "republish", input, constraints: [link], backoff: BACKOFF });
    }
  });
}

function noticeRefusals({ jobs, store }: Device): void {
  const query = "select 1 from outbox where state = 'refused' and code = ? limit 1";
  if (store.replica.run(query, [SPACE_FULL]).rows.length > 0) {
    jobs.enqueue({
      kind: SPACE_FULL,
      name: SPACE_FULL,
      existing: "follow",
      delay: HOUR,
      constraints: ["online"],
    });
  }
}

export function startRecovery(device: Device): void {
  const { jobs, store, syncer } = device;
  jobs.handle("find-lost-photos", () => findLostPhotos(device));
  jobs.handle("republish", async ({ input, signal }) =>
    (await import("./optional-republish.ts")).republish(device, input as HeldLesson[], signal),
  );
  jobs.handle(SPACE_FULL, async () => {
    const { state, code } = outboxTable;
    // A change may lack its parent only because that did not fit.
    const isDue = and(eq(state, "refused"), inArray(code, [SPACE_FULL, "missing-parent"]));
    store.replica.transaction(() => {
      sendAgain(store, selectEntries(store.replica, isDue));
      syncer.pullSoon();
    });
    return { outcome: "success" };
  });
  // Every reply of the server writes to `state`.
  store.replica.onChange((tables) => {
    try {
      if (tables.has("state")) {
        noticeEpoch(device);
      }
      if (tables.has("state") && tables.has("outbox")) {
        noticeRefusals(device);
      }
    } catch {
      // The device is full. The next reply tries again.
    }
  });
}
