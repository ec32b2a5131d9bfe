import { join } from "node:path";
import { cloudflareTest } from "@cloudflare/vitest-pool-workers";
import { defineConfig } from "vitest/config";
import { compatibility, LOCAL_VARIABLES, slotBindings } from "./cli/local/server.ts";
import { ROOT } from "./cli/paths.ts";

process.env.WRANGLER_SEND_METRICS = "false";
process.env.WRANGLER_SEND_ERROR_REPORTS = "false";
process.env.CLOUDFLARE_CF_FETCH_ENABLED = "false";

// Time limits only stop a test that hangs. Speed is measured in benchmarks.
const patient = { testTimeout: 180_000, hookTimeout: 180_000 };
// Loading the Worker, or Playwright, takes longer than most files' tests. So files share modules, and no data.
const common = { ...patient, isolate: false };

const MANY_MODULES = [
  "drizzle-orm",
  "drizzle-orm/d1",
  "drizzle-orm/sqlite-core",
  "zod",
  "zod/mini",
  "zod/v4/locales/en.js",
  "@simplewebauthn/server",
];

export default defineConfig({
  test: {
    // The browser tests spend much of their time waiting, so it takes three files at once to fill two cores.
    maxWorkers: 3,
    projects: [
      {
        test: {
          name: "unit",
          include: ["{shared,client,migrations,simulation,tools,bench}/**/*.test.ts"],
          ...common,
        },
      },
      {
        plugins: [
          cloudflareTest({
            main: "./worker/index.ts",
            // Otherwise workerd logs each Durable Object that is deleted between files.
            verbose: false,
            miniflare: {
              ...compatibility(),
              bindings: LOCAL_VARIABLES,
              durableObjects: { COORDINATORS: { className: "Coordinator", useSQLite: true } },
              d1Databases: { DIRECTORY: "directory", SCRATCH: "scratch", ...slotBindings("DATABASE", 60) },
              r2Buckets: slotBindings("BUCKET", 60),
            },
          }),
        ],
        test: {
          name: "worker",
          include: ["worker/**/*.test.ts"],
          setupFiles: "./worker/pool/empty-storage.ts",
          alias: { "./hash-cost.ts": join(ROOT, "worker", "pool", "low-hash-cost.ts") },
          // These are hundreds of modules unless they are bundled.
          deps: { optimizer: { ssr: { enabled: true, include: MANY_MODULES } } },
          ...common,
        },
      },
      {
        test: {
          name: "e2e",
          include: ["{e2e,cli}/**/*.test.ts"],
          globalSetup: "./e2e/support/global-setup.ts",
          expect: { poll: { timeout: 60_000, interval: 100 } },
          ...common,
        },
      },
    ],
  },
});
