import { existsSync, readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { join, relative } from "node:path";
import { DIST, ROOT } from "../paths.ts";
import { buildStoredPage } from "./quick-start.ts";
import { describeRelease, packFiles, shortHash } from "./release.ts";

export const SOURCE_FOLDERS = ["client", "worker", "shared", "migrations"];

function fingerprint(): string {
  const files = [...SOURCE_FOLDERS, join("cli", "build")]
    .flatMap((folder) => readdirSync(join(ROOT, folder), { recursive: true, withFileTypes: true }))
    .filter((entry) => entry.isFile() && !entry.name.includes(".test."))
    .map((entry) => relative(ROOT, join(entry.parentPath, entry.name)));
  return shortHash(
    [...files.sort(), "package-lock.json"]
      .map((path) => path + shortHash(readFileSync(join(ROOT, path))))
      .join(),
  );
}

/** Builds the client, its service worker and the Worker from the sources under `root`. */
export async function buildAll(root: string, dist: string): Promise<void> {
  // Vite builds Solid for development under any other value, such as a test runner's.
  process.env.NODE_ENV = "production";
  const { build } = await import("vite");
  const { clientConfig, scriptConfig, workerConfig } = await import("./vite-configs.ts");
  const { buildPlayers, PLAYERS_PATH } = await import("./players.ts");
  const { buildLessonOrigin } = await import("./lesson-origin.ts");
  rmSync(dist, { recursive: true, force: true });
  const players = await buildPlayers(root, join(dist, "players"));
  writeFileSync(join(dist, "players.json"), JSON.stringify(players));
  await build(clientConfig(root, dist, players));
  const page = await buildStoredPage(join(dist, "client"), (...script) =>
    build(scriptConfig(root, ...script)),
  );
  const release = describeRelease(join(dist, "client"), page);
  writeFileSync(join(dist, "release.json"), JSON.stringify(release));
  // Players join the assets only now: the file store keeps them, and not the service worker.
  renameSync(join(dist, "players"), join(dist, "client", PLAYERS_PATH));
  await build(
    scriptConfig(root, "service-worker/index.ts", join(dist, "client", "service-worker.js"), {
      RELEASE: release,
    }),
  );
  await buildLessonOrigin(root, dist);
  await Promise.all([build(workerConfig(root, dist)), packFiles(join(dist, "client"))]);
}

export async function buildIfStale(): Promise<void> {
  const stamp = join(DIST, "fingerprint");
  const current = fingerprint();
  if (!existsSync(stamp) || readFileSync(stamp, "utf8") !== current) {
    console.error("Building…");
    await buildAll(ROOT, DIST);
    writeFileSync(stamp, current);
  }
}

if (import.meta.main) {
  await buildIfStale();
}
