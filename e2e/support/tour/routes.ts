import { globSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { ROOT } from "../../../cli/paths.ts";

/** Read from the source, because only a browser can load the routes themselves. */
function declaredRoutes(): string[] {
  const paths = globSync("client/{app,features}/**/*.{ts,tsx}", { cwd: ROOT }).flatMap(
    (file) => readFileSync(join(ROOT, file), "utf8").match(/(?<=\bpath: ")[/*][^"]*/g) ?? [],
  );
  return [...new Set(paths)].filter((path) => !path.startsWith("/api/"));
}

/** The app's routes that none of `visited` leads to. */
export function routesMissedBy(visited: string[]): string[] {
  const routes = declaredRoutes();
  const routeOf = (path: string): string =>
    routes.find((route) => route === path) ??
    routes.find((route) => route !== "*" && new RegExp(`^${route.replace(/:\w+/g, "[^/]+")}$`).test(path)) ??
    "*";
  const reached = visited.map(routeOf);
  return routes.filter((route) => !reached.includes(route));
}
