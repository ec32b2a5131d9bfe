// @ts-check
// Builds what the package holds. npm runs this for `npm pack`, and in its clone for a git URL.
import { spawnSync } from "node:child_process";
import { existsSync, mkdirSync, realpathSync, unlinkSync } from "node:fs";
import { basename, join } from "node:path";
import { install, npm, ROOT } from "../install.mjs";
import { findNode } from "./find-node.mjs";

const { npm_command: command = "", npm_config_local_prefix: project = ROOT } = process.env;
const isOwnInstall = realpathSync(project) === realpathSync(ROOT) && !["pack", "publish"].includes(command);

/**
 * For `npm install --global GIT_URL`, npm first links its temporary clone into the global folder, and
 * would then unpack through that link and delete the clone. Having `bundleDependencies` makes it unpack
 * this package before any other, so nothing else is lost in the meantime.
 */
function undoGlobalLink() {
  const { npm_config_global_prefix: prefix = "" } = process.env;
  const installed = join(prefix, process.platform === "win32" ? "" : "lib", "node_modules", "daftari");
  const isClone = /^git-clone/.test(basename(ROOT));
  if (isClone && existsSync(installed) && realpathSync(installed) === realpathSync(ROOT)) {
    unlinkSync(installed);
    mkdirSync(installed);
  }
}

if (!isOwnInstall) {
  undoGlobalLink();
  install(() => npm("ls --include=dev", ROOT, "ignore"));
  // `npm pack` prints the tarball's name on stdout, and scripts read it.
  const { status } = spawnSync(findNode(), [join(ROOT, "cli", "package", "bundle.ts")], {
    stdio: ["ignore", 2, 2],
  });
  process.exit(status ?? 1);
}
