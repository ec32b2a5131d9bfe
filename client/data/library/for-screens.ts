/** Outside catalogues, from the page. It brings the feed readers, so only an optional screen imports it. */
import { ImportError } from "../../../shared/content/import/import-error.ts";
import { LIMITS } from "../../../shared/limits.ts";
import type { Feed, Publication } from "../../../shared/opds/feed.ts";
import { oneLine } from "../../../shared/opds/links.ts";
import { webAddress } from "../../../shared/opds/web-address.ts";
import { activeAccount } from "../accounts/session.ts";
import { DataError } from "../data-error.ts";
import { get, run } from "../host/solid.ts";
import { queueUpload } from "../publishing/for-screens.ts";
import { LinkError } from "../sync/link-error.ts";
import { addressOfSearch, feedIn, feedOfFile, fetchDocument } from "./documents.ts";
import { naturalId } from "./natural-ids.ts";
import { Outside, type Surroundings } from "./outside.ts";

export { lessonIdOf } from "./natural-ids.ts";

type Watching = Pick<Surroundings, "signal" | "onBytes">;

/** What the work downloads is added to the device's count of data used. */
async function withOutside<T>(
  { signal, onBytes }: Watching,
  work: (outside: Outside) => Promise<T>,
): Promise<T> {
  let bytes = 0;
  const outside = new Outside({
    fetch: (url, init) => fetch(url, init),
    token: activeAccount()?.token ?? "",
    signal,
    onBytes(count) {
      bytes += count;
      onBytes?.(bytes);
    },
  });
  try {
    return await work(outside);
  } catch (error) {
    throw error instanceof ImportError
      ? Object.assign(new DataError("not-importable", error.message), { cause: error })
      : error;
  } finally {
    run("countCatalogueBytes", { bytes }).catch(() => undefined);
  }
}

/** D1: shows the page that the device has at once, then the current one if that differs. */
export async function watchFeed(
  address: string,
  signal: AbortSignal,
  show: (feed: Feed) => void,
): Promise<void> {
  if (!webAddress(address)) {
    throw new DataError("not-an-address", address);
  }
  const lone = feedOfFile(address);
  if (lone) {
    return show(lone);
  }
  const known = (await get("storedFeed", { address })).value;
  if (known) {
    show(feedIn(known));
  }
  const current = await withOutside({ signal }, (outside) => fetchDocument(outside, address, known));
  if (current.text !== known?.text) {
    show(feedIn(current));
  }
  // A full device can still browse.
  await run("storeFeed", current).catch(() => undefined);
}

export function searchCatalogue(search: NonNullable<Feed["search"]>, words: string): Promise<string> {
  return withOutside({}, (outside) => addressOfSearch(outside, search, words));
}

export async function rememberCatalogue(url: string, title: string): Promise<void> {
  await run("saveCatalogue", { id: await naturalId(url), url, title, deleted: false });
}

export interface Addition extends Watching {
  lessonId: string;
  folderId: string | undefined;
  /** The library has the lesson, so what its teachers have written about it stays. */
  isUpdate: boolean;
}

/** `queued` means that it has been downloaded, and waits its turn to be uploaded to the space. */
export function addPublication(publication: Publication, addition: Addition): Promise<"added" | "queued"> {
  const { lessonId, folderId, isUpdate } = addition;
  const { description, language, subject } = publication;
  return withOutside(addition, async (outside) => {
    // The importers are several times the size of all the rest, and browsing does not need them.
    const { obtain } = await import("./obtain.ts").catch(() => Promise.reject(new LinkError("offline")));
    const obtained = await obtain(outside, publication);
    addition.signal?.throwIfAborted();
    const details = { title: publication.title || undefined, description, language, subject, folderId };
    if ("file" in obtained) {
      await queueUpload({ file: obtained.file, lessonId, details: isUpdate ? {} : details, wifiOnly: false });
      return "queued";
    }
    const { version } = obtained;
    const found = {
      title: details.title ?? oneLine(obtained.title, LIMITS.nameLength) ?? new URL(version.sitemap).host,
      language: language ?? oneLine(obtained.language, 35),
    };
    await run("saveLesson", {
      id: lessonId,
      version,
      deleted: false,
      ...(!isUpdate && { ...details, ...found }),
    });
    return "added";
  });
}
