import { findSpace } from "./directory/directory.ts";
import { type Place, placeOf } from "./directory/host.ts";
import type { Env } from "./env.ts";
import { Crowd } from "./http/crowd.ts";
import { drained } from "./http/drain.ts";
import { noticeOrProblem } from "./http/notice-page.ts";
import { Problem, problemResponse } from "./http/problem.ts";
import { serveLessonOrigin } from "./lesson-origin/serve.ts";
import { logged, type Visit } from "./log/requests.ts";
import { atEdge } from "./routes/edge.ts";
import { rootRoutes } from "./routes/root-routes.ts";
import { spaceRoutes } from "./routes/space-routes.ts";

export { Coordinator } from "./space/coordinator.ts";

/** What every device asks for on opening, and asks for again by itself. */
const OF_EVERY_DEVICE = ["/api/sync", "/api/live"];
const crowd = new Crowd(() => Date.now());

async function route(request: Request, env: Env, visit: Visit): Promise<Response> {
  const { url } = visit;
  if (url.pathname === "/api/health") {
    return Response.json({ status: "ok" });
  }
  const place = placeOf(url, env.ROOT_DOMAIN);
  visit.place = place.kind;
  const serve = (): Promise<Response> => servePlace(request, env, visit, place);
  return "slug" in place && OF_EVERY_DEVICE.includes(url.pathname)
    ? crowd.admit(place.slug, request, serve)
    : serve();
}

async function servePlace(request: Request, env: Env, visit: Visit, place: Place): Promise<Response> {
  const { url } = visit;
  if (place.kind === "root") {
    return rootRoutes.fetch(request, env);
  }
  if (place.kind === "reserved") {
    const detail = `No school can use the address ${url.hostname}. Check the link that your school gave you.`;
    return noticeOrProblem(
      url,
      env,
      "This address is reserved",
      new Problem(404, "reserved-address", detail),
      request,
    );
  }
  const space = "slug" in place ? await findSpace(env, place.slug) : undefined;
  if (!space) {
    const detail = `There is no school at ${url.hostname}. Check the spelling, or ask your school for its link.`;
    return noticeOrProblem(url, env, "No school here", new Problem(404, "unknown-space", detail), request);
  }
  visit.space = space;
  if (space.status === "suspended") {
    const detail = "This school’s space is suspended. Its data is kept. Ask whoever runs this service.";
    // A 5xx, because every release of the app takes that to mean "keep the outbox and try later" (S8).
    const problem = new Problem(503, "suspended", detail, { retryAfter: 60 });
    return noticeOrProblem(url, env, "This space is suspended", problem, request);
  }
  if (place.kind === "lessons") {
    return serveLessonOrigin(request, env, space);
  }
  return spaceRoutes.fetch(request, atEdge(env, space));
}

export default {
  fetch: (request, env) =>
    logged(request, env, (visit) => drained(request, route(request, env, visit).catch(problemResponse))),
} satisfies ExportedHandler<Env>;
