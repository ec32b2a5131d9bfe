import type { TestProject } from "vitest/node";
import { DEFAULT_SLOTS, localUrl, startServer } from "../../cli/local/server.ts";
import { type FoundBrowser, findBrowser } from "../../testing/find-browser.ts";
import { scratchFolder } from "../../testing/scratch.ts";

declare module "vitest" {
  interface ProvidedContext {
    rootOrigin: string;
    browser: FoundBrowser;
  }
}

/** Optimising SQLite again at each page load takes a fifth of a browser's work, and a test ends before it pays. */
const UNOPTIMISED_WASM = "--js-flags=--liftoff-only";

/** One server for all the browser tests. Each test makes a space of its own in it. */
export default async function setUp(project: TestProject): Promise<() => Promise<void>> {
  project.provide("browser", { ...(await findBrowser()), args: [UNOPTIMISED_WASM] });
  const data = scratchFolder("e2e");
  const server = await startServer({ port: 0, data: data.path, slots: DEFAULT_SLOTS });
  project.provide("rootOrigin", localUrl(server.port));
  return async () => {
    await server.stop();
    data.remove();
  };
}
