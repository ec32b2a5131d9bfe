import { expect, it } from "vitest";
import { foreign, missing } from "./audit.ts";

const mark = (date, status) => ({
  collection: "attendance",
  values: { classId: "c", personId: "p", date, status },
});
const person = (givenName) => ({ collection: "people", values: { id: "p", givenName } });

it("finds a write that is absent, and one that is held with another value", () => {
  const writes = [mark("2026-01-05", "late"), mark("2026-01-06", "late"), mark("2026-01-07", "late")];
  expect(missing(writes, [writes[0], mark("2026-01-06", "absent")])).toEqual(writes.slice(1));
});

it("[T1] finds another school's records", () => {
  const others = [mark("2026-01-06", "late"), person("Pupil school11x")];
  const held = [mark("2026-01-05", "late"), person("Pupil school1x"), ...others];
  expect(foreign(held, { tag: "school1x", date: "2026-01-05" })).toEqual(others);
});
