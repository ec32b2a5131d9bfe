import type { RouteDefinition, RoutePreloadFunc } from "@solidjs/router";
import { lazy } from "solid-js";
import { StaffOnly } from "../../ui/guards.tsx";

// One file for the three, because they share nearly all their code.
const screen = (
  name: Extract<keyof typeof import("./screens.tsx"), `${string}Screen`>,
): RouteDefinition["component"] => lazy(async () => ({ default: (await import("./screens.tsx"))[name] }));

/** When a finger comes down on the tab, or the register is idle. A failure shows when the screen is drawn. */
const prepare: RoutePreloadFunc = ({ params, intent }) => {
  if (intent === "preload") {
    import("./screens.tsx").then(
      (screens) => screens.prepareClassReport(params.id ?? ""),
      () => undefined,
    );
  }
};

export const reportsRoutes: RouteDefinition[] = [
  {
    path: "/",
    component: StaffOnly,
    children: [
      { path: "/reports", component: screen("ReportsScreen") },
      { path: "/classes/:id/reports", component: screen("ClassReportsScreen"), preload: prepare },
    ],
  },
  { path: "/people/:id/report-card", component: screen("ReportCardScreen") },
];
