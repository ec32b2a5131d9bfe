/** Builds each player into a folder with a sitemap, so that a device stores it just as it does a lesson (C2). */
import { createHash } from "node:crypto";
import { cpSync, mkdirSync, readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join, relative, sep } from "node:path";
import { build } from "vite";
import { integrityFrom } from "../../shared/content/integrity.ts";
import type { Format } from "../../shared/content/lesson-version.ts";
import { encodePath, SITEMAP_NAME, writeSitemap } from "../../shared/content/sitemap.ts";
import { ROOT } from "../paths.ts";
import { shortHash } from "./release.ts";
import { playerConfig, scriptConfig } from "./vite-configs.ts";

export const PLAYERS_PATH = "/assets/players";

interface PlayerSource {
  formats: Format[];
  /** Files that a library loads by itself: their paths in node_modules, by their paths in the player. */
  copies?: Record<string, string>;
  /** The copy that runs as a worker. It starts with the built-ins: in Firefox, importing them there hangs. */
  worker?: string;
}

const PDF = "pdfjs-dist";
const H5P = "h5p-standalone/dist";

/** Text falls back on the system's fonts. Only the fonts of symbols and icons are worth their bytes. */
const PLAYERS: Record<string, PlayerSource> = {
  media: { formats: ["video", "audio"] },
  page: { formats: ["tincan", "html"] },
  epub: { formats: ["epub"] },
  pdf: {
    formats: ["pdf"],
    worker: "pdf.worker.js",
    copies: {
      "pdf.js": `${PDF}/legacy/build/pdf.min.mjs`,
      "pdf.worker.js": `${PDF}/legacy/build/pdf.worker.min.mjs`,
      "jbig2.wasm": `${PDF}/wasm/jbig2.wasm`,
      "openjpeg.wasm": `${PDF}/wasm/openjpeg.wasm`,
      "FoxitSymbol.pfb": `${PDF}/standard_fonts/FoxitSymbol.pfb`,
      "FoxitDingbats.pfb": `${PDF}/standard_fonts/FoxitDingbats.pfb`,
    },
  },
  h5p: {
    formats: ["h5p"],
    copies: {
      "frame.js": `${H5P}/frame.bundle.js`,
      "styles/h5p.css": `${H5P}/styles/h5p.css`,
      "fonts/h5p-core-30.woff2": `${H5P}/fonts/h5p-core-30.woff2`,
      "fonts/h5p-theme.woff2": `${H5P}/fonts/h5p-theme.woff2`,
      "images/throbber.gif": `${H5P}/images/throbber.gif`,
    },
  },
};

const PAGE = `<!doctype html>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<link rel="stylesheet" href="player.css">
<script src="built-ins.js"></script>
<script type="module" src="player.js"></script>
`;

function sitemapOf(folder: string): string {
  const paths = readdirSync(folder, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile())
    .map((entry) => join(entry.parentPath, entry.name));
  return writeSitemap(
    paths.sort().map((path) => {
      const content = readFileSync(path);
      return {
        url: encodePath(relative(folder, path).replaceAll(sep, "/")),
        integrity: integrityFrom(createHash("sha256").update(content).digest()),
        size: content.length,
      };
    }),
  );
}

async function buildPlayer(
  root: string,
  out: string,
  name: string,
  { copies = {}, worker }: PlayerSource,
  builtIns: string,
): Promise<string> {
  const folder = join(out, name);
  await build(playerConfig(root, folder, name));
  writeFileSync(join(folder, "player.html"), PAGE);
  writeFileSync(join(folder, "built-ins.js"), builtIns);
  for (const [to, from] of Object.entries(copies)) {
    mkdirSync(dirname(join(folder, to)), { recursive: true });
    cpSync(join(ROOT, "node_modules", from), join(folder, to));
  }
  if (worker) {
    writeFileSync(join(folder, worker), `${builtIns};\n${readFileSync(join(folder, worker), "utf8")}`);
  }
  const sitemap = sitemapOf(folder);
  const hashed = `${name}-${shortHash(sitemap)}`;
  writeFileSync(join(folder, SITEMAP_NAME), sitemap);
  renameSync(folder, join(out, hashed));
  return `${PLAYERS_PATH}/${hashed}/${SITEMAP_NAME}`;
}

/** Returns the path that each format's player will have its sitemap at, once `out` is at `PLAYERS_PATH`. */
export async function buildPlayers(root: string, out: string): Promise<Record<string, string>> {
  const sitemapsByFormat: Record<string, string> = {};
  const script = join(out, "built-ins.js");
  await build(scriptConfig(root, "lesson-origin/players/built-ins.ts", script));
  const builtIns = readFileSync(script, "utf8");
  rmSync(script);
  for (const [name, source] of Object.entries(PLAYERS)) {
    const sitemap = await buildPlayer(root, out, name, source, builtIns);
    for (const format of source.formats) {
      sitemapsByFormat[format] = sitemap;
    }
  }
  return sitemapsByFormat;
}
