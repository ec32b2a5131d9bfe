import type { Device } from "../device.ts";
import { packParcels, unpackReplies } from "../sync/background-copy.ts";
import { PARCELS_LOCK } from "./names.ts";
import { readShelf, updateShelf } from "./shelf.ts";

/** Long enough to gather quick taps, short enough to beat somebody closing the app. */
const GATHER = 150;
const PACKED_FROM = ["outbox", "carried", "cursors", "tokens"];

/** Takes in what the service worker fetched, before this device's first exchange of its own. */
export function collectParcels(device: Device): Promise<void> {
  return device.link.turns.run(() =>
    navigator.locks.request(PARCELS_LOCK, async () => {
      try {
        unpackReplies(device.store, (await readShelf("parcels")) ?? []);
      } catch {
        // The outbox still has every change, and sending one twice is harmless.
      }
    }),
  );
}

/** Keeps the service worker's copy of the outbox current. */
export function keepParcelsPacked(device: Device, onWaiting: () => void): void {
  const { syncer, store } = device;
  let isDue = false;
  const repack = async (): Promise<void> => {
    isDue = false;
    const parcels = packParcels(store.replica, syncer.usable, syncer.active);
    // A parcel that outlived its outbox entry would have its answer taken for a later entry's.
    await store.replica.lateDisk?.caughtUp();
    await updateShelf("parcels", () => parcels);
    if (parcels.some(({ round }) => round.request.push || round.request.carry)) {
      onWaiting();
    }
  };
  const repackSoon = (): void => {
    if (!isDue) {
      isDue = true;
      // Without a copy the outbox only waits for the app to open.
      setTimeout(() => repack().catch(() => undefined), GATHER);
    }
  };
  store.replica.onChange((tables) => PACKED_FROM.some((table) => tables.has(table)) && repackSoon());
  repackSoon();
}
