/** All of the data layer that a teacher's first screens can do without. */
import { startAccounts } from "../accounts/start.ts";
import { startAssignments } from "../assignments/start.ts";
import type { Device } from "../device.ts";
import { browserKeyring } from "../nearby/browser-keyring.ts";
import { startNearby } from "../nearby/start.ts";
import { startPlaying } from "../playing/start.ts";
import { startPublishing } from "../publishing/start.ts";
import { startRecovery } from "../recovery/start.ts";

export { COMMANDS, QUERIES } from "../repositories/index.ts";

/** What their operations rely on. */
export function prepareFeatures(device: Device): void {
  startPublishing(device);
  startPlaying(device);
  startNearby(device, browserKeyring());
}

/** What they do by themselves. */
export function startFeatures(device: Device): void {
  startAccounts(device);
  startAssignments(device);
  startRecovery(device);
}
