/** The real coordinator and the real data layer, when there is more to do than there is time for. */
import { expect, it } from "vitest";
import { MINUTE, SECOND } from "../shared/durations.ts";
import { Caller } from "../testing/school.ts";
import { ADMISSION } from "../worker/space/admission.ts";
import { mark, newWorld, PENDO_MARK, RED, rowOn, takeExchanges } from "./stories.ts";

async function callerIn({ server }, personId) {
  const fetch = (url, init) => server.space.fetch(new Request(url, init));
  return new Caller(fetch, "http://school.localhost", await server.signIn(personId));
}

/** The space has answered promptly so far, and so lets the most work at once. */
async function headOfPromptSpace(world) {
  const head = await callerIn(world, "head");
  for (let count = 0; count < ADMISSION.mostAtOnce; count++) {
    await head.list("periods");
  }
  return head;
}

/** Makes D1's answer to each write take this long, until the result is called. */
async function slowWrites({ server, timeline }, delay) {
  const { database } = await server.space.term();
  const { batch } = database;
  database.batch = async (statements) => {
    const results = await batch.call(database, statements);
    await timeline.sleep(delay);
    return results;
  };
  return () => delete database.batch;
}

/** Each makes a class of its own. An answer is added to the result as it comes. */
function crowd(caller, size, padding = "") {
  const answers = [];
  for (let index = 0; index < size; index++) {
    const records = [{ id: `new-${index}`, title: "New" }, ...(padding ? [padding] : [])];
    void caller
      .call("POST", "/api/sync", { body: { push: [{ collection: "classes", records }] } })
      .then(({ status, headers }) =>
        answers.push({ index, status, wait: Number(headers.get("Retry-After")) }),
      );
  }
  return answers;
}

const storedClasses = ({ server }) =>
  server.disk.query("select id from classes where title = 'New' order by id").map(({ id }) => id);

it("[S8] what a space cannot queue is refused at once, what waits too long later, and neither is stored", async () => {
  const world = await newWorld();
  const head = await headOfPromptSpace(world);
  const { through } = await head.json("POST", "/api/sync", { pull: [{}] });
  const list = await head.call("GET", "/api/people");
  await slowWrites(world, SECOND);
  const answers = crowd(head, ADMISSION.mostAtOnce + ADMISSION.waiting + 10);
  await world.pass(10);
  expect(answers.map(({ status }) => status)).toEqual(Array(10).fill(503));

  // What memory can answer takes no place in the queue.
  const unchanged = { headers: { "If-None-Match": list.headers.get("ETag") } };
  expect((await head.call("GET", "/api/people", unchanged)).status).toBe(304);
  expect((await head.call("POST", "/api/sync", { body: { pull: [{ since: through }] } })).status).toBe(200);
  expect((await head.call("GET", "/api/classes")).status).toBe(503);

  await world.pass(2 * ADMISSION.longestWait);
  expect(answers).toHaveLength(ADMISSION.mostAtOnce + ADMISSION.waiting + 10);
  const accepted = answers.filter(({ status }) => status === 200).map(({ index }) => `new-${index}`);
  expect(accepted.length).toBeGreaterThan(ADMISSION.mostAtOnce);
  expect(storedClasses(world)).toEqual(accepted.sort());
  const waits = answers.filter(({ status }) => status !== 200).map(({ wait }) => wait);
  expect([Math.min(...waits), Math.max(...waits)]).toEqual([1, ADMISSION.longestRetryAfter / SECOND]);
  expect((await head.call("GET", "/api/classes")).status).toBe(200);
});

it("lets few work at once at first and while work is slow, and more while it is prompt", async () => {
  const { timeline, server } = await newWorld();
  const { admission } = await server.space.term();
  const mostAtOnce = async (count, duration) => {
    const running = [];
    let now = 0;
    for (let index = 0; index < count; index++) {
      void admission.run(async () => {
        running.push(++now);
        await timeline.sleep(duration);
        now--;
      });
    }
    await timeline.pass(MINUTE);
    return Math.max(...running);
  };
  expect(await mostAtOnce(6, 2 * SECOND)).toBe(ADMISSION.fewestAtOnce);
  await mostAtOnce(10, 100);
  expect(await mostAtOnce(40, 100)).toBe(ADMISSION.mostAtOnce);
  await mostAtOnce(2, 2 * SECOND);
  expect(await mostAtOnce(6, 2 * SECOND)).toBe(ADMISSION.fewestAtOnce);
});

it("[S8] large bodies fill the queue sooner", async () => {
  const world = await newWorld();
  const head = await headOfPromptSpace(world);
  await slowWrites(world, 100);
  crowd(head, ADMISSION.mostAtOnce);
  await world.pass(10);
  const answers = crowd(head, 5, "x".repeat(ADMISSION.waitingBulk / 4.5));
  await world.pass();
  expect(answers.map(({ status }) => status)).toEqual([503, 200, 200, 200, 200]);
});

it.each([
  [new Error("D1_ERROR: D1 DB is overloaded. Too many requests queued."), "5"],
  [new Error("D1_ERROR: Network connection lost."), "1"],
])("[S8] D1's own %s tells the caller when to come back", async (error, retryAfter) => {
  const world = await newWorld();
  const head = await headOfPromptSpace(world);
  const { connection } = world.server.disk;
  const { run } = connection;
  connection.run = () => {
    throw error;
  };
  const response = await head.call("GET", "/api/people");
  connection.run = run;
  expect([response.status, response.headers.get("Retry-After")]).toEqual([503, retryAfter]);
});

it("[S8] a device that is told to wait sends nothing until then, even after another tap, and loses nothing", async () => {
  const world = await newWorld();
  const phone = await world.syncedPhone("amina");
  const mend = await slowWrites(world, SECOND);
  crowd(await callerIn(world, "head"), 200);
  await world.pass(3 * SECOND);
  takeExchanges(phone);
  await mark(phone, "pendo", "absent");
  await world.pass(2 * SECOND);
  const [refusal] = takeExchanges(phone);
  const wait = Number(refusal.headers.get("Retry-After")) * SECOND;
  expect([refusal.status, wait > 5 * SECOND]).toEqual([503, true]);
  mend();
  await mark(phone, "pendo", "late");
  await world.pass(2 * MINUTE);
  expect(takeExchanges(phone)[0].at).toBeGreaterThanOrEqual(refusal.at + wait);
  expect(rowOn(world.server, PENDO_MARK).status).toBe("late");
});

it("[S11] a pull waits for a commit that touches its set, and for no other", async () => {
  const world = await newWorld();
  const teachers = { amina: await callerIn(world, "amina"), baraka: await callerIn(world, "baraka") };
  await slowWrites(world, 2 * SECOND);
  void world.server.write({ attendance: [{ ...RED, personId: "pendo", status: "late" }] });
  await world.pass(10);
  const answered = [];
  for (const [name, teacher] of Object.entries(teachers)) {
    void teacher.json("POST", "/api/sync", { pull: [{}] }).then(() => answered.push(name));
  }
  await world.pass(SECOND);
  expect(answered).toEqual(["baraka"]);
  await world.pass();
  expect(answered).toEqual(["baraka", "amina"]);
});

it("pupils who first sync together are recorded in one commit, and a woken coordinator asks D1 little", async () => {
  const world = await newWorld();
  const { server } = world;
  const pupils = await Promise.all(["pendo", "juma", "zuri"].map((id) => callerIn(world, id)));
  await slowWrites(world, SECOND);
  void server.write({ classes: [{ id: "other", title: "Other" }] });
  const syncs = Promise.all(pupils.map((pupil) => pupil.json("POST", "/api/sync", { pull: [{}] })));
  await world.pass();
  const [{ through }] = await syncs;
  const counts = "select count(*) as pupils, count(distinct stored) as commits from last_syncs";
  expect(server.disk.query(counts)).toEqual([{ pupils: 3, commits: 1 }]);

  server.replaceCoordinator();
  await pupils[0].json("POST", "/api/sync", {});
  server.queries = 0;
  await pupils[0].json("POST", "/api/sync", { pull: [{ since: through }] });
  expect(server.queries).toBe(2);
});
