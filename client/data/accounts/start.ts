import { among } from "../../../shared/collections/columns.ts";
import { erasuresTable } from "../../../shared/collections/erasures.ts";
import { HOUR, MINUTE } from "../../../shared/durations.ts";
import { SerialQueue } from "../../../shared/serial-queue.ts";
import { dropSparePhotos } from "../assignments/photos.ts";
import type { Device } from "../device.ts";
import type { Broadcast } from "../host/messages.ts";
import { SHARED_CHANNEL } from "../host/names.ts";
import { readShelf, updateShelf } from "../host/shelf.ts";
import { getState } from "../replica/state.ts";
import { adoptAccounts } from "../sync/accounts.ts";
import { type Account, isTabletPupil, keeping, NO_ACCOUNTS } from "./account.ts";
import { type ChangeAccounts, refreshTablet } from "./refresh-tablet.ts";
import { forgetDeliveries, scrub } from "./scrub.ts";

const REFRESH_EVERY = { normal: 15 * MINUTE, saving: 6 * HOUR };

/** Keeps a class's tablet fresh, shuts the locks of revoked accounts, and forgets erased people. */
export function startAccounts(device: Device): void {
  const { store, jobs, syncer } = device;
  const channel = new BroadcastChannel(SHARED_CHANNEL);
  const reviews = new SerialQueue();
  let refreshed = 0;

  const change: ChangeAccounts = async (next) => {
    await updateShelf("accounts", (stored = NO_ACCOUNTS) => next(stored));
    device.setAccounts((await readShelf("accounts")) ?? NO_ACCOUNTS);
    channel.postMessage({ type: "accounts-changed" } satisfies Broadcast);
  };

  jobs.handle("tablet", async () => {
    const tablet = (await readShelf("accounts"))?.tablet;
    if (tablet) {
      await refreshTablet(device, tablet, change);
    }
    refreshed = store.timers.now();
    return { outcome: "success" };
  });

  async function review(): Promise<void> {
    const accounts = (await readShelf("accounts")) ?? NO_ACCOUNTS;
    const { all, tablet, scrubDue } = accounts;
    const ids = all.map(({ personId }) => personId);
    if (scrubDue) {
      // The leavers' rows must be gone first, and word of their leaving may still be on its way.
      adoptAccounts(store, all);
      if (scrubDue === "staff") {
        forgetDeliveries(store.replica, ids);
      }
      dropSparePhotos(store.replica, false);
      scrub(store.replica);
      const isOnDisk = (await store.replica.lateDisk?.caughtUp()) ?? true;
      // If somebody else has left meanwhile, it is due again.
      await change((stored) =>
        isOnDisk && JSON.stringify(stored) === JSON.stringify(accounts)
          ? { ...stored, scrubDue: undefined }
          : stored,
      );
    }
    const isRefused = (account: Account): boolean => !account.revoked && syncer.hasRefused(account.token);
    const refused = all.filter(isRefused);
    if (refused.length > 0) {
      await change((stored) => ({
        ...stored,
        all: stored.all.map((each) => (isRefused(each) ? { ...each, revoked: true } : each)),
      }));
    }
    const erased = store.replica.orm.select().from(erasuresTable).where(among(erasuresTable.id, ids)).all();
    if (erased.length > 0) {
      await change((stored) => keeping(stored, ({ personId }) => !erased.some(({ id }) => id === personId)));
    }
    const every = getState(store.replica, "dataSaver") ? REFRESH_EVERY.saving : REFRESH_EVERY.normal;
    if (tablet && (refused.some(isTabletPupil) || Math.abs(store.timers.now() - refreshed) >= every)) {
      jobs.enqueue({ kind: "tablet", name: "tablet", existing: "follow", constraints: ["online"] });
    }
  }

  // If the disk is full, the next minute tries again.
  const reviewSoon = (): void => void reviews.run(review).catch(() => undefined);
  store.replica.onChange(
    (tables) => ["tokens", "erasures", "minute"].some((name) => tables.has(name)) && reviewSoon(),
  );
  reviewSoon();
}
