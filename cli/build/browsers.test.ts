import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { DIST } from "../paths.ts";

/** Likely to be reached for, and missing from one of the oldest browsers. The build lowers syntax, but supplies none of these. */
const TOO_NEW = [
  /AbortSignal\.any|URL\.(parse|canParse)\(|Response\.json\(|ReadableStream\.from/,
  /(Object|Map)\.groupBy|Promise\.(withResolvers|try)|Array\.fromAsync|Iterator\.from|RegExp\.escape/,
  /\.(toSorted|toReversed|toSpliced|isWellFormed|toWellFormed|isSubsetOf|getOrInsert\w*)\(|Uint8Array\.fromBase64/,
  /\.(keys|values|entries)\(\)\.(map|filter|find|some|every|toArray)\(|\.bytes\(\)/,
  /\.(checkVisibility|showPopover|startViewTransition)\(|Intl\.(Segmenter|DurationFormat)/,
];
const TOO_NEW_CSS = [
  /\d[dsl]v[hwbi]\b|color-mix\(|oklch\(|@container|@layer|@scope|subgrid|[{;](translate|scale|rotate):/,
];

it("the built app and its libraries use nothing well known that the oldest browsers lack", () => {
  const client = join(DIST, "client");
  const paths = readdirSync(client, { recursive: true, encoding: "utf8" }).filter(
    (path) => /\.(js|css)$/.test(path) && !path.includes("players"),
  );
  const found = paths.flatMap((path) => {
    const text = readFileSync(join(client, path), "utf8");
    return (path.endsWith(".css") ? TOO_NEW_CSS : TOO_NEW).flatMap((pattern) => {
      const use = pattern.exec(text)?.[0];
      return use ? [`${path}: ${use}`] : [];
    });
  });
  expect(paths.length).toBeGreaterThan(20);
  expect(found).toEqual([]);
});
