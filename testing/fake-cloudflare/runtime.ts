/** Runs what was uploaded to the fake, and nothing else, on workerd. */

import { mkdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { convertV4MiniflareOptions, Miniflare } from "miniflare";
import type { Binding } from "../../cli/deploy/worker.ts";
import { send } from "../../cli/http.ts";
import type { Fetch } from "../school.ts";
import type { Account, Query } from "./account.ts";

export interface Runtime {
  /** Reaches the Worker on loopback, and only for a host that the zone's records and routes lead to it. */
  fetch: Fetch;
  stop(): Promise<void>;
}

function requireRouted({ records, routes }: Account, worker: string, host: string): void {
  const names = [host, host.replace(/^[^.]+/, "*")];
  const record = names.map((name) => records.find((each) => each.name === name)).find(Boolean);
  const route = names.map((name) => routes.find(({ pattern }) => pattern === `${name}/*`)).find(Boolean);
  if (!record?.proxied || route?.script !== worker) {
    throw new Error(`${host} does not lead to the Worker`);
  }
}

/** From here on, the API's queries go to the databases that the Worker itself uses. */
async function takeOverDatabases(account: Account, bindings: Binding[], miniflare: Miniflare): Promise<void> {
  for (const database of account.databases.filter(
    ({ history, inRuntime }) => history.length > 0 || inRuntime,
  )) {
    const binding = bindings.find(({ database_id }) => database_id === database.uuid);
    const d1 = await miniflare.getD1Database(binding?.name ?? "");
    database.inRuntime = (batch: Query[]) =>
      d1.batch(batch.map(({ sql, params = [] }) => d1.prepare(sql).bind(...params)));
    for (const batch of database.history.splice(0)) {
      await database.inRuntime(batch);
    }
  }
}

export async function runUploaded(account: Account, name: string, folder: string): Promise<Runtime> {
  const worker = account.workers.get(name);
  if (!worker) {
    throw new Error(`No Worker "${name}" was uploaded`);
  }
  const { bindings, assets, compatibility_date, compatibility_flags } = worker.metadata;
  const directory = join(folder, crypto.randomUUID());
  for (const [path, { hash }] of Object.entries(worker.manifest)) {
    mkdirSync(dirname(join(directory, path)), { recursive: true });
    writeFileSync(join(directory, path), account.filesByHash.get(hash)?.content ?? "");
  }
  const ofType = <T>(type: string, target: (binding: Binding) => T): Record<string, T> =>
    Object.fromEntries(
      bindings.filter((each) => each.type.endsWith(type)).map((each) => [each.name, target(each)]),
    );
  const miniflare = new Miniflare(
    convertV4MiniflareOptions({
      name,
      host: "127.0.0.1",
      cf: false,
      resourcePersistencePath: join(folder, "data"),
      modules: true,
      script: worker.script,
      compatibilityDate: compatibility_date,
      compatibilityFlags: compatibility_flags,
      bindings: { LOG: "errors", ...ofType("_text", ({ text = "" }) => text) },
      d1Databases: ofType("d1", ({ database_id = "" }) => database_id),
      r2Buckets: ofType("r2_bucket", ({ bucket_name = "" }) => bucket_name),
      durableObjects: ofType("durable_object_namespace", ({ class_name = "" }) => ({
        className: class_name,
        useSQLite: true,
      })),
      assets: {
        directory,
        binding: bindings.find(({ type }) => type === "assets")?.name,
        routerConfig: {
          has_user_worker: true,
          invoke_user_worker_ahead_of_assets: assets?.config?.run_worker_first,
        },
        assetConfig: { html_handling: assets?.config?.html_handling },
      },
    }),
  );
  const { port } = await miniflare.ready;
  await takeOverDatabases(account, bindings, miniflare);
  return {
    async fetch(address, init) {
      const { hostname, pathname, search } = new URL(address);
      requireRouted(account, name, hostname);
      const headers = { ...(init.headers as Record<string, string>), Host: hostname };
      return send(`http://127.0.0.1:${port}${pathname}${search}`, { ...init, headers });
    },
    stop: () => miniflare.dispose(),
  };
}
