import { expect, it } from "vitest";
import document from "../docs/openapi.json" with { type: "json" };
import { rootRoutes } from "./routes/root-routes.ts";
import { spaceRoutes } from "./routes/space-routes.ts";
import { coordinatorRoutes } from "./space/routes.ts";

/** These only pass a request on, guard other routes, serve the app's own files, or say that there is no such route. */
const FALLBACKS = ["ALL /api/*", "ALL /api/operator/*", "ALL *"];
/** One route serves them all, and their descriptions are made from the record store's own table. */
const XAPI = /^\w+ \/xapi\//;

function served(...routers) {
  return routers
    .flatMap((router) => router.routes.map(([method, , , path]) => `${method} ${path}`))
    .filter((route) => !FALLBACKS.includes(route) && !XAPI.test(route))
    .map((route) => route.replace(/:\w+|\*/g, "{}"));
}

function describedAt(host) {
  return Object.entries(document.paths)
    .filter(([, { servers = document.servers }]) => servers.some(({ url }) => url.endsWith(`//${host}`)))
    .flatMap(([path, { servers: _, ...operations }]) =>
      Object.keys(operations).map((method) => `${method.toUpperCase()} ${path.replace(/\{\w+\}/g, "{}")}`),
    )
    .filter((route) => !XAPI.test(route));
}

// What is listed by hand is answered before any router is asked.
it.each([
  ["{domain}", [...served(rootRoutes), "GET /api/health"]],
  ["{slug}.{domain}", [...served(spaceRoutes, coordinatorRoutes), "GET /api/health", "GET /api/live"]],
])("tools/openapi/routes/ describes every route of %s, and no other", (host, routes) => {
  expect(describedAt(host).sort()).toEqual(routes.sort());
});
