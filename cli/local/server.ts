import { mkdirSync } from "node:fs";
import { join } from "node:path";
import { convertV4MiniflareOptions, Miniflare, type MiniflareOptions } from "miniflare";
import { DIST } from "../paths.ts";
import { compatibility } from "../worker-settings.ts";

export { compatibility };

export const LOCAL_DOMAIN = "daftari.localhost";
export const DEFAULT_SLOTS = 100;

/** Every local caller has the same address, and scripts make many spaces, so sign-up is open and the limit high. */
export const LOCAL_VARIABLES = { ROOT_DOMAIN: LOCAL_DOMAIN, SIGN_UP: "open", SIGN_UPS_PER_HOUR: "100000" };

export interface ServerOptions {
  port: number;
  data: string;
  slots: number;
  /** A build other than the checkout's own. */
  dist?: string;
  operatorSecret?: string;
}

export interface LocalServer {
  port: number;
  miniflare: Miniflare;
  /** Loads the Worker's file again. */
  reload(): Promise<void>;
  stop(): Promise<void>;
}

export function localUrl(port: number, slug?: string): string {
  return `http://${slug ? `${slug}.` : ""}${LOCAL_DOMAIN}:${port}`;
}

/** These names are where the data lies on disk: changing one would hide it. */
export function slotBindings(kind: "DATABASE" | "BUCKET", slots: number): Record<string, string> {
  const numbers = Array.from({ length: slots }, (_, index) => index + 1);
  return Object.fromEntries(numbers.map((slot) => [`SLOT_${slot}_${kind}`, `daftari-slot-${slot}`]));
}

function miniflareOptions({
  port,
  data,
  slots,
  dist = DIST,
  operatorSecret = process.env.DAFTARI_OPERATOR_SECRET ?? "",
}: ServerOptions): MiniflareOptions {
  const { DAFTARI_LOG: LOG, DAFTARI_SPACE_QUOTA: SPACE_QUOTA } = process.env;
  return convertV4MiniflareOptions({
    name: "daftari",
    host: "127.0.0.1",
    port,
    cf: false,
    resourcePersistencePath: data,
    modules: true,
    modulesRoot: join(dist, "worker"),
    scriptPath: join(dist, "worker", "index.js"),
    ...compatibility(),
    bindings: {
      ...LOCAL_VARIABLES,
      OPERATOR_SECRET: operatorSecret,
      ...(LOG && { LOG }),
      ...(SPACE_QUOTA && { SPACE_QUOTA }),
    },
    durableObjects: { COORDINATORS: { className: "Coordinator", useSQLite: true } },
    d1Databases: { DIRECTORY: "daftari-directory", ...slotBindings("DATABASE", slots) },
    r2Buckets: slotBindings("BUCKET", slots),
    assets: {
      directory: join(dist, "client"),
      binding: "ASSETS",
      routerConfig: { has_user_worker: true, invoke_user_worker_ahead_of_assets: true },
      assetConfig: { html_handling: "none" },
    },
  });
}

/** Runs the built Worker on workerd, with real D1, R2 and Durable Objects kept in `data`. */
export async function startServer(options: ServerOptions): Promise<LocalServer> {
  mkdirSync(options.data, { recursive: true });
  const miniflare = new Miniflare(miniflareOptions(options));
  const url = await miniflare.ready.catch((error: Error) => {
    const isTaken = /address.*in use/i.test(error.message);
    throw isTaken
      ? new Error(`Port ${options.port} is in use. Stop what is using it, or pass --port.`)
      : error;
  });
  const port = Number(url.port);
  return {
    port,
    miniflare,
    reload: () => miniflare.setOptions(miniflareOptions({ ...options, port })),
    stop: () => miniflare.dispose(),
  };
}
