import type { ProblemDetails } from "../api/replies.ts";
import { MINUTE, SECOND } from "../durations.ts";

/** About two minutes in all. */
const PAUSES = [0.25, 1, 2, 4, 8, 15, 30, 30, 30].map((seconds) => seconds * SECOND);
/** Silence for this long ends a try. An upload cannot be watched, so it is allowed its time at 64 kbit/s. */
const PATIENCE = MINUTE;
const MILLISECONDS_PER_BYTE_SENT = 1 / 8;
const PASSING = ["busy", "moved", "internal", "throttled"];

/** The server's last word, or none if it could not be reached. */
export class CallFailed extends Error {
  readonly problem: ProblemDetails | undefined;

  constructor(message: string, problem?: ProblemDetails) {
    super(message);
    this.problem = problem;
  }
}

interface Init {
  method: string;
  headers: Record<string, string>;
  body: Uint8Array<ArrayBuffer> | string | undefined;
  signal: AbortSignal;
}

export interface Line {
  origin: string;
  token: string;
  fetch(url: string, init: Init): Promise<Response>;
  /** Between the tries of one request. */
  pauses?: readonly number[];
  signal?: AbortSignal;
  onRetry?(cause: string): void;
}

function wait(delay: number, signal: AbortSignal | undefined): Promise<void> {
  return new Promise((resolve) => {
    const end = (): void => {
      clearTimeout(timer);
      signal?.removeEventListener("abort", end);
      resolve();
    };
    const timer = setTimeout(end, delay);
    signal?.addEventListener("abort", end);
  });
}

/** Sends a request again when it is dropped, so it is only for requests that are safe to repeat. */
export class PatientCaller {
  readonly line: Line;

  constructor(line: Line) {
    this.line = line;
  }

  async json<T>(method: string, path: string, body?: unknown): Promise<T> {
    const bytes = await this.bytes(method, path, body);
    return bytes.length > 0 ? JSON.parse(new TextDecoder().decode(bytes)) : (undefined as T);
  }

  /** Bytes are sent as they are, and any other body as JSON. */
  async bytes(method: string, path: string, body?: unknown): Promise<Uint8Array> {
    const { signal, origin, onRetry } = this.line;
    const sent = body instanceof Uint8Array ? (body as Uint8Array<ArrayBuffer>) : JSON.stringify(body);
    for (let attempt = 0; ; attempt++) {
      signal?.throwIfAborted();
      try {
        return await this.attempt(method, path, sent);
      } catch (error) {
        signal?.throwIfAborted();
        const { message } = error as Error;
        const problem = error instanceof CallFailed ? error.problem : undefined;
        const pause = (this.line.pauses ?? PAUSES)[attempt];
        if (pause === undefined || (problem && !PASSING.includes(problem.code))) {
          throw problem ? error : new CallFailed(`Could not reach ${origin}: ${message}`);
        }
        onRetry?.(message);
        await wait(pause, signal);
      }
    }
  }

  /** One try, for tidying up after a failure or a cancellation. */
  async tell(method: string, path: string): Promise<void> {
    const once = new PatientCaller({ ...this.line, pauses: [], signal: AbortSignal.timeout(10 * SECOND) });
    await once.bytes(method, path).catch(() => undefined);
  }

  private async attempt(method: string, path: string, body: Init["body"]): Promise<Uint8Array> {
    const { origin, token, signal } = this.line;
    const controller = new AbortController();
    const abort = (): void => controller.abort();
    let timer = setTimeout(abort, PATIENCE + (body?.length ?? 0) * MILLISECONDS_PER_BYTE_SENT);
    signal?.addEventListener("abort", abort);
    try {
      const headers = { Authorization: `Bearer ${token}` };
      const response = await this.line.fetch(origin + path, {
        method,
        headers,
        body,
        signal: controller.signal,
      });
      const chunks: Uint8Array<ArrayBuffer>[] = [];
      const reader = response.body?.getReader();
      for (let read = await reader?.read(); read && !read.done; read = await reader?.read()) {
        clearTimeout(timer);
        timer = setTimeout(abort, PATIENCE);
        chunks.push(read.value);
      }
      const blob = new Blob(chunks);
      const type = response.headers.get("Content-Type") ?? "";
      if (type === "application/problem+json") {
        const problem: ProblemDetails = JSON.parse(await blob.text());
        throw new CallFailed(problem.detail, problem);
      }
      // A Wi-Fi portal's page is a success too.
      if (!response.ok || type.startsWith("text/html")) {
        throw new Error(`its answer (${response.status}) is not Daftari's`);
      }
      return new Uint8Array(await blob.arrayBuffer());
    } finally {
      clearTimeout(timer);
      signal?.removeEventListener("abort", abort);
    }
  }
}
