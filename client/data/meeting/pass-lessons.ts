/** Lessons over a channel. The receiver asks for each batch, so it is never sent more than it can store. */
import { DataError } from "../data-error.ts";
import type { ask } from "../host/solid.ts";
import type { Peer } from "../nearby/repository.ts";
import { batchesOf, lengthOf } from "./batches.ts";
import { free } from "./free.ts";
import type { Line } from "./line.ts";
import type { FileSpan, LessonRequest } from "./models.ts";

/** Batches that have been asked for and not yet stored. More than one keeps the channel and the disk both busy. */
const WINDOW = 4;
/** A file that was resumed from bad bytes fails its check, and then comes whole. */
const TRIES = 2;

/** How one direction is going. */
export interface LessonProgress {
  isBusy: boolean;
  done: number;
  total: number;
  /** The lessons that have arrived. */
  lessons: number;
  lacking: string[];
  problem?: string;
}

export interface Passing {
  line: Line;
  peer: Peer;
  call: typeof ask;
  report(progress: Partial<LessonProgress>): void;
}

function post(line: Line, request: LessonRequest): Promise<void> {
  return line.send(new TextEncoder().encode(JSON.stringify(request)));
}

async function fetchSpans({ line, call, report }: Passing, all: FileSpan[]): Promise<void> {
  const total = lengthOf(all);
  const storing: Promise<unknown>[] = [];
  let received: Promise<unknown> = Promise.resolve();
  let stored: Promise<unknown> = received;
  let done = 0;
  report({ isBusy: true, done, total });
  try {
    for (const spans of batchesOf(all)) {
      await (storing.length === WINDOW && storing.shift());
      await post(line, { spans, done, total });
      const arrival = received.then(() => line.expect());
      received = arrival.then(() => undefined);
      stored = stored.then(async () => {
        const bytes = await arrival;
        if (bytes.length !== lengthOf(spans)) {
          throw new DataError("nearby-altered", "The other device sent other bytes than were asked for");
        }
        await call("storeLessonSpans", { spans, bytes });
        done += bytes.length;
        free(bytes.buffer);
        report({ done });
      });
      storing.push(stored);
      // Each failure is met below, in its turn.
      void Promise.allSettled([received, stored]);
    }
  } finally {
    await stored;
  }
}

/** Returns a function that fetches whatever lessons the peer has for this device at the time. */
export function lessonFetcher(passing: Passing): () => Promise<void> {
  const { line, peer, call, report } = passing;
  const tried: string[] = [];
  let problem: string | undefined;
  let lessons = 0;
  return async () => {
    for (;;) {
      const skip = tried.filter((name) => tried.filter((other) => other === name).length >= TRIES);
      const holds = await call("lessonHoldings", undefined);
      await post(line, { holds, skip, lessons, problem });
      const { offered, lacking, spans, ...plan } = await call("planLessons", {
        peer,
        offers: await line.expect(),
      });
      if (offered.every((name) => skip.includes(name))) {
        report({ isBusy: false, lacking });
        return;
      }
      tried.push(...offered);
      try {
        await fetchSpans(passing, spans);
      } finally {
        // After a cut too: the lessons that came whole before it can be played.
        const outcome = await call("finishLessons", plan);
        lessons += outcome.lessons;
        problem = outcome.problem ?? (skip.length > 0 ? problem : undefined);
        report({ lessons, problem });
      }
    }
  };
}

/** Answers the peer's requests until the line ends. */
export async function serveLessons({ line, peer, call, report }: Passing): Promise<never> {
  for (;;) {
    const { reply, progress } = await call("answerLessonRequest", { peer, request: await line.receive() });
    report(progress);
    await line.send(reply);
  }
}
