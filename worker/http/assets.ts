import { PIECE_BYTES, parsePiecePath } from "../../shared/api/pieces.ts";
import type { Env } from "../env.ts";
import { pageHeaders } from "./page-headers.ts";
import { noSuchRoute } from "./problem.ts";

/** The build puts a `.br` beside each of these, packed harder than Cloudflare packs on the fly. */
const PACKED_TYPES: Record<string, string> = {
  js: "text/javascript; charset=utf-8",
  css: "text/css; charset=utf-8",
  wasm: "application/wasm",
  html: "text/html; charset=utf-8",
};

/** A player is only ever copied from here. It runs on the lesson origin (C4). */
const INERT = { "Content-Security-Policy": "default-src 'none'; sandbox" };

function acceptsBrotli(request: Request): boolean {
  const accepted = request.cf?.clientAcceptEncoding ?? request.headers.get("Accept-Encoding");
  return /\bbr\b/.test(String(accepted));
}

/** Serves one file of the built client. */
export async function serveFile(
  request: Request,
  env: Env,
  path: string,
  overrides: Record<string, string> = {},
): Promise<Response> {
  const url = new URL(request.url);
  const packedType = acceptsBrotli(request) ? PACKED_TYPES[path.replace(/^.*\./, "")] : undefined;
  const file = await env.ASSETS.fetch(`${url.origin}${path}${packedType ? ".br" : ""}`, {
    method: request.method,
    headers: { "If-None-Match": request.headers.get("If-None-Match") ?? "" },
  });
  if (file.status === 404) {
    noSuchRoute(request);
  }
  const headers = new Headers({
    ...pageHeaders(url),
    "Content-Type": packedType ?? file.headers.get("Content-Type") ?? "application/octet-stream",
    // A file under /assets has its hash in its name.
    "Cache-Control": path.startsWith("/assets/") ? "public, max-age=31536000, immutable" : "no-cache",
    ETag: file.headers.get("ETag") ?? "",
    Vary: "Accept-Encoding",
    ...(path.startsWith("/assets/players/") && INERT),
    ...overrides,
  });
  if (packedType) {
    headers.set("Content-Encoding", "br");
  }
  return new Response(file.body, {
    status: file.status,
    headers,
    encodeBody: packedType ? "manual" : "automatic",
  });
}

/** The platform compresses it on the way out. */
async function servePiece(request: Request, env: Env, path: string, index: number): Promise<Response> {
  const file = await serveFile(new Request(request.url), env, path);
  const headers = new Headers(file.headers);
  headers.delete("ETag");
  const piece = (await file.arrayBuffer()).slice(index * PIECE_BYTES, (index + 1) * PIECE_BYTES);
  return new Response(piece, { headers });
}

/** A path that names a built file gets it. Any other is a screen, which `page` shows. */
export function serveFileOrPage(request: Request, env: Env, page: string): Promise<Response> {
  const { pathname } = new URL(request.url);
  if (request.method !== "GET" && request.method !== "HEAD") {
    noSuchRoute(request);
  }
  const piece = parsePiecePath(pathname);
  if (piece) {
    return servePiece(request, env, piece.path, piece.index);
  }
  const isFile = pathname.startsWith("/assets/") || /^\/[^/]*\.(?!html$)[a-z]+$/.test(pathname);
  return serveFile(request, env, isFile ? pathname : page);
}
