import type { Device } from "../client/data/device.ts";
import { fetchCertificate } from "../client/data/nearby/credentials.ts";
import { keysOf } from "../client/data/nearby/identity.ts";

/** Gets or renews a certificate now, as the job would. From then on, each sync asks for notices too. */
export async function certify(device: Device, personId: string): Promise<void> {
  await fetchCertificate(device, await keysOf(device.store.replica), personId);
}
