import { BRIDGE_PATH, bridgeHeaders, LESSON_WORKER_PATH } from "../../shared/content/lesson-origin.ts";
import type { SpaceEntry } from "../directory/schema.ts";
import type { Env } from "../env.ts";
import { serveFile } from "../http/assets.ts";
import { noticeOrProblem } from "../http/notice-page.ts";
import { Problem } from "../http/problem.ts";

/** It passes on a lesson's requests to hosts that the lesson's sitemap does not list. */
const WORKER_HEADERS = {
  "Content-Security-Policy": "default-src 'none'; connect-src *",
  "Cache-Control": "public, max-age=86400",
};

/** C4: no API and no lesson's file is served here. The service worker gets those from the app. */
export async function serveLessonOrigin(request: Request, env: Env, _space: SpaceEntry): Promise<Response> {
  const url = new URL(request.url);
  const isRead = request.method === "GET" || request.method === "HEAD";
  if (isRead && url.pathname === BRIDGE_PATH) {
    return serveFile(request, env, "/lesson-origin/bridge.html", bridgeHeaders(url.origin));
  }
  if (isRead && url.pathname === LESSON_WORKER_PATH) {
    return serveFile(request, env, "/lesson-origin/worker.js", WORKER_HEADERS);
  }
  const detail = `Lessons run at ${url.hostname}. Open them from your school's own address.`;
  return noticeOrProblem(
    url,
    env,
    "This address is reserved",
    new Problem(404, "reserved-address", detail),
    request,
  );
}
