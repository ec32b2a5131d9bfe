/** The Worker. Its code, files, bindings and secrets change in one call, so it is never half upgraded. */
import { readFileSync } from "node:fs";
import { join } from "node:path";
import type { ScriptAndVersionSettingGetResponse as Settings } from "cloudflare/resources/workers/scripts/script-and-version-settings";
import { compatibility, durableObjectMigrations } from "../worker-settings.ts";
import { uploadAssets } from "./assets.ts";
import { attempt, UPLOAD_PATIENCE } from "./cloudflare.ts";
import type { Deployment, Step } from "./deployment.ts";
import type { StoragePlan } from "./storage.ts";
import { newSecretsFor, textOf, variablesFor } from "./variables.ts";

export interface Binding {
  type: string;
  name: string;
  text?: string;
  database_id?: string;
  bucket_name?: string;
  class_name?: string;
}

export interface DeployedWorker {
  bindings: Binding[];
  migrationTag?: string;
  /** What an operator may have set in the dashboard, and an upload would otherwise clear. */
  kept: Pick<Settings, "limits" | "logpush" | "tags" | "tail_consumers">;
}

const MODULE = "index.js";
const SECRET_TYPES = ["secret_text", "secret_key"];

/** Cloudflare's own line for each request has its URL, and a search's URL has a pupil's name. */
const OBSERVABILITY = {
  enabled: true,
  redact_query_string: true,
  logs: { enabled: true, invocation_logs: false },
};

/** `id` is the older name of `database_id`, and either may come back. */
function tidy({ id, ...binding }: Binding & { id?: string }): Binding {
  return binding.type === "d1" ? { ...binding, database_id: binding.database_id ?? id } : binding;
}

export async function readWorker({
  api,
  account,
  name,
  domain,
}: Deployment): Promise<DeployedWorker | undefined> {
  const deployed = await attempt(`read the Worker "${name}"`, "workers", async () => {
    const scripts = await Array.fromAsync(api.workers.scripts.list({ account_id: account }));
    const script = scripts.find(({ id }) => id === name);
    if (!script) {
      return undefined;
    }
    const settings = await api.workers.scripts.scriptAndVersionSettings.get(name, { account_id: account });
    const { bindings = [], limits, logpush, tags, tail_consumers } = settings;
    return {
      bindings: (bindings as Binding[]).map(tidy),
      migrationTag: script.migration_tag,
      kept: Object.fromEntries(
        Object.entries({ limits, logpush, tags, tail_consumers }).filter(([, value]) => value),
      ),
    };
  });
  const served = deployed && textOf(deployed.bindings, "ROOT_DOMAIN");
  if (deployed && !served) {
    throw new Error(`The account has a Worker "${name}" that is not Daftari. Choose another --name.`);
  }
  if (deployed && served !== domain) {
    throw new Error(
      `The Worker "${name}" serves ${served}, and moving it would strand the unsent work on its schools' devices. ` +
        `Pass --domain ${served}, or another --name for a second service.`,
    );
  }
  return deployed;
}

function migrationsAfter(tag: string | undefined): object | undefined {
  const all = durableObjectMigrations();
  const done = all.findIndex((migration) => migration.tag === tag) + 1;
  if (tag && done === 0) {
    throw new Error(`A newer Daftari is deployed: its Durable Objects are at "${tag}". Upgrade this copy.`);
  }
  const steps = all.slice(done).map(({ tag: _, ...step }) => step);
  return steps.length > 0 ? { old_tag: tag || undefined, new_tag: all.at(-1)?.tag, steps } : undefined;
}

/** Creating slots can take many minutes. An upload from an older reading would undo another run's work. */
async function requireUnchanged(deployment: Deployment, before: Binding[]): Promise<void> {
  const describe = (bindings: Binding[]): string =>
    bindings
      .map(({ name, text, database_id, bucket_name }) => [name, text, database_id, bucket_name].join())
      .sort()
      .join("\n");
  if (describe((await readWorker(deployment))?.bindings ?? []) !== describe(before)) {
    throw new Error("Somebody else changed the Worker while this ran. Run this again.");
  }
}

function send({ api, account, name, dist }: Deployment, metadata: object): Promise<unknown> {
  const body = new FormData();
  const script = readFileSync(join(dist, "worker", MODULE));
  body.set("metadata", JSON.stringify({ main_module: MODULE, ...metadata }));
  body.set(MODULE, new File([script], MODULE, { type: "application/javascript+module" }));
  // The SDK's own method spreads the metadata over many fields, where the API documents one of JSON.
  return api.put(`/accounts/${account}/workers/scripts/${name}`, {
    query: { bindings_inherit: "strict" },
    body,
    timeout: UPLOAD_PATIENCE,
  });
}

export function planWorker(
  deployment: Deployment,
  deployed: DeployedWorker | undefined,
  storage: StoragePlan,
): Step[] {
  const { api, account, name, say } = deployment;
  const bound = deployed?.bindings ?? [];
  const migrations = migrationsAfter(deployed?.migrationTag);
  const variables = variablesFor(deployment, bound);
  const secrets = newSecretsFor(deployment, bound);
  let jwt: string;

  async function upload(): Promise<void> {
    const ours: Binding[] = [
      { type: "assets", name: "ASSETS" },
      { type: "durable_object_namespace", name: "COORDINATORS", class_name: "Coordinator" },
      ...Object.entries(variables).map(([name, text]) => ({ type: "plain_text", name, text })),
      ...secrets.map(({ name, text }) => ({ type: "secret_text", name, text })),
      ...storage.bindings(),
    ];
    const names = new Set(ours.map((binding) => binding.name));
    const others = bound.filter(
      (binding) => !names.has(binding.name) && !SECRET_TYPES.includes(binding.type),
    );
    await requireUnchanged(deployment, bound);
    // Shown first: a secret cannot be read back, and the upload may succeed with its answer lost.
    for (const secret of secrets.filter(({ isGenerated }) => isGenerated)) {
      say(`  Keep this safe. It is shown only once: ${secret.name}=${secret.text}`);
    }
    const { compatibilityDate, compatibilityFlags } = compatibility();
    await send(deployment, {
      ...deployed?.kept,
      compatibility_date: compatibilityDate,
      compatibility_flags: compatibilityFlags,
      bindings: [...ours, ...others.map((binding) => ({ type: "inherit", name: binding.name }))],
      keep_bindings: SECRET_TYPES,
      migrations,
      assets: { jwt, config: { run_worker_first: true, html_handling: "none" } },
      observability: OBSERVABILITY,
    });
  }

  const settings = [
    `sign-up ${variables.SIGN_UP}`,
    ...secrets.map((secret) =>
      secret.isGenerated ? `a new ${secret.name}` : `DAFTARI_${secret.name} as its secret`,
    ),
  ];
  return [
    {
      action: "upload the app's files that have changed",
      permission: "workers",
      async run() {
        jwt = await uploadAssets(deployment);
      },
    },
    {
      action: `upload the Worker "${name}", with ${settings.join(" and ")}`,
      permission: "workers",
      run: upload,
    },
    {
      action: "keep the Worker off workers.dev",
      permission: "workers",
      run: () =>
        api.workers.scripts.subdomain.create(name, {
          account_id: account,
          enabled: false,
          previews_enabled: false,
        }),
    },
  ];
}
