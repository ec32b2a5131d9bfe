/**
 * What makes a start from the device's own files quick. None of it applies to a first visit, when SQLite
 * must not compete with the sign-in screen for the link.
 */
import { readdirSync, readFileSync, renameSync } from "node:fs";
import { join } from "node:path";
import type { Plugin } from "vite";
import { shortHash } from "./release.ts";

/** Chromium keeps only the functions that it has compiled by the time a module has loaded. This asks for all. */
export const COMPILE_ALL = "//# allFunctionsCalledOnLoad";

const ENTRY = /<script type="module" crossorigin src="([^"]+)"><\/script>/;
const VITES_CHOICE = /relList && relList\.supports && relList\.supports\("modulepreload"\)/;

/** Chromium uses a page's kept code for a module that was preloaded as a script, and not for any other. */
export function preloadAsScripts(): Plugin {
  return {
    name: "preload-as-scripts",
    apply: "build",
    transform(code, id) {
      if (!id.includes("preload-helper")) {
        return null;
      }
      if (!VITES_CHOICE.test(code)) {
        this.error("Vite no longer chooses how to preload in the way that this plugin expects");
      }
      return code.replace(VITES_CHOICE, "!navigator.serviceWorker?.controller");
    },
  };
}

/** Builds the script that starts the replica's worker, and returns the page that the service worker serves. */
export async function buildStoredPage(
  client: string,
  buildScript: (source: string, target: string, constants: object) => Promise<unknown>,
): Promise<string> {
  const page = readFileSync(join(client, "index.html"), "utf8");
  const [tag, entry] = ENTRY.exec(page) ?? [];
  const worker = readdirSync(join(client, "assets")).find((name) => name.startsWith("replica-worker-"));
  if (!tag || !worker) {
    throw new Error("The page has no entry script, or the build no replica worker");
  }
  const built = join(client, "head-start.js");
  await buildScript("data/host/head-start.ts", built, { FILES: { entry, worker: `/assets/${worker}` } });
  const headStart = `/assets/head-start-${shortHash(readFileSync(built))}.js`;
  renameSync(built, join(client, headStart));
  const icon = readFileSync(join(client, "icon.svg"), "base64");
  return page
    .replace('href="/icon.svg"', `href="data:image/svg+xml;base64,${icon}"`)
    .replace(
      tag,
      `<script src="${headStart}"></script><link rel="modulepreload" crossorigin href="${entry}">${tag}`,
    )
    .replaceAll('rel="modulepreload"', 'rel="preload" as="script"');
}

/** A worker cannot preload, so its entry asks at once for the files that its imports would ask for in turn. */
export function importAllAtOnce(): Plugin {
  return {
    name: "import-all-at-once",
    renderChunk(code, { name, dynamicImports }, _options, { chunks }) {
      if (name !== "replica-worker") {
        return null;
      }
      const files = new Set(dynamicImports.flatMap((file) => chunks[file]?.imports ?? []));
      const imports = [...files].map((file) => `import("/${file}").catch(() => undefined);`);
      return [code, ...imports].join("\n");
    },
  };
}
