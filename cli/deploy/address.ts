/** Routes, DNS and HTTPS. The wildcard serves both `SLUG` and `SLUG--lessons`. No record or route is ever changed or removed. */
import type { RecordResponse } from "cloudflare/resources/dns/records";
import type { Zone } from "cloudflare/resources/zones/zones";
import { isReservedSlug, isWellFormedSlug } from "../../shared/api/slug.ts";
import { attempt, unlessAlreadyThere } from "./cloudflare.ts";
import type { Deployment, Step } from "./deployment.ts";

/** A route runs only for a proxied name. This address leads nowhere (RFC 6666), and 1 means an automatic TTL. */
const PLACEHOLDER = { type: "AAAA", content: "100::", proxied: true, ttl: 1, comment: "Daftari" } as const;
const HTTPS_SETTING = "always_use_https";

interface Found {
  records: RecordResponse[];
  /** A route may have no Worker, which exempts its hosts from wider routes. */
  workersByPattern: Map<string, string | undefined>;
}

function addressesOf(host: string, { records }: Found): RecordResponse[] {
  return records.filter(({ name, type }) => name === host && ["A", "AAAA", "CNAME"].includes(type));
}

function requireFree(host: string, worker: string, found: Found): void {
  const pattern = `${host}/*`;
  const owner = found.workersByPattern.get(pattern);
  if (found.workersByPattern.has(pattern) && owner !== worker) {
    throw new Error(
      `The route ${pattern} is in the way: it leads to ${owner ? `the Worker "${owner}"` : "no Worker"}. ` +
        "Delete it in Cloudflare's dashboard, or use another domain.",
    );
  }
  // Our route is made before our record, so a record without it is somebody's site.
  const record = addressesOf(host, found).find(({ proxied }) => !proxied || owner !== worker);
  if (record) {
    const remedy = owner ? "Turn its proxy on" : "Delete it if it is unused, or use another domain";
    throw new Error(`A DNS record is in the way: ${host} ${record.type} ${record.content}. ${remedy}.`);
  }
}

function notesOn({ domain }: Deployment, zone: Zone, others: RecordResponse[]): string[] {
  const slugs = [...new Set(others.map(({ name }) => name.slice(0, -domain.length - 1)))].filter(
    (slug) => isWellFormedSlug(slug) && !isReservedSlug(slug),
  );
  return [
    zone.status !== "active" &&
      `${zone.name} is not active. Nothing is served until its name servers are ${zone.name_servers.join(" and ")}.`,
    zone.paused && `Cloudflare is paused for ${zone.name}. Nothing is served until it is resumed.`,
    slugs.length > 0 &&
      `These names have DNS records of their own, so give no space one of them: ${slugs.join(", ")}.`,
  ].filter((note) => typeof note === "string");
}

export async function planAddress(
  deployment: Deployment,
  zone: Zone,
): Promise<{ steps: Step[]; notes: string[] }> {
  const { api, domain, name: worker } = deployment;
  const zone_id = zone.id;
  const records = await attempt(`read the DNS records of ${zone.name}`, "dns", () =>
    Array.fromAsync(api.dns.records.list({ zone_id, name: { endswith: domain }, per_page: 1_000 })),
  );
  const routes = await attempt(`read the routes of ${zone.name}`, "routes", () =>
    Array.fromAsync(api.workers.routes.list({ zone_id })),
  );
  const https = await attempt(`read the settings of ${zone.name}`, "zoneSettings", () =>
    api.zones.settings.get(HTTPS_SETTING, { zone_id }),
  );
  const found = {
    records,
    workersByPattern: new Map(routes.map(({ pattern, script }) => [pattern, script])),
  };
  const wildcard = `*.${domain}`;
  const hosts = [domain, wildcard];
  for (const host of hosts) {
    requireFree(host, worker, found);
  }

  const lacksRoute = (host: string): boolean => !found.workersByPattern.has(`${host}/*`);
  const route = (host: string, script?: string): Step => ({
    action: script ? `route ${host} to the Worker` : `exempt ${host} from the wildcard route`,
    permission: "routes",
    run: () => api.workers.routes.create({ zone_id, pattern: `${host}/*`, script }).catch(unlessAlreadyThere),
  });
  const record = (name: string): Step => ({
    action: `add a DNS record for ${name}`,
    permission: "dns",
    run: () => api.dns.records.create({ zone_id, name, ...PLACEHOLDER }).catch(unlessAlreadyThere),
  });
  const redirect: Step = {
    action: `turn on "Always Use HTTPS" for ${zone.name}`,
    permission: "zoneSettings",
    run: () => api.zones.settings.edit(HTTPS_SETTING, { zone_id, value: "on" }),
  };
  const others = records.filter(({ name }) => name.endsWith(`.${domain}`) && name !== wildcard);
  // A new wildcard route would take over every site that Cloudflare already proxies under the domain.
  const sites = lacksRoute(wildcard) ? others.filter(({ proxied }) => proxied).map(({ name }) => name) : [];
  return {
    steps: [
      ...("value" in https && https.value === "on" ? [] : [redirect]),
      ...[...new Set(sites)].filter(lacksRoute).map((host) => route(host)),
      ...hosts.filter(lacksRoute).map((host) => route(host, worker)),
      ...hosts.filter((host) => addressesOf(host, found).length === 0).map(record),
    ],
    notes: notesOn(deployment, zone, others),
  };
}
