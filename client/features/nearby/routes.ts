import type { RouteDefinition } from "@solidjs/router";
import { lazy } from "solid-js";

export const nearbyRoutes: RouteDefinition[] = [
  { path: "/nearby", component: lazy(() => import("./nearby-screen.tsx")) },
  { path: "/nearby/show", component: lazy(() => import("./show-screen.tsx")) },
  { path: "/nearby/scan", component: lazy(() => import("./scan-screen.tsx")) },
  { path: "/nearby/send", component: lazy(() => import("./addressees-screen.tsx")) },
  { path: "/nearby/send/:id", component: lazy(() => import("./send-screen.tsx")) },
];
