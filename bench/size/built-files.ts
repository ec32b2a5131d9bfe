import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import type { Release } from "../../cli/build/vite-configs.ts";

/** These have no hash in their names, so every release fetches them again. */
export const UNHASHED = ["/service-worker.js", "/icon.svg"];

/** One build's files, by the paths that a browser asks for. */
export class BuiltFiles {
  private readonly dist: string;

  constructor(dist: string) {
    this.dist = dist;
  }

  /** What the service worker stores. */
  get release(): string[] {
    const { shell, files }: Release = JSON.parse(readFileSync(join(this.dist, "release.json"), "utf8"));
    return [shell, ...files];
  }

  /** The page, its icon, the scripts and styles that it names (every static import), and the largest language. */
  get signIn(): string[] {
    const page = readFileSync(this.pathOf("/index.html"), "utf8");
    const largest = readdirSync(this.pathOf("/assets"))
      .filter((name) => /^(english-messages|optional-language)-.*\.js$/.test(name))
      .map((name) => `/assets/${name}`)
      .reduce((a, b) => (this.served([a]) > this.served([b]) ? a : b));
    return ["/index.html", "/icon.svg", ...(page.match(/\/assets\/[^"]+/g) ?? []), largest];
  }

  /** A first visit: the page, then the service worker and all it stores, and the home screen's icons. */
  get offline(): string[] {
    return ["/index.html", ...this.release, ...UNHASHED, "/icon-192.png", "/icon-512.png"];
  }

  /** As the Worker serves them: the `.br` where the build made one. */
  served(paths: string[]): number {
    return sum(paths, (path) =>
      readFileSync(this.pathOf(existsSync(this.pathOf(`${path}.br`)) ? `${path}.br` : path)),
    );
  }

  gzipped(paths: string[]): number {
    return sum(paths, (path) => gzipSync(readFileSync(this.pathOf(path))));
  }

  private pathOf(path: string): string {
    return join(this.dist, "client", path);
  }
}

function sum(paths: string[], contentOf: (path: string) => Buffer): number {
  return paths.reduce((total, path) => total + contentOf(path).length, 0);
}
