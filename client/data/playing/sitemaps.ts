import { and, eq, gte, lt, not, sql } from "drizzle-orm";
import { among } from "../../../shared/collections/columns.ts";
import type { LessonVersion } from "../../../shared/content/lesson-version.ts";
import { readSitemap, type SitemapEntry, SitemapError } from "../../../shared/content/sitemap.ts";
import { DataError } from "../data-error.ts";
import type { Store } from "../replica/store.ts";
import type { Downloader } from "./downloader.ts";
import { PLAYING_LIMITS } from "./limits.ts";
import { heldFilesTable, type ListedFile, listedFilesTable } from "./schema.ts";

const ROWS_PER_INSERT = 200;
const COLUMNS = {
  url: listedFilesTable.url,
  integrity: listedFilesTable.integrity,
  size: listedFilesTable.size,
};

/** How much of some sitemaps' files the device has. A file that is listed twice counts once. */
export interface Tally {
  size: number;
  heldBytes: number;
  /** Files that are not here whole and verified. */
  missing: number;
}

/** One spelling for each URL: pages, sitemaps and browsers do not escape the same characters. */
export function canonical(url: URL): string {
  const respell = (segment: string): string => {
    try {
      return encodeURIComponent(decodeURIComponent(segment).normalize()).replace(
        /%(24|26|2B|2C|3A|3B|3D|40)/g,
        decodeURIComponent,
      );
    } catch {
      return segment;
    }
  };
  return url.origin + url.pathname.split("/").map(respell).join("/") + url.search;
}

/** The sitemaps of lessons and of players. Each is named as a lesson names it: by a path or a URL. */
export class Sitemaps {
  private readonly store: Store;
  private readonly downloader: Downloader;
  private readonly loadingByName = new Map<string, Promise<void>>();
  private replaced = 0;

  constructor(store: Store, downloader: Downloader) {
    this.store = store;
    this.downloader = downloader;
  }

  /** Goes up whenever a sitemap's list of files is replaced. Watchable. */
  get replacements(): number {
    this.store.replica.depend("replacements");
    return this.replaced;
  }

  resolve(sitemap: string, relative = ""): URL {
    return new URL(relative, new URL(sitemap, this.downloader.origin));
  }

  coverOf({ sitemap, cover }: LessonVersion): ListedFile | undefined {
    return cover && { ...cover, url: canonical(this.resolve(sitemap, cover.url)) };
  }

  has(sitemap: string): boolean {
    return this.select(eq(listedFilesTable.sitemap, sitemap)).limit(1).get() !== undefined;
  }

  /** Fetches the sitemap unless the device has it. `extra` is listed with it, if it does not list it. */
  async load(sitemap: string, extra?: ListedFile): Promise<void> {
    if (!this.has(sitemap)) {
      const loading =
        this.loadingByName.get(sitemap) ??
        this.fetch(sitemap)
          .then((files) => this.replace(sitemap, [...files, ...(extra ? [extra] : [])]))
          .finally(() => this.loadingByName.delete(sitemap));
      this.loadingByName.set(sitemap, loading);
      await loading;
    }
  }

  /** Fetches the sitemap in place of what is listed. Where the host gives no hash, the one that is known stays. */
  async reload(sitemap: string): Promise<void> {
    const entries = await this.fetch(sitemap);
    const known = new Map(this.list(sitemap).map((file) => [file.url, file]));
    const merge = (entry: ListedFile): ListedFile => {
      const old = known.get(entry.url);
      return old && entry.size === null && (entry.integrity ?? old.integrity) === old.integrity ? old : entry;
    };
    this.replace(sitemap, entries.map(merge));
  }

  replace(sitemap: string, files: ListedFile[]): void {
    const rows = files.map((file) => ({ ...file, sitemap }));
    const { replica } = this.store;
    replica.transaction(() => {
      if (this.has(sitemap)) {
        replica.orm.delete(listedFilesTable).where(eq(listedFilesTable.sitemap, sitemap)).run();
        this.replaced++;
        replica.touch("replacements");
      }
      for (let start = 0; start < rows.length; start += ROWS_PER_INSERT) {
        const batch = rows.slice(start, start + ROWS_PER_INSERT);
        replica.orm.insert(listedFilesTable).values(batch).onConflictDoNothing().run();
      }
    });
  }

  /** The file that answers a URL. A query counts only where the sitemap tells files apart by one. */
  find(sitemap: string, url: URL): ListedFile | undefined {
    const inSitemap = eq(listedFilesTable.sitemap, sitemap);
    const exact = canonical(url);
    const bare = exact.replace(/\?.*/, "");
    for (const candidate of [exact, bare, ...(bare.endsWith("/") ? [`${bare}index.html`] : [])]) {
      const file = this.select(and(inSitemap, eq(listedFilesTable.url, candidate))).get();
      if (file) {
        return file;
      }
    }
    // "@" follows "?", so these are the same path with any query.
    const variants = this.select(
      and(inSitemap, gte(listedFilesTable.url, `${bare}?`), lt(listedFilesTable.url, `${bare}@`)),
    ).all();
    const isAskedFor = (file: ListedFile): boolean =>
      [...new URL(file.url).searchParams].every(([name, value]) => url.searchParams.get(name) === value);
    return (
      variants.find(isAskedFor) ??
      variants[0] ??
      // A package that was made on Windows may not mind the case of its own names.
      this.select(and(inSitemap, sql`${listedFilesTable.url} = ${bare} collate nocase`)).get()
    );
  }

  list(sitemap: string): ListedFile[] {
    return this.select(eq(listedFilesTable.sitemap, sitemap)).all();
  }

  missingFrom(sitemaps: string[]): ListedFile[] {
    return this.store.replica.orm
      .select(COLUMNS)
      .from(listedFilesTable)
      .leftJoin(heldFilesTable, eq(heldFilesTable.integrity, listedFilesTable.integrity))
      .where(and(among(listedFilesTable.sitemap, sitemaps), sql`${heldFilesTable.verified} is not 1`))
      .all();
  }

  /** Undefined until all these sitemaps have been loaded. */
  tally(sitemaps: string[]): Tally | undefined {
    if (!sitemaps.every((sitemap) => this.has(sitemap))) {
      return undefined;
    }
    // Plain SQL: this runs again for each batch of a download.
    const [[size, heldBytes, missing] = []] = this.store.replica.run(
      `select total(coalesce(held.size, listed.size)), total(held.bytes), total(held.verified is not 1)
       from (select integrity, size from listed_files where sitemap in (select value from json_each(?))
             group by coalesce(integrity, url)) as listed
       left join held_files as held using (integrity)`,
      [JSON.stringify(sitemaps)],
    ).rows;
    return { size: Number(size), heldBytes: Number(heldBytes), missing: Number(missing) };
  }

  forgetAllBut(sitemaps: string[]): void {
    this.store.replica.orm
      .delete(listedFilesTable)
      .where(not(among(listedFilesTable.sitemap, sitemaps)))
      .run();
  }

  private select(where: ReturnType<typeof and>) {
    return this.store.replica.orm.select(COLUMNS).from(listedFilesTable).where(where);
  }

  private async fetch(sitemap: string): Promise<ListedFile[]> {
    const url = this.resolve(sitemap).href;
    const decoder = new TextDecoder();
    let xml = "";
    await this.downloader.download({
      url,
      take(position, bytes) {
        if (position + bytes.length > PLAYING_LIMITS.sitemapBytes) {
          throw new DataError("sitemap-unreadable", `${url} is too large`);
        }
        xml += decoder.decode(bytes, { stream: true });
      },
    });
    let entries: SitemapEntry[];
    try {
      entries = readSitemap(xml, url);
    } catch (error) {
      throw error instanceof SitemapError ? new DataError("sitemap-unreadable", error.message) : error;
    }
    return entries.map((entry) => ({
      url: canonical(new URL(entry.url)),
      integrity: entry.integrity ?? null,
      size: entry.size ?? null,
    }));
  }
}
