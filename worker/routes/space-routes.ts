import { type IRequest, Router } from "itty-router";
import { assignmentsEdgeRoutes } from "../assignments/edge-routes.ts";
import { authEdgeRoutes } from "../auth/edge-routes.ts";
import { exportEdgeRoutes } from "../backup/edge-routes.ts";
import { cataloguesEdgeRoutes } from "../catalogues/edge-routes.ts";
import { contentEdgeRoutes } from "../content/edge-routes.ts";
import { serveFileOrPage } from "../http/assets.ts";
import { nearbyEdgeRoutes } from "../nearby/edge-routes.ts";
import { rosterEdgeRoutes } from "../roster/edge-routes.ts";
import { schoolEdgeRoutes } from "../school/edge-routes.ts";
import { storageEdgeRoutes } from "../storage/edge-routes.ts";
import { xapiEdgeRoutes } from "../xapi/edge-routes.ts";
import type { SpaceAtEdge } from "./edge.ts";

const AREAS = [
  authEdgeRoutes,
  schoolEdgeRoutes,
  storageEdgeRoutes,
  exportEdgeRoutes,
  rosterEdgeRoutes,
  contentEdgeRoutes,
  cataloguesEdgeRoutes,
  xapiEdgeRoutes,
  assignmentsEdgeRoutes,
  nearbyEdgeRoutes,
];

/** A space's host. The edge serves files and does what is slow; the coordinator does the rest. */
export const spaceRoutes = Router<IRequest, [SpaceAtEdge]>({ routes: AREAS.flatMap((area) => area.routes) })
  .all("/api/*", (request, { coordinator }) => coordinator.fetch(request))
  .all("*", (request, { env }) => serveFileOrPage(request, env, "/index.html"));
