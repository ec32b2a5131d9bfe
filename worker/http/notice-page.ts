import { originOf } from "../directory/host.ts";
import type { Env } from "../env.ts";
import { NOTICE_WORDS } from "./notice-words.ts";
import { escapeHtml, pageHeaders } from "./page-headers.ts";
import { type Problem, problemResponse } from "./problem.ts";

interface Words {
  language: string;
  heading: string;
  text: string;
  home: string;
}

const STYLE =
  ":root{color-scheme:light dark;font:1.0625rem/1.5 system-ui,sans-serif}" +
  "body{max-inline-size:28rem;margin:15vh auto;padding-inline:1.25rem;overflow-wrap:anywhere}" +
  "h1{line-height:1.2}" +
  "a{display:inline-block;padding:.7rem 1.2rem;border-radius:.7rem;background:#0b6b52;color:#fff;" +
  "font-weight:600;text-decoration:none}";

/** In the first of the browser's languages that has this notice. Browsers list them best first. */
function wordsFor(request: Request | undefined, url: URL, heading: string, problem: Problem): Words {
  const asked = (request?.headers.get("Accept-Language") ?? "").toLowerCase().split(",");
  const language = asked
    .map((range) => range.trim().split(/[-;]/)[0] ?? "")
    .find((each) => each === "en" || Object.hasOwn(NOTICE_WORDS, each));
  const words = NOTICE_WORDS[language ?? "en"];
  const notice = words?.byCode[problem.code];
  if (!language || !words || !notice) {
    return { language: "en", heading, text: problem.message, home: "Go to Daftari’s home page" };
  }
  const text = notice[1].replace("{host}", () => `\u2068${url.hostname}\u2069`);
  return { language, heading: notice[0], text, home: words.home };
}

/** For a host that serves no app: a page for people, and a problem for programs. */
export function noticeOrProblem(
  url: URL,
  env: Env,
  englishHeading: string,
  problem: Problem,
  request?: Request,
): Response {
  if (url.pathname.startsWith("/api/")) {
    return problemResponse(problem);
  }
  const { language, heading, text, home } = wordsFor(request, url, englishHeading, problem);
  const nonce = crypto.randomUUID();
  const page = `<!doctype html>
<html lang="${language}" dir="${language === "ar" ? "rtl" : "ltr"}">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${escapeHtml(heading)} · Daftari</title>
<style nonce="${nonce}">${STYLE}</style>
<main>
<h1>${escapeHtml(heading)}</h1>
<p>${escapeHtml(text)}</p>
<p><a href="${escapeHtml(originOf(url, env.ROOT_DOMAIN))}">${home}</a></p>
</main>
</html>`;
  return new Response(page, {
    status: problem.status,
    headers: {
      ...pageHeaders(url),
      "Content-Security-Policy": `default-src 'none'; style-src 'nonce-${nonce}'; base-uri 'none'; frame-ancestors 'none'`,
      "Content-Type": "text/html; charset=utf-8",
      "Cache-Control": "no-store",
    },
  });
}
