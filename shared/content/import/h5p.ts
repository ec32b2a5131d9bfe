import * as z from "zod/mini";
import { unescapeXml } from "../xml.ts";
import { ImportError } from "./import-error.ts";
import type { Importer } from "./importer.ts";
import type { LessonFiles } from "./lesson-file.ts";
import { packageMarkedBy, readManifest, requirePath, resolvePath } from "./package-files.ts";
import { decodeStrictly } from "./text.ts";

const MANIFEST = "h5p.json";
const CONTENT = "content/content.json";

// Exports write versions as numbers or as text.
const versionPart = z.union([z.number(), z.string()]);
const dependencies = z.array(
  z.object({ machineName: z.string(), majorVersion: versionPart, minorVersion: versionPart }),
);
const assets = z.nullish(z.array(z.object({ path: z.string() })));

const manifestModel = z.object({
  title: z.nullish(z.string()),
  language: z.nullish(z.string()),
  defaultLanguage: z.nullish(z.string()),
  mainLibrary: z.string(),
  preloadedDependencies: dependencies,
});
const libraryModel = z.object({
  preloadedDependencies: z.nullish(dependencies),
  preloadedJs: assets,
  preloadedCss: assets,
});

/** Western letters and marks, and never three accents running, which is how another alphabet comes out. */
const WESTERN_TEXT = /^(?!.*[À-ÿ]{3})¿?[ -~À-ÏÑ-ÖØ-Üß-ïñ-öø-üœ‘’“”–—…«»¡°\xa0]*$/;
/** Their code pages put other Latin letters where the Western ones are. */
const OTHER_LATIN = /^(bs|cs|hr|hu|lt|lv|pl|ro|sk|sl|sr|tr|vi)\b/i;

/** JSON cannot name a code page, so one is read as Western. A title that then looks wrong is left out. */
function parseManifest(text: string, bytes: Uint8Array): z.infer<typeof manifestModel> {
  const manifest = manifestModel.parse(JSON.parse(text));
  const isUnicode = bytes.includes(0) || decodeStrictly(bytes, "utf-8") !== undefined;
  const title = manifest.title ?? "";
  const isWestern = WESTERN_TEXT.test(title) && !OTHER_LATIN.test(manifest.language ?? "");
  return isUnicode || isWestern || /^[ -~]*$/.test(title) ? manifest : { ...manifest, title: null };
}

/** Follows each library's own needs too. Editors' libraries are not needed for playing. */
async function findMissingLibraries(
  files: LessonFiles,
  wanted: z.infer<typeof dependencies>,
): Promise<string[]> {
  const queue = [...wanted];
  const seen = new Set<string>();
  const missing: string[] = [];
  for (const { machineName, majorVersion, minorVersion } of queue) {
    const name = `${machineName}-${majorVersion}.${minorVersion}`;
    if (seen.has(name)) {
      continue;
    }
    seen.add(name);
    const path = [`${name}/library.json`, `${machineName}/library.json`].find((each) => files.has(each));
    if (!path) {
      missing.push(name);
      continue;
    }
    const library = await readManifest(files, path, (text) => libraryModel.parse(JSON.parse(text)));
    for (const asset of [...(library.preloadedJs ?? []), ...(library.preloadedCss ?? [])]) {
      requirePath(
        files,
        path.replace(/library\.json$/, () => asset.path),
        "",
      );
    }
    queue.push(...(library.preloadedDependencies ?? []));
  }
  return missing;
}

/** The first picture that the content shows. */
function firstImage(content: string): string | undefined {
  let image: string | undefined;
  JSON.parse(content, (_, value) => {
    if (typeof value?.path === "string" && String(value.mime).startsWith("image/")) {
      image ??= value.path;
    }
    return value;
  });
  return image;
}

export const importH5p: Importer<LessonFiles> = async (archive) => {
  const files = packageMarkedBy(archive, MANIFEST);
  if (!files) {
    return undefined;
  }
  const manifest = await readManifest(files, MANIFEST, parseManifest);
  const { mainLibrary, preloadedDependencies, title, language, defaultLanguage } = manifest;
  const missing = await findMissingLibraries(files, preloadedDependencies);
  if (!preloadedDependencies.some(({ machineName }) => machineName === mainLibrary)) {
    missing.unshift(mainLibrary);
  }
  if (missing.length > 0) {
    throw new ImportError("no-libraries", missing.join(", "));
  }
  const image = await readManifest(files, CONTENT, firstImage);
  return {
    format: "h5p",
    files,
    entry: MANIFEST,
    // H5P's editor stores a title escaped for HTML.
    title: unescapeXml(title ?? ""),
    language: (language === "und" ? defaultLanguage : language) ?? undefined,
    cover: image && resolvePath(files, image, CONTENT),
  };
};
