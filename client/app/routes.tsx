import type { RouteDefinition } from "@solidjs/router";
import { type JSX, lazy, Show } from "solid-js";
import { isStaff, type Role } from "../../shared/access/access.ts";
import { accountsRoutes } from "../features/accounts/routes.ts";
import { assignmentsRoutes } from "../features/assignments/routes.ts";
import { libraryRoutes } from "../features/library/routes.ts";
import { nearbyRoutes } from "../features/nearby/routes.ts";
import { playingRoutes } from "../features/playing/routes.ts";
import { publishingRoutes } from "../features/publishing/routes.ts";
import { reportsRoutes } from "../features/reports/routes.ts";
import { rosterRoutes } from "../features/roster/routes.ts";
import { schoolRoutes } from "../features/school/routes.ts";
import { xapiRoutes } from "../features/xapi/routes.ts";
import { NoSuchScreen, StaffOnly } from "../ui/guards.tsx";
import { useViewer } from "../ui/viewer.ts";

// Each feature is a file of its own, so a release that changes a screen costs a device little.
const ClassesScreen = lazy(() => import("../features/classes/classes-screen.tsx"));
const LearnerHomeScreen = lazy(() => import("../features/library/learner-home-screen.tsx"));
const RegisterScreen = lazy(() => import("../features/register/register-screen.tsx"));

/** The screens that the app usually opens on. Nothing in their frames keeps what the viewer was at first. */
export function isUsualScreen(path: string): boolean {
  return /^\/(classes\/[^/]+)?$/.test(path);
}

/** Loads the screen that the app is opening on while the replica opens. A failure shows when it is drawn. */
export async function preloadScreen(path: string, role: Role): Promise<void> {
  if (isUsualScreen(path)) {
    const home = isStaff(role) ? ClassesScreen : LearnerHomeScreen;
    await (path === "/" ? home : RegisterScreen).preload().catch(() => undefined);
  }
}

function Home(): JSX.Element {
  const { access } = useViewer();
  return (
    <Show when={isStaff(access().role)} fallback={<LearnerHomeScreen />}>
      <ClassesScreen />
    </Show>
  );
}

export const ROUTES: RouteDefinition[] = [
  { path: "/", component: Home },
  {
    path: "/",
    component: StaffOnly,
    children: [
      { path: "/new-class", component: lazy(() => import("../features/classes/new-class-screen.tsx")) },
      { path: "/classes/:id", component: RegisterScreen },
      {
        path: "/classes/:id/people",
        component: lazy(() => import("../features/members/members-screen.tsx")),
      },
      {
        path: "/classes/:id/add",
        component: lazy(() => import("../features/members/add-pupils-screen.tsx")),
      },
      {
        path: "/classes/:id/settings",
        component: lazy(() => import("../features/classes/class-settings-screen.tsx")),
      },
      { path: "/people", component: lazy(() => import("../features/people/people-screen.tsx")) },
      { path: "/new-person", component: lazy(() => import("../features/people/new-person-screen.tsx")) },
      { path: "/people/:id", component: lazy(() => import("../features/people/person-screen.tsx")) },
    ],
  },
  { path: "/attendance", component: lazy(() => import("../features/attendance/my-attendance-screen.tsx")) },
  { path: "/more", component: lazy(() => import("../features/more/more-screen.tsx")) },
  { path: "/sync", component: lazy(() => import("../features/sync/sync-screen.tsx")) },
  { path: "/account", component: lazy(() => import("../features/account/account-screen.tsx")) },
  ...schoolRoutes,
  ...accountsRoutes,
  ...rosterRoutes,
  ...publishingRoutes,
  ...playingRoutes,
  ...libraryRoutes,
  ...xapiRoutes,
  ...reportsRoutes,
  ...assignmentsRoutes,
  ...nearbyRoutes,
  { path: "*", component: NoSuchScreen },
];
