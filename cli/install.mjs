// @ts-check
// Plain JavaScript with no dependencies: this runs on the host's Node, before anything is installed.
import { spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync, readFileSync, realpathSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

export const ROOT = fileURLToPath(new URL("..", import.meta.url));

/** An npm that runs us hands down its own flags, and these would send an install astray. */
const NOT_INHERITED =
  /^npm_config_(global|location|dry_run|json|omit|package_lock\w*|(strict_)?allow_scripts|install_\w+)$/i;

/**
 * @param {string} message
 * @returns {never}
 */
export function fail(message) {
  console.error(message);
  process.exit(1);
}

/**
 * Whether npm succeeded. Its output goes to stderr, because scripts read a command's stdout.
 * @param {string} args
 * @param {string} cwd
 * @param {2 | "ignore"} output
 */
export function npm(args, cwd = ROOT, output = 2) {
  const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !NOT_INHERITED.test(name)));
  const command = `npm ${args} --loglevel=error`;
  return spawnSync(command, { cwd, env, shell: true, stdio: ["ignore", output, output] }).status === 0;
}

/**
 * Installs the locked dependencies, unless those are the ones that are there.
 * @param areUnpacked Whether npm has just put them there itself, so that only their scripts remain.
 */
export function install(areUnpacked = () => false) {
  const stamp = join(ROOT, "node_modules", ".installed-lock");
  const lock = createHash("sha256")
    .update(readFileSync(join(ROOT, "package-lock.json")))
    .digest("hex");
  if (existsSync(stamp) && readFileSync(stamp, "utf8") === lock) {
    return;
  }
  console.error("Installing dependencies…");
  // Some dependencies have install scripts that fail under npm. These three are the ones that matter.
  const isDone =
    ((!existsSync(stamp) && areUnpacked()) || npm("ci --include=dev --ignore-scripts")) &&
    npm("rebuild --ignore-scripts=false node workerd esbuild");
  if (!isDone) {
    fail("Daftari could not install its dependencies. See npm's message above.");
  }
  writeFileSync(stamp, lock);
}

if (realpathSync(process.argv[1] ?? ".") === fileURLToPath(import.meta.url)) {
  install();
}
