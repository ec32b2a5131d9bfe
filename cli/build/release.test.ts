import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { build } from "vite";
import { expect, it, onTestFinished } from "vitest";
import { scratchFolder } from "../../testing/scratch.ts";
import { describeRelease } from "./release.ts";
import { clientConfig } from "./vite-configs.ts";

const SOURCES = {
  "client/index.html": '<script type="module" src="./app/main.js"></script>',
  "client/root.html": '<script type="module" src="./app/root.js"></script>',
  "client/app/root.js": 'console.log("ROOT_PAGE");',
  "client/app/main.js": 'import "../ui/base.js"; import("../features/screen.js");',
  "client/ui/base.js": 'console.log("BASE");',
  "client/ui/chart.js": 'console.log("CHART");',
  "client/features/screen.js":
    'import "../ui/chart.js"; console.log("SCREEN"); import("./optional-player.js");',
  "client/features/optional-player.js": `import "../ui/chart.js"; import "heavy"; import "./player.css";
    console.log("PLAYER", new URL("./font.woff", import.meta.url)); import("./page.js");`,
  "client/features/page.js": 'console.log("PAGE_OF_BOOK");',
  "client/features/player.css": ".STYLE { color: red }",
  "client/features/font.woff": "FONT",
  "node_modules/heavy/index.js": 'console.log("LIBRARY");',
};

it("sorts code into what sign-in, working offline and optional parts need", async () => {
  const { path: root, remove } = scratchFolder("release");
  onTestFinished(remove);
  for (const [path, source] of Object.entries(SOURCES)) {
    mkdirSync(dirname(join(root, path)), { recursive: true });
    writeFileSync(join(root, path), source);
  }
  await build(clientConfig(root, join(root, "dist")));
  const client = join(root, "dist", "client");
  const { files, optional } = describeRelease(client, "<p>A page</p>");
  const read = (path) => readFileSync(join(client, path), "utf8");
  const partsIn = (paths) =>
    paths
      .flatMap(
        (path) =>
          read(path).match(/\b(ROOT_PAGE|BASE|CHART|SCREEN|PLAYER|PAGE_OF_BOOK|STYLE|FONT|LIBRARY)\b/g) ?? [],
      )
      .sort();

  expect(partsIn(read("index.html").match(/\/assets\/[^"]+/g))).toEqual(["BASE"]);
  expect(partsIn(files)).toEqual(["BASE", "CHART", "SCREEN"]);
  expect(partsIn(optional)).toEqual(["FONT", "LIBRARY", "PAGE_OF_BOOK", "PLAYER", "STYLE"]);
});
