// @ts-check
// Finds a Node that can run the CLI. This runs on the host's, which may be too old for anything more.
import { existsSync, mkdirSync, mkdtempSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { fail, npm, ROOT } from "../install.mjs";
import { userFolder } from "./user-folder.mjs";

const BINARY = join("bin", process.platform === "win32" ? "node.exe" : "node");

/** Miniflare's own limit. */
function hostWillDo() {
  const [major = 0, minor = 0] = process.versions.node.split(".").map(Number);
  return major > 22 || (major === 22 && minor >= 19);
}

/** The `node` package has a binary only if its install script was allowed to run. */
function amongDependencies() {
  try {
    const path = join(dirname(createRequire(import.meta.url).resolve("node/package.json")), BINARY);
    return existsSync(path) ? path : undefined;
  } catch {
    return undefined;
  }
}

/** The package that the script would have installed. It has no script of its own. */
function fetched() {
  const version = JSON.parse(readFileSync(join(ROOT, "package.json"), "utf8")).dependencies.node;
  const platform = `${process.platform.replace("win32", "win")}-${process.arch}`;
  const name = platform === "darwin-arm64" ? `node-bin-${platform}` : `node-${platform}`;
  const folder = join(userFolder("cache"), `${name}-${version}`);
  if (!existsSync(join(folder, BINARY))) {
    console.error(`Node ${process.versions.node} is too old. Fetching ${version} into ${folder}, once…`);
    mkdirSync(dirname(folder), { recursive: true });
    // A download that is cut short must never be taken for the whole.
    const partial = mkdtempSync(`${folder}-`);
    try {
      writeFileSync(join(partial, "package.json"), "{}");
      if (npm(`install --ignore-scripts --no-save --no-audit --no-fund ${name}@${version}`, partial)) {
        renameSync(join(partial, "node_modules", name), folder);
      }
    } catch (error) {
      console.error(String(error));
    } finally {
      rmSync(partial, { recursive: true, force: true });
    }
  }
  return existsSync(join(folder, BINARY))
    ? join(folder, BINARY)
    : fail(
        "Daftari could not fetch a newer Node. Connect and try again, or run it with Node 22.19 or later.",
      );
}

export function findNode() {
  return amongDependencies() ?? (hostWillDo() ? process.execPath : fetched());
}
