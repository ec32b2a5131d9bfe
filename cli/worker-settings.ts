/** Read from `wrangler.toml`, so that local runs, tests and deployments cannot drift apart. */
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { ROOT } from "./paths.ts";

/** Each table under that header, or the top one under "". Only values that are also JSON on one line. */
function tables<T>(header: string): T[] {
  return `\n${readFileSync(join(ROOT, "wrangler.toml"), "utf8")}`
    .split(/^(?=\[)/m)
    .map((table) => table.split(/\r?\n/))
    .filter(([first]) => first === header)
    .map((lines) => {
      const pairs = lines.flatMap(
        (line) => /^(\w+) = (".*"|\[.*\])$/.exec(line)?.[0].replace(/^(\w+) =/, '"$1":') ?? [],
      );
      return JSON.parse(`{${pairs.join()}}`);
    });
}

export function compatibility(): { compatibilityDate: string; compatibilityFlags: string[] } {
  const [top] = tables<{ compatibility_date: string; compatibility_flags: string[] }>("");
  if (!top) {
    throw new Error("wrangler.toml has no settings.");
  }
  return { compatibilityDate: top.compatibility_date, compatibilityFlags: top.compatibility_flags };
}

export function durableObjectMigrations(): { tag: string; new_sqlite_classes?: string[] }[] {
  return tables("[[migrations]]");
}
