import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import { brotliCompress } from "node:zlib";
import { ROOT } from "../paths.ts";
import { isNamedOptional } from "./feature-chunks.ts";
import type { Release } from "./vite-configs.ts";

const PACKED = /\.(js|css|wasm|html)$/;
const PACK_CACHE = join(ROOT, "node_modules", ".cache", "daftari-brotli");

export function shortHash(content: string | Buffer): string {
  return createHash("sha256").update(content).digest("hex").slice(0, 12);
}

/** Vite's record of what each source became, and what it imports. */
type Manifest = Record<
  string,
  { file: string } & Partial<Record<"css" | "assets" | "imports" | "dynamicImports", string[]>>
>;

/** The files that a page can come to load, without going through any that `skips` picks. */
function filesReached(manifest: Manifest, page: string, skips?: (file: string) => boolean): Set<string> {
  const files = new Set<string>();
  const sources = new Set([page]);
  for (const source of sources) {
    const chunk = manifest[source];
    if (chunk && !skips?.(chunk.file)) {
      for (const file of [chunk.file, ...(chunk.css ?? []), ...(chunk.assets ?? [])]) {
        files.add(`/${file}`);
      }
      for (const next of [...(chunk.imports ?? []), ...(chunk.dynamicImports ?? [])]) {
        sources.add(next);
      }
    }
  }
  return files;
}

/** Lists what a device must hold to work offline, and gives its stored `page` a hashed name like the rest. */
export function describeRelease(client: string, page: string): Release {
  const manifest: Manifest = JSON.parse(readFileSync(join(client, ".vite", "manifest.json"), "utf8"));
  rmSync(join(client, ".vite"), { recursive: true });
  const ofRootPage = filesReached(manifest, "root.html");
  const ofApp = filesReached(manifest, "index.html");
  const needed = filesReached(manifest, "index.html", isNamedOptional);
  // A worker's files are not in the manifest, so a file is needed unless it is known not to be.
  const all = readdirSync(join(client, "assets"))
    .map((name) => `/assets/${name}`)
    .filter((path) => ofApp.has(path) || !ofRootPage.has(path))
    .sort();
  const optional = all.filter((path) => isNamedOptional(path) || (ofApp.has(path) && !needed.has(path)));
  const files = all.filter((path) => !optional.includes(path));
  const shell = `/assets/shell-${shortHash(page)}.html`;
  writeFileSync(join(client, shell), page);
  return { id: shortHash([shell, ...all].join()), shell, files, optional };
}

/** Writes a `.br` beside each file, at Brotli's best. That is slow, so results are cached by content. */
export async function packFiles(client: string): Promise<void> {
  mkdirSync(PACK_CACHE, { recursive: true });
  const paths = readdirSync(client, { recursive: true, encoding: "utf8" }).filter((path) =>
    PACKED.test(path),
  );
  await Promise.all(
    paths.map(async (path) => {
      const content = readFileSync(join(client, path));
      const cached = join(PACK_CACHE, shortHash(content));
      if (!existsSync(cached)) {
        const partial = `${cached}.${crypto.randomUUID()}`;
        writeFileSync(partial, await promisify(brotliCompress)(content));
        renameSync(partial, cached);
      }
      writeFileSync(join(client, `${path}.br`), readFileSync(cached));
    }),
  );
}
