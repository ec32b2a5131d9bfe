/** A stand-in for Cloudflare's API on loopback, after its documentation: envelopes, errors, pages and the rate limit. */
import { once } from "node:events";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { buffer } from "node:stream/consumers";
import { Router } from "itty-router";
import { ACCOUNT_ID, Account, Refusal, refuse, TOKEN } from "./account.ts";
import { storageRoutes } from "./storage-routes.ts";
import { workerRoutes } from "./worker-routes.ts";
import { zoneRoutes } from "./zone-routes.ts";

export interface FakeCloudflare {
  account: Account;
  /** The variables that point `daftari deploy` here. */
  env: Record<"CLOUDFLARE_API_BASE_URL" | "CLOUDFLARE_API_TOKEN" | "CLOUDFLARE_ACCOUNT_ID", string>;
  /** Each as "METHOD path". */
  calls: string[];
  /** The token lacks the permission for calls that match. */
  forbidden?: RegExp;
  /** This call uses up the allowance, and every call then gets 429 until the window ends. */
  rateLimit?: { atCall: number; seconds: number };
  /** Stands between the caller and the API, to lose a call or its answer. */
  intercept?(call: string, answer: () => Promise<Response>): Promise<Response>;
  stop(): void;
}

export async function startFakeCloudflare(): Promise<FakeCloudflare> {
  const account = new Account();
  const router = Router({
    routes: [zoneRoutes, storageRoutes, workerRoutes].flatMap((routesOf) => routesOf(account).routes),
  }).all("*", () =>
    refuse(404, 7003, "Could not route to that path, perhaps your object identifier is invalid?"),
  );
  let blockedUntil = 0;

  function secondsToWait(): number {
    const now = Date.now();
    if (fake.calls.length === fake.rateLimit?.atCall) {
      blockedUntil = now + fake.rateLimit.seconds * 1_000;
    }
    // A timer may fire a little early.
    return Math.max(0, Math.ceil((blockedUntil - now - 20) / 1_000));
  }

  async function answer(call: string, request: Request): Promise<Response> {
    const wait = secondsToWait();
    if (wait) {
      const refusal = new Refusal(429, 971, "Please wait and consider throttling your request speed");
      return refusal.toResponse({ "Retry-After": String(wait) });
    }
    // Files are sent with their session's token.
    if (!call.endsWith("/assets/upload") && request.headers.get("Authorization") !== `Bearer ${TOKEN}`) {
      return new Refusal(403, 9109, "Invalid access token").toResponse();
    }
    if (fake.forbidden?.test(call)) {
      return new Refusal(403, 10000, "Authentication error").toResponse();
    }
    return router
      .fetch(request)
      .catch((error) =>
        (error instanceof Refusal ? error : new Refusal(400, 6007, String(error))).toResponse(),
      );
  }

  const server = createServer(async (incoming, outgoing) => {
    const { method, headers } = incoming;
    const url = new URL(incoming.url ?? "", "http://127.0.0.1");
    const body = await buffer(incoming);
    const request = new Request(url, {
      method,
      headers: headers as HeadersInit,
      body: body.length > 0 ? body : null,
    });
    const call = `${method} ${url.pathname.replace(/^\/client\/v4(\/\w+\/[\da-f]{32})?/, "")}`;
    fake.calls.push(call);
    const proceed = (): Promise<Response> => answer(call, request);
    const response = await (fake.intercept?.(call, proceed) ?? proceed());
    outgoing.writeHead(response.status, Object.fromEntries(response.headers)).end(await response.text());
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  const fake: FakeCloudflare = {
    account,
    env: {
      CLOUDFLARE_API_BASE_URL: `http://127.0.0.1:${(server.address() as AddressInfo).port}/client/v4`,
      CLOUDFLARE_API_TOKEN: TOKEN,
      CLOUDFLARE_ACCOUNT_ID: ACCOUNT_ID,
    },
    calls: [],
    stop: () => server.close().closeAllConnections(),
  };
  return fake;
}
