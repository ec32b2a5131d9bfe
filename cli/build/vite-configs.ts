import { statSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import type { InlineConfig } from "vite";
import solid from "vite-plugin-solid";
import { browserCheck, TARGET } from "./browsers.ts";
import { chunkOfFeatures, chunkOfWorker } from "./feature-chunks.ts";
import { qrDecoder } from "./qr-decoder.ts";
import { COMPILE_ALL, importAllAtOnce, preloadAsScripts } from "./quick-start.ts";
import { SQLITE_WASM, slimSqlite } from "./slim-sqlite.ts";

const QUIET = { configFile: false, logLevel: "warn" } as const;
/** A busy machine is not a fault of the build. */
const CHECKS = { bundlerTimings: false };

export interface Release {
  id: string;
  shell: string;
  /** What a device must hold to work offline. */
  files: string[];
  /** Fetched only when used: files named `optional-…`, and what only they import. */
  optional: string[];
}

/** Only modules that an entry point needs at once. The rest stay with the lazy files that import them. */
const AT_START = { tags: ["$initial" as const] };
/** Whatever names a screen's file stays out of `core`, which every screen names in turn. */
const ENTRY_OR_MESSAGES =
  /client[\\/](app[\\/]|messages[\\/]|features[\\/](root[\\/]|[\w-]+[\\/]routes\.|sign-in[\\/]sign-in-screen)|\w+\.html)/;

const PAGE_GROUPS = [
  { name: "libraries", test: /node_modules|preload-helper/, priority: 3, ...AT_START },
  { name: "core", test: (id: string) => !ENTRY_OR_MESSAGES.test(id), priority: 2, ...AT_START },
  { name: "messages", test: /client[\\/]messages/, priority: 1, ...AT_START },
  { name: chunkOfFeatures, includeDependenciesRecursively: false },
];

/** The files that open the app, take a register and show its report. */
const OF_A_MORNING = /^(app|libraries|core|parts)$|register|reports/;

const WORKER_OUTPUT = {
  codeSplitting: { groups: [{ name: chunkOfWorker, includeDependenciesRecursively: false }] },
  postBanner: ({ name }: { name: string }): string =>
    /^(sqlite|data-libraries|engine|run-device|later-engine|features)$/.test(name) ? COMPILE_ALL : "",
};

/**
 * A file's name holds the hash of all that it imports. So what changes rarely is kept apart, and
 * nothing imports the entry point: a changed screen then renames only itself and the entry point.
 */
export function clientConfig(root: string, dist: string, players: Record<string, string> = {}): InlineConfig {
  const wasm = slimSqlite();
  return {
    ...QUIET,
    root: join(root, "client"),
    plugins: [solid(), browserCheck(), preloadAsScripts()],
    resolve: { alias: { [`${SQLITE_WASM}?url`]: `${wasm}?url` } },
    define: { SQLITE_WASM_BYTES: statSync(wasm).size, PLAYER_SITEMAPS: JSON.stringify(players) },
    worker: {
      format: "es",
      plugins: () => [qrDecoder(), importAllAtOnce()],
      rolldownOptions: { checks: CHECKS, output: WORKER_OUTPUT },
    },
    build: {
      outDir: join(dist, "client"),
      emptyOutDir: true,
      target: TARGET,
      manifest: true,
      assetsInlineLimit: 0,
      modulePreload: { polyfill: false },
      rolldownOptions: {
        checks: CHECKS,
        input: { app: join(root, "client", "index.html"), root: join(root, "client", "root.html") },
        output: {
          codeSplitting: { groups: PAGE_GROUPS },
          postBanner: ({ name }) => (OF_A_MORNING.test(name) ? COMPILE_ALL : ""),
        },
      },
    },
  };
}

/** One file of `client` as a script that stands alone, such as a service worker. */
export function scriptConfig(
  root: string,
  source: string,
  target: string,
  constants: object = {},
): InlineConfig {
  return {
    ...QUIET,
    root,
    publicDir: false,
    define: Object.fromEntries(
      Object.entries(constants).map(([name, value]) => [name, JSON.stringify(value)]),
    ),
    build: {
      outDir: dirname(target),
      emptyOutDir: false,
      target: TARGET,
      rolldownOptions: {
        checks: CHECKS,
        input: join(root, "client", source),
        output: { format: "iife", entryFileNames: basename(target) },
      },
    },
  };
}

/** What foliate-js loads only for other kinds of book, for searching, and for reading aloud. */
const UNUSED_BY_EPUB = /^\.\/(vendor\/.*|comic-book|fb2|mobi|pdf|search|tts)(\.js)?$/;
const PDFJS = "pdfjs-dist/legacy/build/pdf.mjs";

export function playerConfig(root: string, outDir: string, name: string): InlineConfig {
  return {
    ...QUIET,
    root,
    publicDir: false,
    build: {
      outDir,
      emptyOutDir: false,
      target: TARGET,
      cssCodeSplit: false,
      modulePreload: false,
      rolldownOptions: {
        checks: CHECKS,
        input: join(root, "client", "lesson-origin", "players", `${name}.ts`),
        // Otherwise the file, and so its hash, would depend on where the checkout lies.
        makeAbsoluteExternalsRelative: false,
        // pdf.js comes ready built, and is copied beside the player.
        external: (id, importer) =>
          id === PDFJS || (!!importer?.includes("foliate-js") && UNUSED_BY_EPUB.test(id)),
        output: {
          entryFileNames: "player.js",
          assetFileNames: "player[extname]",
          codeSplitting: false,
          paths: { [PDFJS]: "./pdf.js" },
        },
      },
    },
  };
}

export function workerConfig(root: string, dist: string): InlineConfig {
  return {
    ...QUIET,
    root,
    publicDir: false,
    ssr: {
      target: "webworker",
      noExternal: true,
      resolve: { conditions: ["workerd", "worker", "browser", "module"] },
    },
    build: {
      ssr: join(root, "worker", "index.ts"),
      outDir: join(dist, "worker"),
      emptyOutDir: false,
      target: "es2024",
      rolldownOptions: {
        checks: CHECKS,
        external: [/^(cloudflare|node):/],
        output: { entryFileNames: "index.js", codeSplitting: false },
      },
    },
  };
}
