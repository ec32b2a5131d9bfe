import type { Zone } from "cloudflare/resources/zones/zones";
import { attempt, PERMISSIONS } from "./cloudflare.ts";
import type { Deployment } from "./deployment.ts";

/** A free certificate covers the zone and one level under it. A space and its lesson origin are one under the domain. */
async function requireCertificate({ api, domain }: Deployment, zone: Zone): Promise<void> {
  const hosts = await attempt(`read the certificates of ${zone.name}`, "certificates", async () => {
    const packs = await Array.fromAsync(api.ssl.certificatePacks.list({ zone_id: zone.id }));
    return packs.filter(({ status }) => status === "active").flatMap((pack) => pack.hosts);
  });
  const coversRoot = hosts.includes(domain) || hosts.includes(domain.replace(/^[^.]+/, "*"));
  if (!coversRoot || !hosts.includes(`*.${domain}`)) {
    throw new Error(
      `No active certificate covers ${domain} and *.${domain}, so browsers would refuse every space. ` +
        `Cloudflare's free one covers only ${zone.name} and *.${zone.name}. ` +
        "Use a domain that is a zone of its own, or order an advanced certificate for both names.",
    );
  }
}

/** The account's zone that holds the domain. */
export async function findZone(deployment: Deployment): Promise<Zone> {
  const { api, account, domain } = deployment;
  for (let name = domain; name.includes("."); name = name.slice(name.indexOf(".") + 1)) {
    const page = await attempt(`look for the zone ${name}`, "zone", () =>
      api.zones.list({ name, account: { id: account } }),
    );
    const [zone] = page.result;
    if (zone) {
      if (name !== domain) {
        await requireCertificate(deployment, zone);
      }
      return zone;
    }
  }
  throw new Error(
    `No zone for ${domain} was found in account ${account}. Add the domain in Cloudflare's dashboard. ` +
      `If it is there, check --account, and that the token has "${PERMISSIONS.zone}" for it.`,
  );
}
