import { domainToASCII } from "node:url";
import { parseArgs } from "node:util";
import { parseSize } from "../../shared/storage/sizes.ts";
import { type Command, UsageError, wholeNumber } from "../command.ts";
import { CLOUDFLARE_API, connect, PERMISSIONS } from "../deploy/cloudflare.ts";
import { deploy as runDeployment } from "../deploy/deploy.ts";
import { type DeployOptions, LOCATIONS } from "../deploy/deployment.ts";
import { MAX_SLOTS } from "../deploy/slots.ts";
import { ensureBuilt } from "../package/ensure-built.ts";
import { DIST } from "../paths.ts";

const USAGE = `Usage: daftari deploy --account ID --domain DOMAIN [options]

Makes what the account lacks and uploads this release. Run it again to upgrade, to top up
the spare slots, or after a cut. It deletes nothing, and a setting left out stays as it is.

  --account ID            The Cloudflare account (default $CLOUDFLARE_ACCOUNT_ID)
  --domain DOMAIN         The root domain. A space is at SLUG.DOMAIN
  --spare N               Keep room for at least N more spaces (default 5)
  --sign-up POLICY        closed (at first), code or open
  --sign-ups-per-hour N   Tries from one address (10 at first)
  --quota SIZE            What a space may store, or none (10GB at first)
  --rotate SECRET         Replace operator-secret or sign-up-code
  --location REGION       Where new databases and buckets go: ${LOCATIONS.join(", ")}
  --name NAME             For a second service in one account (default daftari)
  --dry-run               Say what would be done, and change nothing

$CLOUDFLARE_API_TOKEN must have these permissions (the last only if DOMAIN is a subdomain):

  ${Object.values(PERMISSIONS).join("\n  ")}`;

const TEXT = { type: "string" } as const;
const OPTIONS = {
  account: TEXT,
  domain: TEXT,
  spare: TEXT,
  "sign-up": TEXT,
  "sign-ups-per-hour": TEXT,
  quota: TEXT,
  rotate: { type: "string", multiple: true },
  location: TEXT,
  name: TEXT,
  "dry-run": { type: "boolean" },
} as const;

const DOMAIN = /^(?=.{1,200}$)([a-z\d]([a-z\d-]{0,61}[a-z\d])?\.)+[a-z][a-z\d-]*[a-z\d]$/;
/** With its suffix, it must also do as a bucket's name. */
const NAME = /^[a-z]([a-z\d-]{0,38}[a-z\d])?$/;

function oneOf<const T extends string>(
  flag: string,
  text: string | undefined,
  choices: readonly T[],
): T | undefined {
  const choice = choices.find((each) => each === text);
  if (text !== undefined && !choice) {
    throw new UsageError(`${flag} must be one of ${choices.join(", ")}, not "${text}".`);
  }
  return choice;
}

export function parseDeployOptions(args: string[], env: NodeJS.ProcessEnv): DeployOptions {
  const { values } = parseArgs({ args, options: OPTIONS });
  const { account = env.CLOUDFLARE_ACCOUNT_ID ?? "", name = "daftari", spare = "5", rotate = [] } = values;
  const { domain: typed = "", "sign-ups-per-hour": perHour, quota } = values;
  // The conversion would quietly drop a path.
  const domain = /[/\\?#]/.test(typed) ? "" : domainToASCII(typed).replace(/\.$/, "");
  if (!/^[\da-f]{32}$/i.test(account)) {
    throw new UsageError(
      "--account must be the account's ID: 32 letters and digits, shown in Cloudflare's dashboard.",
    );
  }
  if (!DOMAIN.test(domain)) {
    throw new UsageError(`--domain must be a bare domain, such as schools.example, not "${typed}".`);
  }
  if (!NAME.test(name)) {
    throw new UsageError(
      `--name must be up to 40 small letters, digits and dashes, from a letter on, not "${name}".`,
    );
  }
  if (quota !== undefined && quota !== "none" && !parseSize(quota)) {
    throw new UsageError(`--quota must be a size such as 10GB, or none, not "${quota}".`);
  }
  return {
    account: account.toLowerCase(),
    domain,
    name,
    spare: wholeNumber("--spare", spare, 0, MAX_SLOTS),
    location: oneOf("--location", values.location, LOCATIONS),
    signUp: oneOf("--sign-up", values["sign-up"], ["closed", "code", "open"]),
    signUpsPerHour:
      perHour === undefined ? undefined : wholeNumber("--sign-ups-per-hour", perHour, 1, 100_000),
    quota,
    firstOperatorSecret: env.DAFTARI_OPERATOR_SECRET,
    rotate: rotate.map((text) =>
      oneOf("--rotate", text, ["operator-secret", "sign-up-code"]) === "sign-up-code"
        ? "SIGN_UP_CODE"
        : "OPERATOR_SECRET",
    ),
    dryRun: values["dry-run"] ?? false,
  };
}

export const deploy: Command = {
  summary: "Deploy to a Cloudflare account, or upgrade what is there",
  usage: USAGE,
  async run(args) {
    const { env } = process;
    const options = parseDeployOptions(args, env);
    const token = env.CLOUDFLARE_API_TOKEN?.trim() ?? "";
    if (!/^[!-~]+$/.test(token)) {
      throw new UsageError(
        "Set CLOUDFLARE_API_TOKEN to an API token. `daftari deploy --help` lists its permissions.",
      );
    }
    await ensureBuilt();
    // Wrangler's name for it, and the SDK's.
    const api = connect(
      env.CLOUDFLARE_API_BASE_URL || env.CLOUDFLARE_BASE_URL || CLOUDFLARE_API,
      token,
      console.log,
    );
    await runDeployment({ ...options, api, dist: DIST, say: console.log });
  },
};
