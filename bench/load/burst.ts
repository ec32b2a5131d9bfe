/** More writes at one space than it can queue, from callers that come back when they are told to. */
import { setTimeout as sleep } from "node:timers/promises";
import { SECOND } from "../../shared/durations.ts";
import type { SyncReply } from "../../shared/sync/protocol.ts";
import { Caller } from "../../testing/school.ts";
import { Answers, retryAfterOf } from "./answers.ts";
import { missing, type Write } from "./audit.ts";
import type { School } from "./schools.ts";

export interface Burst {
  answers: Answers;
  /** A second space's, meanwhile. */
  neighbour: Answers;
  lost: number;
}

export async function playBurst(school: School, other: School, size: number): Promise<Burst> {
  const { admin, members, tag } = school;
  const [answers, neighbour] = [new Answers(), new Answers()];
  const pupils = members.filter(({ account }) => account.access.role === "student");
  const writes: Write[] = [];

  async function handIn(index: number): Promise<void> {
    const { account, classId } = pupils[index % pupils.length] as School["members"][number];
    const attempt = 2 + Math.floor(index / pupils.length);
    const values = {
      assignmentId: classId,
      classId,
      personId: account.personId,
      attempt,
      text: tag,
      photos: [],
    };
    const body = { push: [{ collection: "hand-ins", records: [values] }] };
    const pupil = new Caller(admin.fetch, admin.origin, account);
    writes.push({ collection: "hand-ins", values });
    for (let wait = 1; wait > 0; ) {
      const response = await answers.note(pupil.call("POST", "/api/sync", { body }));
      const [verdict] = ((await response.json()) as SyncReply).verdicts ?? [];
      if (verdict && verdict.status !== "applied") {
        throw new Error(`A hand-in was ${verdict.status}: ${verdict.reason}`);
      }
      wait = retryAfterOf(response);
      await sleep(wait * (1 + Math.random()));
    }
  }

  let isOver = false;
  async function lookNextDoor(): Promise<void> {
    while (!isOver) {
      await (await neighbour.note(other.admin.call("GET", "/api/classes"))).text();
      await sleep(SECOND / 10);
    }
  }
  const crowd = Promise.all(Array.from({ length: size }, (_, index) => handIn(index))).finally(() => {
    isOver = true;
  });
  await Promise.all([crowd, lookNextDoor()]);
  const held = await admin.list("hand-ins", { limit: "1000" });
  const lost = missing(
    writes,
    held.map((values) => ({ collection: "hand-ins", values })),
  );
  return { answers, neighbour, lost: lost.length };
}
