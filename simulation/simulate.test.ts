import { expect, it } from "vitest";
import { runBatch } from "./batch.ts";
import { simulate } from "./simulate.ts";

const QUICK = Array.from({ length: 12 }, (_, index) => index + 1);
const HAVE_FAILED = [1084, 1110, 1581, 5420, 5963, 6056, 6438, 6753, 7343];

it.each([...QUICK, ...HAVE_FAILED])("[S7] seed %d loses nothing, and every device agrees", async (seed) => {
  const { faults, counts } = await simulate(seed);
  expect(faults).toEqual([]);
  expect(counts.request).toBeGreaterThan(0);
});

it("tells the same story for the same seed", async () => {
  const stories = [[], []];
  for (const story of stories) {
    await simulate(3, (line) => story.push(line));
  }
  expect(stories[0].length).toBeGreaterThan(50);
  expect(stories[1]).toEqual(stories[0]);
});

it("fails when a rule is broken on purpose", async () => {
  const results = await Array.fromAsync(
    runBatch({ from: 1, seeds: 100, sabotage: "S8: a refused change is dropped in silence" }),
  );
  expect(results.at(-1).faults).not.toEqual([]);
  expect((await simulate(results.at(-1).seed)).faults).toEqual([]);
});
