/** Finding and reading files in an unpacked archive or a folder. */
import { CONTENT_LIMITS } from "../limits.ts";
import { isPlainPath } from "../paths.ts";
import { encodePath, SITEMAP_NAME } from "../sitemap.ts";
import { parseXml, type XmlElement } from "../xml.ts";
import { ImportError } from "./import-error.ts";
import { type LessonFiles, readWhole } from "./lesson-file.ts";
import { decodeText } from "./text.ts";

const LITTER = /(^|\/)(__MACOSX\/|\.git\/|\._|(\.DS_Store|Thumbs\.db|desktop\.ini)$)/i;
export const PAGE = /\.x?html?$/i;

/** The path at which a name is published, or nothing for a folder or an operating system's litter. */
export function tidyPath(name: string): string | undefined {
  const slashed = name.replace(/\\/g, "/").normalize("NFC");
  const segments = slashed.split("/").filter((segment) => segment !== "" && segment !== ".");
  if (segments.includes("..") || (/^(\/|[a-z]:\/)/i.test(slashed) && segments.length > 0)) {
    throw new ImportError("escapes", name);
  }
  const path = segments.join("/");
  if (slashed.endsWith("/") || path === "" || LITTER.test(path)) {
    return undefined;
  }
  if (!isPlainPath(path)) {
    throw new ImportError("bad-path", name);
  }
  return path;
}

export function depthOf(path: string): number {
  return path.split("/").length;
}

/** The matching paths that lie nearest to the top. */
export function shallowest(files: LessonFiles, pattern: RegExp): string[] {
  const paths = [...files.keys()].filter((path) => pattern.test(path));
  const depth = Math.min(...paths.map(depthOf));
  return paths.filter((path) => depthOf(path) === depth).sort();
}

/** The files under a folder, as if it were the top. A site's own sitemap gives way to the version's. */
export function under(files: LessonFiles, folder: string): LessonFiles {
  const inside = [...files].filter(([path]) => path.startsWith(folder) && path !== folder + SITEMAP_NAME);
  return new Map(inside.map(([path, file]) => [path.slice(folder.length), file]));
}

/**
 * The package that a manifest marks, without any wrapping folder. A manifest below a page does not
 * count: that is a site which embeds a package.
 */
export function packageMarkedBy(files: LessonFiles, manifest: string): LessonFiles | undefined {
  const [path] = shallowest(files, new RegExp(`(^|/)${manifest.replace(/\./g, "\\.")}$`));
  const [page] = shallowest(files, PAGE);
  const folder = path?.slice(0, -manifest.length);
  return folder === undefined || (page && depthOf(page) < depthOf(folder)) ? undefined : under(files, folder);
}

/** The path that a URL in the file `from` refers to, if it is in the package at all. */
export function resolvePath(files: LessonFiles, reference: string, from: string): string | undefined {
  const origin = "https://package.invalid";
  try {
    const url = new URL(reference, `${origin}/${encodePath(from)}`);
    const path = decodeURIComponent(url.pathname.slice(1)).normalize("NFC");
    // A package made on Windows may spell a name in another case.
    const isAlike = (other: string): boolean => other.toLowerCase() === path.toLowerCase();
    return url.origin !== origin ? undefined : files.has(path) ? path : [...files.keys()].find(isAlike);
  } catch {
    return undefined;
  }
}

export function requirePath(files: LessonFiles, reference: string, from: string): string {
  const path = resolvePath(files, reference, from);
  if (!path) {
    throw new ImportError("missing-file", reference);
  }
  return path;
}

export async function readManifest<T>(
  files: LessonFiles,
  path: string,
  parse: (text: string, bytes: Uint8Array) => T,
): Promise<T> {
  const file = files.get(path);
  if (!file) {
    throw new ImportError("missing-file", path);
  }
  if (file.size > CONTENT_LIMITS.manifestBytes) {
    throw new ImportError("bad-manifest", `${path} (over ${CONTENT_LIMITS.manifestBytes / 1e6} MB)`);
  }
  const bytes = await readWhole(file);
  const text = decodeText(bytes);
  try {
    return parse(text, bytes);
  } catch {
    throw new ImportError("bad-manifest", path);
  }
}

export function readXml(files: LessonFiles, path: string): Promise<XmlElement> {
  return readManifest(files, path, parseXml);
}
