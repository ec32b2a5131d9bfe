/** Node does not strip types under `node_modules`, so the package holds the CLI as JavaScript. */
import { globSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { build } from "vite";
import { buildIfStale } from "../build/build.ts";
import { DIST, ROOT } from "../paths.ts";

/** Imported only when `IS_CHECKOUT`. */
const FOR_CHECKOUTS = /\/(build\/build|commands\/dev)\.ts$/;

const { dependencies } = JSON.parse(readFileSync(join(ROOT, "package.json"), "utf8"));

await buildIfStale();
for (const stale of globSync("cli[.-]*", { cwd: DIST })) {
  rmSync(join(DIST, stale));
}
await build({
  configFile: false,
  logLevel: "warn",
  root: ROOT,
  publicDir: false,
  ssr: { noExternal: true, external: Object.keys(dependencies) },
  build: {
    ssr: join(ROOT, "cli", "main.ts"),
    outDir: DIST,
    emptyOutDir: false,
    target: "node22",
    license: { fileName: "cli-licenses.md" },
    rolldownOptions: {
      checks: { bundlerTimings: false },
      external: [FOR_CHECKOUTS],
      output: { entryFileNames: "cli.js", chunkFileNames: "cli-[name].js" },
    },
  },
});
