import { execFileSync } from "node:child_process";
import { existsSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import { ROOT } from "../cli/paths.ts";

const NAMES = ["chromium", "chromium-browser", "google-chrome", "google-chrome-stable"];
const ELSEWHERE = [
  "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome",
  "C:\\Program Files\\Google\\Chrome\\Application\\chrome.exe",
];

export interface FoundBrowser {
  executablePath: string;
  /** Variables that it needs on top of the usual ones. */
  env: Record<string, string>;
  /** Arguments on top of the usual ones. */
  args?: string[];
}

function runs(path: string): boolean {
  try {
    return (
      existsSync(path) &&
      (process.platform === "win32" || execFileSync(path, ["--version"], { stdio: "pipe" }).length > 0)
    );
  } catch {
    return false;
  }
}

/** The Linux browser inside an npm package, with the libraries that a bare machine lacks. */
async function packagedBrowser(): Promise<FoundBrowser> {
  if (process.platform !== "linux") {
    throw new Error("No browser was found for the tests. Install Chrome, or set DAFTARI_BROWSER to one.");
  }
  const { default: chromium, inflate } = await import("@sparticuz/chromium");
  const executablePath = await chromium.executablePath();
  const libraries = await inflate(
    join(ROOT, "node_modules", "@sparticuz", "chromium", "bin", "al2023.tar.br"),
  );
  return {
    executablePath,
    env: { LD_LIBRARY_PATH: join(libraries, "lib"), FONTCONFIG_PATH: join(tmpdir(), "fonts") },
  };
}

/** `DAFTARI_BROWSER` (a path, or `packaged`), else the system's Chrome, else the packaged one. */
export async function findBrowser(): Promise<FoundBrowser> {
  const chosen = process.env.DAFTARI_BROWSER;
  if (chosen) {
    return chosen === "packaged" ? packagedBrowser() : { executablePath: chosen, env: {} };
  }
  const onPath = (process.env.PATH ?? "")
    .split(delimiter)
    .flatMap((folder) => NAMES.map((name) => join(folder, name)));
  const executablePath = [...onPath, ...ELSEWHERE].find(runs);
  return executablePath ? { executablePath, env: {} } : packagedBrowser();
}
