/** Reads the account, works out what it lacks, and makes that. Nothing is kept on this machine. */
import { planAddress } from "./address.ts";
import { attempt } from "./cloudflare.ts";
import type { Deployment } from "./deployment.ts";
import { planStorage } from "./storage.ts";
import { planWorker, readWorker } from "./worker.ts";
import { findZone } from "./zone.ts";

export async function deploy(deployment: Deployment): Promise<void> {
  const { domain, dryRun, say } = deployment;
  const zone = await findZone(deployment);
  const deployed = await readWorker(deployment);
  const address = await planAddress(deployment, zone);
  const storage = await planStorage(deployment, deployed?.bindings ?? []);
  // The address comes last, so nobody reaches a service that is half made.
  const steps = [...storage.steps, ...planWorker(deployment, deployed, storage), ...address.steps];

  for (const [index, { action, permission, run }] of steps.entries()) {
    const sentence = action.charAt(0).toUpperCase() + action.slice(1);
    say(dryRun ? `Would ${action}` : `[${index + 1}/${steps.length}] ${sentence}`);
    if (!dryRun) {
      await attempt(action, permission, run);
    }
  }
  say("");
  for (const note of [...address.notes, ...storage.notes]) {
    say(`Note: ${note}`);
  }
  say(`Slots: ${storage.taken} in use, ${storage.spare} spare.`);
  say(dryRun ? "This was a dry run. Nothing was changed." : `Deployed to https://${domain}`);
}
