import type { RouteDefinition } from "@solidjs/router";
import { lazy } from "solid-js";
import { AdminOnly } from "../../ui/guards.tsx";
import { onlineScreen } from "./online-screen.tsx";

export const schoolRoutes: RouteDefinition[] = [
  { path: "/other-space", component: onlineScreen(() => import("./optional-other-space-screen.tsx")) },
  {
    path: "/",
    component: AdminOnly,
    children: [
      { path: "/settings", component: lazy(() => import("./settings-screen.tsx")) },
      { path: "/settings/storage", component: onlineScreen(() => import("./optional-storage-screen.tsx")) },
    ],
  },
];
