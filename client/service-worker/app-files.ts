/** Keeps one whole release on the device, and serves the app from it. */
import { fetchAppFile } from "../data/host/fetch-app-file.ts";
import { heldLanguages } from "./held-languages.ts";

/** Set by the build. Every file has its hash in its name; `shell` is the page. */
declare const RELEASE: { id: string; shell: string; files: string[]; optional: string[] };

const PREFIX = "release-";
const CACHE = PREFIX + RELEASE.id;
/** These have no hash in their names, so each release asks for them again. */
const ICONS = ["/icon.svg"];
/** With more, one could wait its turn on a slow link for so long that it seemed lost. */
const FILES_AT_ONCE = 4;

/** Downloads only the files that no earlier release, and no interrupted attempt, has left here. */
export async function storeRelease(): Promise<void> {
  const cache = await caches.open(CACHE);
  const queue = [RELEASE.shell, ...RELEASE.files, ...(await heldLanguages(RELEASE.optional)), ...ICONS];
  const work = async (): Promise<void> => {
    for (let path = queue.shift(); path; path = queue.shift()) {
      const stored = !ICONS.includes(path) && (await caches.match(path, { ignoreVary: true }));
      await cache.put(path, stored || (await fetchAppFile(path)));
    }
  };
  await Promise.all(Array.from({ length: FILES_AT_ONCE }, work));
  for (const path of RELEASE.optional) {
    const used = await caches.match(path, { ignoreVary: true });
    if (used) {
      await cache.put(path, used);
    }
  }
}

/** Caches are listed oldest first. A later one belongs to a release that is still installing. */
export async function dropOlderReleases(): Promise<void> {
  const names = (await caches.keys()).filter((name) => name.startsWith(PREFIX));
  await Promise.all(names.slice(0, names.indexOf(CACHE)).map((name) => caches.delete(name)));
}

/** The stored file that answers a request, if the release has one. */
export function storedPathFor(request: Request): string | undefined {
  const { origin, pathname } = new URL(request.url);
  if (request.method !== "GET" || origin !== location.origin) {
    return undefined;
  }
  if ([RELEASE.files, RELEASE.optional, ICONS].some((paths) => paths.includes(pathname))) {
    return pathname;
  }
  const isScreen = request.mode === "navigate" && !/^\/(api|assets|xapi|opds)(\/|$)/.test(pathname);
  return isScreen ? RELEASE.shell : undefined;
}

/** An optional file is stored on its first use. */
export async function serveStored(path: string, event: FetchEvent): Promise<Response> {
  const stored = await caches.match(path, { cacheName: CACHE, ignoreVary: true });
  if (stored) {
    return stored;
  }
  const response = await fetch(event.request);
  // No optional file is a page, but a Wi-Fi portal's answer is.
  const isFile = response.status === 200 && !response.headers.get("Content-Type")?.startsWith("text/html");
  if (isFile && RELEASE.optional.includes(path)) {
    const copy = response.clone();
    event.waitUntil(caches.open(CACHE).then((cache) => cache.put(path, copy)));
  }
  return response;
}
