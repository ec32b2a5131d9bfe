import type { Place } from "../directory/host.ts";
import { rootRoutes } from "../routes/root-routes.ts";
import { spaceRoutes } from "../routes/space-routes.ts";
import { coordinatorRoutes } from "../space/routes.ts";

interface Patterns {
  fixed: Set<string>;
  varying: { matcher: RegExp; path: string }[];
}

/** Catch-alls go last, whichever router they are in. */
function patternsOf(routes: [string, RegExp, unknown, string?][], unrouted: string[]): Patterns {
  const matchers = new Map(routes.map(([, matcher, , path = "*"]) => [path, matcher]));
  const varying = [...matchers]
    .filter(([path]) => /[:*]/.test(path))
    .map(([path, matcher]) => ({ path, matcher }))
    .sort(
      (a, b) => Number(b.path.includes(":")) - Number(a.path.includes(":")) || b.path.length - a.path.length,
    );
  return { fixed: new Set([...matchers.keys(), ...unrouted]), varying };
}

const OF_ROOT = patternsOf(rootRoutes.routes, ["/api/health"]);
const OF_SPACE = patternsOf(
  [...spaceRoutes.routes, ...coordinatorRoutes.routes],
  ["/api/health", "/api/live"],
);

/** The route as it is declared, such as `/api/people/:id`. The path itself can hold anything. */
export function routePattern(place: Place["kind"] | undefined, pathname: string): string {
  const { fixed, varying } = place === "root" ? OF_ROOT : OF_SPACE;
  return fixed.has(pathname)
    ? pathname
    : (varying.find(({ matcher }) => matcher.test(pathname))?.path ?? "*");
}
