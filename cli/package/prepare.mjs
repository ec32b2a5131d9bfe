// @ts-check
// Builds what the package holds. npm runs this for `npm pack`, and in its clone for a git URL.
import { spawnSync } from "node:child_process";
import { realpathSync } from "node:fs";
import { join } from "node:path";
import { install, npm, ROOT } from "../install.mjs";
import { findNode } from "./find-node.mjs";

const { npm_command: command = "", npm_config_local_prefix: project = ROOT } = process.env;
const isOwnInstall = realpathSync(project) === realpathSync(ROOT) && !["pack", "publish"].includes(command);

if (!isOwnInstall) {
  install(() => npm("ls --include=dev", ROOT, "ignore"));
  // `npm pack` prints the tarball's name on stdout, and scripts read it.
  const { status } = spawnSync(findNode(), [join(ROOT, "cli", "package", "bundle.ts")], {
    stdio: ["ignore", 2, 2],
  });
  process.exit(status ?? 1);
}
