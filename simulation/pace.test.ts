import { expect, it } from "vitest";
import { MINUTE, SECOND } from "../shared/durations.ts";
import { mark, newWorld, PENDO_MARK, RED, rowOn, takeExchanges } from "./stories.ts";

const STATUSES = ["present", "absent", "late"];

it("a run of taps shares a few requests, its first goes at once, and its last after a pause", async () => {
  const world = await newWorld();
  const phone = await world.syncedPhone("amina");
  takeExchanges(phone);
  for (let tap = 0; tap < 40; tap++) {
    await mark(phone, "pendo", STATUSES[tap % 3]);
    await world.pass(2 * SECOND);
    expect(rowOn(world.server, PENDO_MARK)).toBeDefined();
  }
  await mark(phone, "pendo", "excused");
  await world.pass(6 * SECOND);
  expect(rowOn(world.server, PENDO_MARK).status).toBe("excused");
  expect(takeExchanges(phone).length).toBeLessThanOrEqual(5);
});

it("a run of pokes is followed at once at first, then once a minute, and at once again after a lull", async () => {
  const world = await newWorld();
  const phone = await world.syncedPhone("amina");
  const write = async (status, wait) => {
    await world.server.write({ attendance: [{ ...RED, personId: "pendo", status }] });
    await world.pass(wait);
    return rowOn(phone, PENDO_MARK).status;
  };
  takeExchanges(phone);
  for (let poke = 0; poke < 100; poke++) {
    const shown = await write(STATUSES[poke % 3], 3 * SECOND);
    expect(poke > 7 || shown === STATUSES[poke % 3]).toBe(true);
  }
  expect(await write("excused", MINUTE + SECOND)).toBe("excused");
  expect(takeExchanges(phone).length).toBeLessThan(20);
  await world.pass(2 * MINUTE);
  expect(await write("late", SECOND)).toBe("late");
});
