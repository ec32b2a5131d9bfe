/** The dedicated worker of the leading tab. It holds the replica and runs the whole data layer. */
import { REPLICA_MIGRATIONS } from "../../../migrations/replica.ts";
import { MINUTE } from "../../../shared/durations.ts";
import { SerialQueue } from "../../../shared/serial-queue.ts";
import { NO_ACCOUNTS } from "../accounts/account.ts";
import { startAccounts } from "../accounts/start.ts";
import { startAssignments } from "../assignments/start.ts";
import { asDataError } from "../data-error.ts";
import { Device } from "../device.ts";
import { browserKeyring } from "../nearby/browser-keyring.ts";
import { startNearby } from "../nearby/start.ts";
import { startPlaying } from "../playing/start.ts";
import { startPublishing } from "../publishing/start.ts";
import { REAL_TIMERS } from "../timers.ts";
import { socketsTo } from "./browser-socket.ts";
import { collectParcels, keepParcelsPacked } from "./keep-parcels.ts";
import type { Broadcast, ReplicaStatus } from "./messages.ts";
import { SHARED_CHANNEL } from "./names.ts";
import { openReplica } from "./open-replica.ts";
import { TabServer } from "./serve-tabs.ts";
import { readShelf } from "./shelf.ts";

const channel = new BroadcastChannel(SHARED_CHANNEL);
const broadcast = (message: Broadcast): void => channel.postMessage(message);
const leader = crypto.randomUUID();
let status: ReplicaStatus = { kind: "opening", fraction: 0 };

function announce(next: ReplicaStatus): void {
  status = next;
  broadcast({ type: "status", status });
}

async function open(): Promise<void> {
  const device = new Device({
    connection: await openReplica((fraction) => announce({ kind: "opening", fraction })),
    migrations: REPLICA_MIGRATIONS,
    transport: (path, init) => fetch(path, init),
    openSocket: socketsTo(location.origin),
    timers: REAL_TIMERS,
  });
  const tabs = new TabServer(device);
  // A call that follows a sign-in must find the new account, so messages wait their turn.
  const inbox = new SerialQueue();
  const loadAccounts = async (): Promise<void> =>
    device.setAccounts((await readShelf("accounts")) ?? NO_ACCOUNTS);

  channel.addEventListener("message", ({ data }: MessageEvent<Broadcast>) => {
    if (data.type === "accounts-changed") {
      void inbox.run(loadAccounts);
    } else if (data.type === "to-leader" && data.leader === leader) {
      void inbox.run(async () => tabs.receive(data.tab, data.message));
    }
  });
  await inbox.run(loadAccounts);
  void collectParcels(device).then(() =>
    keepParcelsPacked(device, () => broadcast({ type: "parcels-waiting" })),
  );
  startPublishing(device);
  startPlaying(device);
  startAccounts(device);
  startAssignments(device);
  startNearby(device, browserKeyring());
  device.start();
  setInterval(() => device.store.replica.touch("minute"), MINUTE);
  announce({ kind: "ready", leader });
}

channel.addEventListener(
  "message",
  ({ data }: MessageEvent<Broadcast>) => data.type === "hello" && announce(status),
);
open().catch((error: unknown) => {
  const { code, message } = asDataError(error);
  announce({ kind: "failed", code, detail: message });
  // Tells the tab to give up the lock, and to try again later.
  postMessage("failed");
});
