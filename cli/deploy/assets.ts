/** Cloudflare's direct upload: send a manifest, then the files that it lacks, and get a token for the set. */
import { createHash } from "node:crypto";
import { readdirSync, readFileSync } from "node:fs";
import { extname, join, relative, sep } from "node:path";
import { UPLOAD_PATIENCE } from "./cloudflare.ts";
import type { Deployment } from "./deployment.ts";

/** A file is served with the type that it was uploaded with, and browsers are told not to guess another. */
const TYPES: Record<string, string> = {
  ".css": "text/css; charset=utf-8",
  ".gif": "image/gif",
  ".html": "text/html; charset=utf-8",
  ".js": "text/javascript; charset=utf-8",
  ".json": "application/json",
  ".png": "image/png",
  ".svg": "image/svg+xml",
  ".txt": "text/plain; charset=utf-8",
  ".wasm": "application/wasm",
  ".woff2": "font/woff2",
  ".xml": "application/xml",
};

interface Asset {
  path: string;
  type: string;
  content: Buffer;
  hash: string;
}

function readAssets(folder: string): Asset[] {
  return readdirSync(folder, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile())
    .map((entry) => {
      const location = join(entry.parentPath, entry.name);
      const content = readFileSync(location);
      const type = TYPES[extname(location)] ?? "application/octet-stream";
      // Cloudflare keeps one type for each hash.
      const hash = createHash("sha256").update(content).update(type).digest("hex").slice(0, 32);
      return { path: `/${relative(folder, location).replaceAll(sep, "/")}`, type, content, hash };
    });
}

/** Returns the completion token, which the Worker's upload redeems. */
export async function uploadAssets({ api, account, name, dist }: Deployment): Promise<string> {
  const assets = readAssets(join(dist, "client"));
  const manifest = Object.fromEntries(
    assets.map(({ path, hash, content }) => [path, { hash, size: content.length }]),
  );
  const { buckets = [], jwt } = await api.workers.scripts.assets.upload.create(name, {
    account_id: account,
    manifest,
  });
  let completion = buckets.flat().length === 0 ? jwt : undefined;
  for (const hashes of buckets) {
    const body = new FormData();
    for (const { hash, content, type } of assets.filter((asset) => hashes.includes(asset.hash))) {
      body.set(hash, new File([content.toString("base64")], hash, { type }));
    }
    // The SDK's own method cannot give a file its type.
    const { result } = await api.post<{ result: { jwt?: string } | null }>(
      `/accounts/${account}/workers/assets/upload`,
      {
        query: { base64: true },
        headers: { Authorization: `Bearer ${jwt}` },
        body,
        timeout: UPLOAD_PATIENCE,
      },
    );
    completion = result?.jwt || completion;
  }
  if (!completion) {
    throw new Error("Cloudflare did not confirm that it has all of the app's files. Run this again.");
  }
  return completion;
}
