import { expect, it } from "vitest";
import { CROWD, Crowd } from "./crowd.ts";
import { problemResponse } from "./problem.ts";

const by = (token = crypto.randomUUID()) =>
  new Request("http://school.localhost/api/sync", { headers: { Authorization: `Bearer ${token}` } });

/** A crowd that one school has filled. */
function full(token) {
  const clock = { now: 0 };
  const crowd = new Crowd(() => clock.now);
  const works = Array.from({ length: CROWD.syncs }, () => Promise.withResolvers());
  const answers = works.map(({ promise }) => crowd.admit("big", by(token), () => promise));
  return { clock, crowd, works, answers };
}

it("refuses a sync past the limit before any work, for as long as the oldest has waited", async () => {
  const { clock, crowd } = full();
  clock.now = 4_200;
  let hasBegun = false;
  const refusal = await crowd
    .admit("big", by(), async () => {
      hasBegun = true;
    })
    .catch(problemResponse);
  expect([refusal.status, refusal.headers.get("Retry-After"), hasBegun]).toEqual([503, "5", false]);
});

it("keeps a few places for every other school", async () => {
  const { crowd } = full();
  const work = Promise.withResolvers();
  const answers = Array.from({ length: CROWD.ofEachSpace }, () =>
    crowd.admit("small", by(), () => work.promise),
  );
  await expect(crowd.admit("small", by(), async () => "one more")).rejects.toMatchObject({ status: 503 });
  work.resolve("done");
  expect(await Promise.all(answers)).toEqual(answers.map(() => "done"));
});

it("is not filled by one session", async () => {
  const { crowd } = full("the-same");
  expect(await crowd.admit("big", by(), async () => "done")).toBe("done");
});

it("frees the place of a sync that fails", async () => {
  const { crowd, works, answers } = full();
  works[0].reject(new Error("D1 was reset"));
  await expect(answers[0]).rejects.toThrow("D1 was reset");
  expect(await crowd.admit("big", by(), async () => "done")).toBe("done");
});

it("frees the places of syncs that never end", async () => {
  const { clock, crowd } = full();
  clock.now = CROWD.lapsesAfter;
  expect(await crowd.admit("big", by(), async () => "done")).toBe("done");
});
