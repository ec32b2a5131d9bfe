/**
 * Installs the last commit outside the checkout, in each way that npm can, and uses it with the host's
 * own Node and npm. It needs the registry and several minutes, so it is not part of `npm test`.
 */
import { execFileSync } from "node:child_process";
import { mkdirSync, writeFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { pathToFileURL } from "node:url";
import { ROOT } from "../cli/paths.ts";
import { scratchFolder } from "../testing/scratch.ts";
import { useInstalled } from "./use-installed.ts";

const WAYS = [
  { name: "pack-local", from: "pack", flags: [] },
  { name: "pack-global", from: "pack", flags: ["--global"] },
  { name: "pack-no-scripts", from: "pack", flags: ["--global", "--ignore-scripts"] },
  { name: "git-local", from: "git", flags: [] },
  { name: "git-global", from: "git", flags: ["--global"] },
];

/** As a user's shell has it: without the checkout's Node, or what `npm run` adds. */
const env = {
  ...Object.fromEntries(
    Object.entries(process.env).filter(([name]) => !/^(npm_|INIT_CWD$|NODE$)/.test(name)),
  ),
  PATH: process.env.PATH?.split(delimiter)
    .filter((folder) => !folder.includes("node_modules"))
    .join(delimiter),
};

function run(cwd: string, command: string, ...args: string[]): string {
  return execFileSync(command, args, {
    cwd,
    env,
    encoding: "utf8",
    stdio: "pipe",
    maxBuffer: 2 ** 26,
  }).trim();
}

const filters = process.argv.slice(2);
const ways = WAYS.filter(
  ({ name }) => filters.length === 0 || filters.some((filter) => name.includes(filter)),
);
if (ways.length === 0) {
  throw new Error(`The ways are: ${WAYS.map(({ name }) => name).join(", ")}`);
}

const scratch = scratchFolder("install");
const clone = join(scratch.path, "clone");
let tarball: string | undefined;
let failed = 0;
try {
  run(scratch.path, "git", "clone", ROOT, clone);
  const versions = `Node ${run(scratch.path, "node", "--version")} and npm ${run(scratch.path, "npm", "--version")}`;
  console.log(`Commit ${run(clone, "git", "rev-parse", "--short", "HEAD")}, with ${versions}`);
  for (const { name, from, flags } of ways) {
    const [prefix = "", home = ""] = ["prefix", "home"].map((part) => join(scratch.path, name, part));
    mkdirSync(prefix, { recursive: true });
    mkdirSync(home);
    writeFileSync(join(prefix, "package.json"), "{}");
    try {
      if (from === "pack") {
        tarball ??= join(clone, run(clone, "npm", "pack").split("\n").at(-1) ?? "");
      }
      const source = (from === "pack" && tarball) || `git+${pathToFileURL(clone)}`;
      const isGlobal = flags.includes("--global");
      run(prefix, "npm", "install", ...flags, ...(isGlobal ? ["--prefix", prefix] : []), source);
      await useInstalled({ bin: join(prefix, isGlobal ? "bin" : "node_modules/.bin", "daftari"), home, env });
      console.log(`ok      ${name}`);
    } catch (error) {
      failed++;
      console.log(`FAILED  ${name}\n${(error as Error).stack}`);
    }
  }
} finally {
  scratch.remove();
}
console.log(`${ways.length - failed} passed, ${failed} failed`);
process.exitCode = failed > 0 ? 1 : 0;
