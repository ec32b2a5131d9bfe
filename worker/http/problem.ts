import type { ProblemDetails } from "../../shared/api/replies.ts";
import { describeFault, FAULT_HEADER } from "../log/fault.ts";

const TITLES: Record<number, string> = {
  400: "Bad Request",
  401: "Unauthorized",
  403: "Forbidden",
  404: "Not Found",
  405: "Method Not Allowed",
  409: "Conflict",
  413: "Content Too Large",
  415: "Unsupported Media Type",
  416: "Range Not Satisfiable",
  426: "Upgrade Required",
  429: "Too Many Requests",
  500: "Internal Server Error",
  502: "Bad Gateway",
  503: "Service Unavailable",
  504: "Gateway Timeout",
};

/** D1 names these only in its message. */
const D1_OVERLOADED = /D1 DB is overloaded/;
const D1_RESTARTING = /D1.*(reset|transient issue)|Network connection lost/;

interface Extras {
  field?: string;
  /** Seconds. */
  retryAfter?: number;
  survivor?: number;
  /** What really went wrong, for the log. The caller never sees it. */
  fault?: string;
}

/** An error that the caller is told about, as RFC 9457 describes. */
export class Problem extends Error {
  readonly status: number;
  readonly code: string;
  readonly extras: Extras;

  constructor(status: number, code: string, detail: string, extras: Extras = {}) {
    super(detail);
    this.status = status;
    this.code = code;
    this.extras = extras;
  }
}

export function badField(field: string, cause: string): Problem {
  return new Problem(400, "invalid", `${field}: ${cause}`, { field });
}

export function busy(detail: string, retryAfter = 1): Problem {
  return new Problem(503, "busy", detail, { retryAfter });
}

/** An edge that remembers where a space used to be looks again when it meets this. */
export function moved(): Problem {
  return new Problem(503, "moved", "The space has just been restored or deleted. Try again.", {
    retryAfter: 1,
  });
}

export function noSuchRoute(request: Request): never {
  const { pathname } = new URL(request.url);
  throw new Problem(404, "no-route", `There is no route ${request.method} ${pathname.slice(0, 200)}`);
}

function asProblem(error: unknown): Problem {
  if (error instanceof Problem) {
    return error;
  }
  const fault = describeFault(error);
  if (error instanceof Error) {
    // Drizzle's own message quotes the parameters, which are users' text, so its cause is read.
    const { message } = error.cause instanceof Error ? error.cause : error;
    // Cloudflare marks the errors of a Durable Object that is restarting or overloaded.
    if ("overloaded" in error || D1_OVERLOADED.test(message)) {
      const detail = "The space is overloaded. Try again in a few seconds.";
      return new Problem(503, "busy", detail, { retryAfter: 5, fault });
    }
    if ("retryable" in error || D1_RESTARTING.test(message)) {
      return new Problem(503, "busy", "The space is busy or restarting. Try again.", {
        retryAfter: 1,
        fault,
      });
    }
  }
  return new Problem(500, "internal", "Something went wrong on the server. Try again later.", { fault });
}

export function problemResponse(error: unknown): Response {
  const { status, code, message, extras } = asProblem(error);
  const { retryAfter, fault, ...members } = extras;
  const body: ProblemDetails = {
    title: TITLES[status] ?? "Error",
    status,
    detail: message,
    code,
    ...members,
  };
  const headers = new Headers({
    "Content-Type": "application/problem+json",
    "X-Content-Type-Options": "nosniff",
  });
  if (retryAfter !== undefined) {
    headers.set("Retry-After", String(retryAfter));
  }
  if (fault) {
    headers.set(FAULT_HEADER, fault);
  }
  if (status === 401) {
    headers.set("WWW-Authenticate", "Bearer");
  }
  return new Response(JSON.stringify(body), { status, headers });
}

/** A thrown `Problem` loses its fields when it crosses RPC, so it crosses as a value. */
export type Outcome<T> = { value: T } | { problem: Pick<Problem, "status" | "code" | "message" | "extras"> };

export async function outcomeOf<T>(work: Promise<T>): Promise<Outcome<T>> {
  try {
    return { value: await work };
  } catch (error) {
    const { status, code, message, extras } = asProblem(error);
    return { problem: { status, code, message, extras } };
  }
}

export function unwrap<T>(outcome: Outcome<T>): T {
  if ("problem" in outcome) {
    const { status, code, message, extras } = outcome.problem;
    throw new Problem(status, code, message, extras);
  }
  return outcome.value;
}
