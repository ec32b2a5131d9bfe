import { env } from "cloudflare:workers";
import { expect, it } from "vitest";
import { DAY } from "../../shared/durations.ts";
import { createSchool } from "../../testing/school.ts";
import worker from "../index.ts";

const fetch = (url, init) => worker.fetch(new Request(url, init), env);

it("[S7] a change from the future stays beneath the edit that was made on it, however often it comes", async () => {
  const head = await createSchool(fetch, `http://${env.ROOT_DOMAIN}`);
  await head.addUser("deputy", "admin");
  const deputy = await head.signIn("deputy");
  await head.addClass("a", "A", [], []);
  const tomorrow = Date.now() + DAY;
  const push = async (caller, values, time) => {
    const records = [{ id: "a", ...values, lastModified: new Date(time).toISOString() }];
    return (await caller.json("POST", "/api/sync", { push: [{ collection: "classes", records }] }))
      .verdicts[0];
  };

  await push(deputy, { title: "On top" }, tomorrow + 1);
  const first = await push(head, { title: "Beneath" }, tomorrow);
  expect(first.status).toBe("superseded");
  await head.put("classes", [{ id: "a", deleted: true }]);
  expect(await push(head, { title: "Beneath" }, tomorrow)).toEqual(first);
});
