import { expect, it } from "vitest";
import { CROWD, Crowd } from "./crowd.ts";
import { problemResponse } from "./problem.ts";

/** A crowd that one school has filled. */
function full() {
  const clock = { now: 0 };
  const crowd = new Crowd(() => clock.now);
  const works = Array.from({ length: CROWD.syncs }, () => Promise.withResolvers());
  const answers = works.map(({ promise }) => crowd.admit("big", () => promise));
  return { clock, crowd, works, answers };
}

it("refuses a sync past the limit before any work, for as long as the oldest has waited", async () => {
  const { clock, crowd } = full();
  clock.now = 4_200;
  let hasBegun = false;
  const refusal = await crowd
    .admit("big", async () => {
      hasBegun = true;
    })
    .catch(problemResponse);
  expect([refusal.status, refusal.headers.get("Retry-After"), hasBegun]).toEqual([503, "5", false]);
});

it("keeps one place for every other school", async () => {
  const { crowd } = full();
  const first = Promise.withResolvers();
  const answer = crowd.admit("small", () => first.promise);
  await expect(crowd.admit("small", async () => "second")).rejects.toMatchObject({ status: 503 });
  first.resolve("first");
  expect(await answer).toBe("first");
});

it("frees the place of a sync that fails", async () => {
  const { crowd, works, answers } = full();
  works[0].reject(new Error("D1 was reset"));
  await expect(answers[0]).rejects.toThrow("D1 was reset");
  expect(await crowd.admit("big", async () => "done")).toBe("done");
});

it("frees the places of syncs that never end", async () => {
  const { clock, crowd } = full();
  clock.now = CROWD.lapsesAfter;
  expect(await crowd.admit("big", async () => "done")).toBe("done");
});
