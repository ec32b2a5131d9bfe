/** Starts opening the replica as soon as it is loaded, and tells the tabs how that goes. */
import { asDataError, type DataError } from "../data-error.ts";
import type { Broadcast, ReplicaStatus } from "./messages.ts";
import { SHARED_CHANNEL } from "./names.ts";
import { openReplica } from "./open-replica.ts";

export const channel = new BroadcastChannel(SHARED_CHANNEL);
let status: ReplicaStatus = { kind: "opening", fraction: 0 };

export function broadcast(message: Broadcast): void {
  channel.postMessage(message);
}

export function announce(next: ReplicaStatus): void {
  status = next;
  broadcast({ type: "status", status });
}

export function giveUp(error: unknown): void {
  const { code, message } = asDataError(error);
  announce({ kind: "failed", code, detail: message });
  // Tells the tab to give up the lock, and to try again later.
  postMessage("failed");
}

/** A new worker starts from what the disk has. The screens stay, with whatever is typed in them. */
function abandon(error: DataError): void {
  if (error.code === "device-full") {
    postMessage("again");
  } else {
    giveUp(error);
  }
}

channel.addEventListener(
  "message",
  ({ data }: MessageEvent<Broadcast>) => data.type === "hello" && announce(status),
);

/** Undefined if it could not be opened. */
export const opened = openReplica((fraction) => announce({ kind: "opening", fraction }), abandon).catch(
  giveUp,
);
