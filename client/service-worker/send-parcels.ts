/** Delivers the outbox while the app is closed, from the copy that the app left. */
import { COMPACT_TYPE, CONSISTENT_THROUGH, SEEN } from "../../shared/api/names.ts";
import { MINUTE } from "../../shared/durations.ts";
import { PARCELS_LOCK, REPLICA_LOCK } from "../data/host/names.ts";
import { readShelf, updateShelf } from "../data/host/shelf.ts";
import type { Parcel } from "../data/sync/background-copy.ts";

async function appIsOpen(): Promise<boolean> {
  const { held = [] } = await navigator.locks.query();
  return held.some(({ name }) => name === REPLICA_LOCK);
}

/** Returns false if the server has answered, and will not take this parcel from here. */
async function send(parcel: Parcel, parcels: Parcel[]): Promise<boolean> {
  const [last] = parcels.flatMap(({ reply }) => reply ?? []).sort((a, b) => b.order - a.order);
  const response = await fetch("/api/sync", {
    method: "POST",
    body: parcel.body,
    // Each exchange vouches for the one before, so a restore between two of them is noticed (S11).
    headers: {
      Authorization: `Bearer ${parcel.token}`,
      "Content-Type": COMPACT_TYPE,
      ...(last && { [SEEN]: String(last.through) }),
    },
    signal: AbortSignal.timeout(MINUTE),
  });
  const type = response.headers.get("Content-Type");
  if (type === "application/problem+json" && response.status < 429) {
    return false;
  }
  if (response.status !== 200 || type !== COMPACT_TYPE) {
    throw new Error(`The outbox was not delivered: ${response.status}`);
  }
  const through = Date.parse(response.headers.get(CONSISTENT_THROUGH) ?? "");
  parcel.reply = {
    body: new Uint8Array(await response.arrayBuffer()),
    order: (last?.order ?? 0) + 1,
    through,
  };
  return true;
}

/** Rejects when the browser should try again later. With `refresh`, it also fetches the news. */
export function sendParcels({ refresh }: { refresh: boolean }): Promise<void> {
  return navigator.locks.request(PARCELS_LOCK, async () => {
    const parcels = (await readShelf("parcels")) ?? [];
    const due = parcels.filter(({ round, reply }) =>
      round.request.push || round.request.carry ? !reply : refresh,
    );
    const stopped = new Set<string>();
    for (const parcel of due) {
      if (await appIsOpen()) {
        throw new Error("The app is open, and is sending its outbox itself");
      }
      if (!stopped.has(parcel.token) && (await send(parcel, parcels))) {
        await updateShelf("parcels", () => parcels);
      } else {
        stopped.add(parcel.token);
      }
    }
  });
}
