import { SECOND } from "../../shared/durations.ts";

/** Milliseconds, or 0 unless this is a 429 or a 503 that says when to come back. */
export function retryAfterOf({ status, headers }: Response): number {
  const seconds = headers.get("Retry-After") ?? "";
  return [429, 503].includes(status) && /^\d+$/.test(seconds) ? Number(seconds) * SECOND : 0;
}

/** What the server answered, over many requests. */
export class Answers {
  /** The milliseconds that each success took. */
  readonly times: number[] = [];
  refused = 0;
  unanswered = 0;
  private begun = 0;
  /** The statuses that were neither a success nor a refusal with `Retry-After`. */
  readonly wrong: number[] = [];

  get total(): number {
    return this.times.length + this.refused + this.unanswered + this.wrong.length;
  }

  get pending(): number {
    return this.begun - this.total;
  }

  async note(request: Promise<Response>): Promise<Response> {
    this.begun++;
    const began = performance.now();
    const response = await request.catch((error: unknown) => {
      this.unanswered++;
      throw error;
    });
    if (response.ok || response.status === 304) {
      this.times.push(performance.now() - began);
    } else if (retryAfterOf(response) > 0) {
      this.refused++;
    } else {
      this.wrong.push(response.status);
    }
    return response;
  }

  toString(): string {
    const { times, refused, unanswered, wrong } = this;
    const took = `median ${quantile(times, 0.5)} ms, 99th percentile ${quantile(times, 0.99)} ms`;
    return `${times.length} answered (${took}), ${refused} told to wait, ${unanswered} unanswered, ${wrong.length} wrong ${[...new Set(wrong)]}`;
  }
}

export function quantile(values: number[], fraction: number): number {
  return Math.round(values.toSorted((a, b) => a - b)[Math.floor(fraction * (values.length - 1))] ?? 0);
}
