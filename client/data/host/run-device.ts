/** Runs the whole data layer in the leading tab's worker, once the replica is open. */
import { REPLICA_MIGRATIONS } from "../../../migrations/replica.ts";
import { isStaff } from "../../../shared/access/access.ts";
import { MINUTE, SECOND } from "../../../shared/durations.ts";
import { SerialQueue } from "../../../shared/serial-queue.ts";
import { NO_ACCOUNTS } from "../accounts/account.ts";
import { Device } from "../device.ts";
import type { Connection } from "../replica/connection.ts";
import { REAL_TIMERS } from "../timers.ts";
import { socketsTo } from "./browser-socket.ts";
import "./built-ins.ts";
import { collectParcels, keepParcelsPacked } from "./keep-parcels.ts";
import type { Broadcast } from "./messages.ts";
import { announce, broadcast, channel, giveUp, opened } from "./opening.ts";
import { TabServer } from "./serve-tabs.ts";
import { readShelf } from "./shelf.ts";

/** A hidden tab never draws, and its work must still be sent. */
const LONGEST_OPENING = 2 * SECOND;

const leader = crypto.randomUUID();

type Features = typeof import("./features.ts");

/** If it fails, the tab ends this worker, and the next one is asked whatever is unanswered. */
function prepare(device: Device): Promise<Features> {
  return new Promise((resolve) => {
    const use = (features: Features): void => {
      features.prepareFeatures(device);
      resolve(features);
    };
    import("./features.ts").then(use, () => postMessage("unloadable")).catch(giveUp);
  });
}

async function run(connection: Connection): Promise<void> {
  const device = new Device({
    connection,
    migrations: REPLICA_MIGRATIONS,
    transport: (path, init) => fetch(path, init),
    openSocket: socketsTo(location.origin),
    timers: REAL_TIMERS,
  });
  const resumeSync = device.syncer.hold();
  let features: Promise<Features> | undefined;
  const loadFeatures = (): Promise<Features> => {
    features ??= prepare(device);
    return features;
  };
  const tabs = new TabServer(device, loadFeatures, async () => {
    (await loadFeatures()).startFeatures(device);
    resumeSync();
    void collected.then(() => keepParcelsPacked(device, () => broadcast({ type: "parcels-waiting" })));
    device.start();
  });
  // A call that follows a sign-in must find the new account, so messages wait their turn.
  const inbox = new SerialQueue();
  const loadAccounts = async (): Promise<void> =>
    device.setAccounts((await readShelf("accounts")) ?? NO_ACCOUNTS);

  channel.addEventListener("message", ({ data }: MessageEvent<Broadcast>) => {
    if (data.type === "accounts-changed") {
      void inbox.run(loadAccounts);
    } else if (data.type === "to-leader" && data.leader === leader) {
      void inbox.run(() => tabs.receive(data.tab, data.message));
    }
  });
  await inbox.run(loadAccounts);
  const collected = collectParcels(device);
  const { active } = device.syncer;
  if (!active || !isStaff(active.access.role)) {
    await loadFeatures();
  }
  setTimeout(() => tabs.release(), active ? LONGEST_OPENING : 0);
  setInterval(() => device.store.replica.touch("minute"), MINUTE);
  announce({ kind: "ready", leader, release: self.name });
}

opened.then((connection) => connection && run(connection)).catch(giveUp);
