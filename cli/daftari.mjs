#!/usr/bin/env node
// @ts-check
// Starts the CLI on the Node that is among the dependencies, because the host's may be too old.
import { spawn } from "node:child_process";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { fail, install, ROOT } from "./install.mjs";
import { findNode } from "./package/find-node.mjs";

const source = join(ROOT, "cli", "main.ts");
const bundle = join(ROOT, "dist", "cli.js");
const isCheckout = existsSync(source);

if (isCheckout) {
  install();
} else if (!existsSync(bundle)) {
  fail(
    "This copy of Daftari was never built, because npm's scripts were off when it was packed or cloned.\n" +
      "Run `npm pack --ignore-scripts=false` in a checkout, and install the file that it makes.",
  );
}

// The channel closes when this process ends, however it ends, and the CLI then stops too.
const child = spawn(findNode(), [isCheckout ? source : bundle, ...process.argv.slice(2)], {
  stdio: ["inherit", "inherit", "inherit", "ipc"],
});
for (const signal of /** @type {const} */ (["SIGINT", "SIGTERM"])) {
  process.on(signal, () => child.kill(signal));
}
child.on("exit", (code) => process.exit(code ?? 1));
