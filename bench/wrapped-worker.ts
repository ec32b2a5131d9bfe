import { cpSync, globSync, mkdirSync } from "node:fs";
import { basename, join } from "node:path";
import { build, mergeConfig } from "vite";
import { workerConfig } from "../cli/build/vite-configs.ts";
import { DIST, ROOT } from "../cli/paths.ts";

/** Builds a Worker that wraps the real one into `dist`. Of the client, it gets only the service worker. */
export async function buildWrappedWorker(entry: string, dist: string): Promise<void> {
  mkdirSync(join(dist, "client"));
  for (const file of globSync(join(DIST, "client", "service-worker.js*"))) {
    cpSync(file, join(dist, "client", basename(file)));
  }
  await build(mergeConfig(workerConfig(ROOT, dist), { build: { ssr: entry } }));
}
