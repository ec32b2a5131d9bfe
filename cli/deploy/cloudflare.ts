/** Cloudflare's API, with only the parts of its SDK that a deployment uses, and its errors in plain words. */
import { APIConnectionError, APIError } from "cloudflare/core/error";
import { BaseDatabase } from "cloudflare/resources/d1/database/database";
import { BaseRecords } from "cloudflare/resources/dns/records";
import { BaseBuckets } from "cloudflare/resources/r2/buckets/buckets";
import { BaseCertificatePacks } from "cloudflare/resources/ssl/certificate-packs/certificate-packs";
import { BaseRoutes } from "cloudflare/resources/workers/routes";
import { BaseUpload } from "cloudflare/resources/workers/scripts/assets/upload";
import { BaseScriptAndVersionSettings } from "cloudflare/resources/workers/scripts/script-and-version-settings";
import { BaseScripts } from "cloudflare/resources/workers/scripts/scripts";
import { BaseSubdomain } from "cloudflare/resources/workers/scripts/subdomain";
import { BaseSettings } from "cloudflare/resources/zones/settings";
import { BaseZones } from "cloudflare/resources/zones/zones";
import { createClient } from "cloudflare/tree-shakable";
import { MINUTE } from "../../shared/durations.ts";

export const CLOUDFLARE_API = "https://api.cloudflare.com/client/v4";

/** For a few megabytes over a poor link. */
export const UPLOAD_PATIENCE = 10 * MINUTE;

const RESOURCES = [
  BaseZones,
  BaseSettings,
  BaseRecords,
  BaseCertificatePacks,
  BaseDatabase,
  BaseBuckets,
  BaseScripts,
  BaseScriptAndVersionSettings,
  BaseSubdomain,
  BaseUpload,
  BaseRoutes,
] as const;

export type Api = ReturnType<typeof createClient<typeof RESOURCES>>;

/** As the dashboard's form for a token names them. */
export const PERMISSIONS = {
  workers: "Account > Workers Scripts > Edit",
  databases: "Account > D1 > Edit",
  buckets: "Account > Workers R2 Storage > Edit",
  zone: "Zone > Zone > Read",
  zoneSettings: "Zone > Zone Settings > Edit",
  dns: "Zone > DNS > Edit",
  routes: "Zone > Workers Routes > Edit",
  certificates: "Zone > SSL and Certificates > Read",
};

export type Permission = keyof typeof PERMISSIONS;

const ADVICE_BY_CODE: Record<number, string> = {
  7406: "The account has as many D1 databases as its plan allows. Move to Workers Paid, or lower --spare.",
  10042: "R2 is not enabled on this account. Enable it in Cloudflare's dashboard, under R2 Object Storage.",
  10079: "An earlier try of this upload, or another run, got there first. Run this again.",
};

/** A database, a bucket, a route and a DNS record that exist already. */
const ALREADY_THERE = [7502, 10004, 10020, 81058];

export function connect(baseURL: string, apiToken: string, say: (line: string) => void): Api {
  return createClient({
    resources: RESOURCES,
    baseURL,
    apiToken,
    // Or the SDK would also send whatever keys the environment holds.
    apiKey: null,
    apiEmail: null,
    userServiceKey: null,
    maxRetries: 4,
    async fetch(url, init) {
      const response = await fetch(url, init);
      const wait = response.status === 429 && response.headers.get("Retry-After");
      if (wait) {
        say(`Cloudflare's rate limit was reached. Waiting ${wait} s…`);
      }
      // The SDK takes a conflict for a lock, and tries again. Here it means that the thing exists.
      const headers = { "Content-Type": "application/json", "X-Should-Retry": "false" };
      return response.status === 409 ? new Response(response.body, { status: 409, headers }) : response;
    },
  });
}

function adviceFor(error: APIError, permission: Permission): string | undefined {
  if (error instanceof APIConnectionError) {
    return "Cloudflare could not be reached. Check the connection, and run this again.";
  }
  const { status = 0, errors } = error;
  const known = errors.map(({ code = 0 }) => ADVICE_BY_CODE[code]).find(Boolean);
  if (known) {
    return known;
  }
  // Zones are asked for first, and any valid token may ask: it is only shown none.
  if (permission === "zone" && [400, 401, 403].includes(status)) {
    return "Cloudflare does not accept CLOUDFLARE_API_TOKEN. Check that it is whole and has not expired.";
  }
  if (status === 401 || status === 403) {
    return `The token needs the permission "${PERMISSIONS[permission]}".`;
  }
  return status === 429 || status >= 500 ? "Cloudflare is busy or failing. Run this again later." : undefined;
}

/** Makes calls that need one permission. If they fail, it says what could not be done, and what to do. */
export async function attempt<T>(
  action: string,
  permission: Permission,
  calls: () => Promise<T>,
): Promise<T> {
  try {
    return await calls();
  } catch (error) {
    if (!(error instanceof APIError)) {
      throw error;
    }
    const said = error.errors.map(({ code, message }) => `${message} (code ${code})`).join("; ");
    const lines = [
      `Could not ${action}.`,
      adviceFor(error, permission),
      error.status && `Cloudflare answered ${error.status}${said && `: ${said}`}`,
    ];
    throw new Error(lines.filter(Boolean).join("\n"), { cause: error });
  }
}

/** A creation is sent again when its answer is lost, and then finds its own work. */
export function unlessAlreadyThere(error: unknown): undefined {
  if (error instanceof APIError && error.errors.some(({ code = 0 }) => ALREADY_THERE.includes(code))) {
    return undefined;
  }
  throw error;
}
