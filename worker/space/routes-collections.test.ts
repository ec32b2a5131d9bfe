/** Every role against every collection. `routes.test.ts` has the other routes, and the callers with no session. */
import { env } from "cloudflare:workers";
import { beforeAll, describe, expect, it } from "vitest";
import { COLLECTIONS } from "../../shared/collections/index.ts";
import { groupBy } from "../../shared/group-by.ts";
import { accountOf } from "../../shared/xapi/actors.ts";
import { asDescribed } from "../../testing/as-described.ts";
import { castSchool, MEMBERS, place, type Who } from "../../testing/every-role.ts";
import type { Caller } from "../../testing/school.ts";
import { LESSON, statement, voiding } from "../../testing/xapi.ts";
import worker from "../index.ts";

const fetch = asDescribed((url, init) => worker.fetch(new Request(url, init), env));

const DAY = "2020-01-06";
const STAFF = ["admin", "teacher", "colleague"];
const ABOUT_PUPIL = ["admin", "teacher", "pupil", "guardian"];
const ABOUT_CLASSMATE = ["admin", "teacher", "classmate"];
const ABOUT_B = ["admin", "colleague"];

const mark = (classId, personId, date = DAY) => ({ classId, date, personId, status: "present" });
const actor = (personId) => accountOf(personId, "https://school.example");
const bodyOf = ({ id: _, ...body }) => body;
const did = (personId) => ({
  id: crypto.randomUUID(),
  personId,
  body: bodyOf(statement({ actor: actor(personId) })),
});
const state = (agent, name) => ({
  agent,
  kind: "state",
  activityId: "urn:a",
  registration: "r",
  name,
  content: { type: "" },
});
const term = (id) => ({ id, kind: "term", title: "T", beginDate: DAY, endDate: DAY });
const catalogue = (id) => ({ id, title: "C", url: "https://books.example/" });
const stop = (personId) => ({ personId, lessonId: LESSON.id, position: "1", percent: 1 });
const task = (id, classId, wholeClass = true) => ({
  id,
  classId,
  wholeClass,
  title: "T",
  lessonIds: [],
  setDate: DAY,
  dueDate: DAY,
  outOf: 10,
});
const part = (personId, assignmentId = "sums", classId = "a") => ({ assignmentId, personId, classId });
const handIn = (...where) => ({ ...part(...where), attempt: 1, text: "4", photos: [] });
const grade = (...where) => ({ ...part(...where), points: 10, returned: false });
const report = (id, personId) => ({ id, personId, title: "R", choices: "by=day" });
const SAID = { pupil: did("pupil"), classmate: did("classmate"), "b-0": did("b-0"), byAdmin: did(null) };

/**
 * Every record of the school, and who reads it. The third item is whoever stores it, unless it is there
 * already. The id `head` stands for the admin's. A tablet is expected to do exactly what its pupil does.
 */
const READERS = {
  people: [
    [{ id: "head" }, ["admin"]],
    [{ id: "deputy", givenName: "D", role: "admin" }, ["admin"], "admin"],
    [{ id: "teacher" }, ["admin", "teacher"]],
    [{ id: "colleague" }, ABOUT_B],
    [{ id: "pupil" }, ABOUT_PUPIL],
    [{ id: "classmate" }, ABOUT_CLASSMATE],
    [{ id: "guardian" }, ["admin", "guardian"]],
    [{ id: "b-0" }, ABOUT_B],
  ],
  classes: [
    [{ id: "a" }, [...ABOUT_PUPIL, "classmate"]],
    [{ id: "b" }, ABOUT_B],
  ],
  enrollments: [
    [{ id: "teacher-in-a" }, ["admin", "teacher"]],
    [{ id: "pupil-in-a" }, ABOUT_PUPIL],
    [{ id: "classmate-in-a" }, ABOUT_CLASSMATE],
    [{ id: "colleague-in-b" }, ABOUT_B],
    [{ id: "b-0-in-b" }, ABOUT_B],
  ],
  attendance: [
    [mark("a", "pupil"), ABOUT_PUPIL, "teacher"],
    [mark("a", "classmate"), ABOUT_CLASSMATE, "teacher"],
    [mark("b", "b-0"), ABOUT_B, "colleague"],
  ],
  guardianships: [[{ guardianId: "guardian", personId: "pupil" }, ["admin", "guardian"]]],
  settings: [[{ id: "school" }, MEMBERS]],
  periods: [[term("first"), MEMBERS, "admin"]],
  folders: [[{ id: "maths", title: "Maths" }, MEMBERS, "teacher"]],
  lessons: [[LESSON, MEMBERS]],
  "lesson-places": [[stop("pupil"), ["pupil"], "pupil"]],
  bookmarks: [[{ personId: "pupil", lessonId: LESSON.id }, ["pupil"], "pupil"]],
  follows: [[{ personId: "pupil", subject: "maths" }, ["pupil"], "pupil"]],
  catalogues: [[catalogue("books"), STAFF, "teacher"]],
  statements: [
    [SAID.pupil, ABOUT_PUPIL, "pupil"],
    [SAID.classmate, ABOUT_CLASSMATE, "classmate"],
    [SAID["b-0"], ABOUT_B, "colleague"],
    [{ ...SAID.byAdmin, body: bodyOf(statement()) }, ["admin"], "admin"],
  ],
  "xapi-documents": [[state("pupil", "page"), ["pupil"], "pupil"]],
  "saved-reports": [[report("weekly", "teacher"), ["teacher"], "teacher"]],
  assignments: [
    [task("sums", "a"), [...ABOUT_PUPIL, "classmate"], "teacher"],
    [task("extra", "a", false), ABOUT_CLASSMATE, "teacher"],
    [task("essay", "b"), ABOUT_B, "colleague"],
  ],
  assignees: [[part("classmate", "extra"), ABOUT_CLASSMATE, "teacher"]],
  "hand-ins": [
    [handIn("pupil"), ABOUT_PUPIL, "pupil"],
    [handIn("classmate"), ABOUT_CLASSMATE, "classmate"],
  ],
  grades: [
    [grade("pupil"), ABOUT_PUPIL, "teacher"],
    [grade("classmate"), ABOUT_CLASSMATE, "teacher"],
    [grade("b-0", "essay", "b"), ABOUT_B, "colleague"],
  ],
  "last-syncs": [
    [{ personId: "pupil" }, ["admin", "teacher"]],
    [{ personId: "classmate" }, ["admin", "teacher"]],
  ],
  erasures: [[{ id: "gone" }, MEMBERS, "admin"]],
};

/** What is tried, its collection, its record given a fresh id and the writer's own, and who may. */
const WRITERS = [
  ["add a pupil", "people", (id) => ({ id, givenName: "N", role: "student" }), STAFF],
  ["add a guardian", "people", (id) => ({ id, givenName: "N", role: "guardian" }), ["admin"]],
  ["add a teacher", "people", (id) => ({ id, givenName: "N", role: "teacher" }), ["admin"]],
  ["add an admin", "people", (id) => ({ id, givenName: "N", role: "admin" }), ["admin"]],
  ["rename a pupil", "people", (id) => ({ id: "pupil", familyName: id }), ["admin", "teacher"]],
  ["rename a teacher", "people", (id) => ({ id: "teacher", familyName: id }), ["admin", "teacher"]],
  ["change an admin's username", "people", (id) => ({ id: "deputy", username: id }), ["admin"]],
  ["promote a pupil", "people", () => ({ id: "a-0", role: "guardian" }), ["admin"]],
  ["delete a pupil", "people", () => ({ id: "a-1", deleted: true }), ["admin"]],
  ["add a class", "classes", (id) => ({ id, title: "N" }), ["admin"]],
  ["rename a class", "classes", (id) => ({ id: "a", title: id }), ["admin", "teacher"]],
  [
    "enrol a pupil of the class again",
    "enrollments",
    (id) => place(id, "a", "classmate"),
    ["admin", "teacher"],
  ],
  ["enrol a teacher", "enrollments", (id) => place(id, "a", "deputy", "teacher"), ["admin"]],
  ["remove a pupil", "enrollments", () => ({ id: "a-2-in-a", deleted: true }), ["admin", "teacher"]],
  ["mark a pupil", "attendance", () => mark("a", "pupil", "2020-01-07"), ["admin", "teacher"]],
  ["delete a mark", "attendance", () => ({ ...mark("a", "classmate"), deleted: true }), ["admin", "teacher"]],
  ["link a guardian", "guardianships", () => ({ guardianId: "guardian", personId: "a-3" }), ["admin"]],
  ["change the settings", "settings", (id) => ({ id: "school", name: id }), ["admin"]],
  ["add a term", "periods", term, ["admin"]],
  ["add a folder", "folders", (id) => ({ id, title: "N" }), STAFF],
  ["make a lesson public", "lessons", () => ({ id: LESSON.id, isPublic: true }), STAFF],
  ["save a catalogue", "catalogues", catalogue, STAFF],
  ["keep their own place", "lesson-places", (_, self) => stop(self), MEMBERS],
  ["keep a pupil's place", "lesson-places", () => stop("pupil"), ["pupil"]],
  ["bookmark for a pupil", "bookmarks", () => ({ personId: "pupil", lessonId: LESSON.id }), ["pupil"]],
  ["follow for a pupil", "follows", (subject) => ({ personId: "pupil", subject }), ["pupil"]],
  ["record what they did", "statements", (_, self) => did(self), MEMBERS],
  ["record what a pupil did", "statements", () => did("pupil"), ["admin", "teacher", "pupil"]],
  ["record nobody's statement", "statements", () => ({ ...did("x"), personId: null }), ["admin"]],
  [
    "void a pupil's statement",
    "statements",
    (id, self) => ({ id, personId: "pupil", body: bodyOf(voiding(SAID.pupil.id, { actor: actor(self) })) }),
    ["admin", "teacher", "pupil"],
  ],
  ["store a pupil's state", "xapi-documents", (name) => state("pupil", name), ["admin", "pupil"]],
  ["store everybody's state", "xapi-documents", (name) => state("", name), ["admin"]],
  ["save a report", "saved-reports", report, MEMBERS],
  ["take a teacher's report", "saved-reports", (_, self) => report("weekly", self), ["teacher"]],
  ["set work", "assignments", (id) => task(id, "a"), ["admin", "teacher"]],
  ["move work to another class", "assignments", () => ({ id: "essay", classId: "a" }), []],
  ["choose a pupil", "assignees", () => part("a-3", "extra"), ["admin", "teacher"]],
  ["choose a pupil of another class", "assignees", () => part("b-0", "extra"), []],
  ["hand in a pupil's work", "hand-ins", () => handIn("pupil"), ["admin", "pupil"]],
  ["hand in work that was set for others", "hand-ins", () => handIn("pupil", "extra"), []],
  ["mark a pupil's work", "grades", () => grade("pupil"), ["admin", "teacher"]],
  ["mark work as if it were another class's", "grades", () => grade("b-0", "sums", "b"), []],
  ["claim a sync", "last-syncs", () => ({ personId: "pupil" }), []],
  ["erase a pupil", "erasures", () => ({ id: "a-5" }), ["admin"]],
];

const WAYS = {
  "its route": (caller, collection, records) => caller.write(collection, records),
  sync: async (caller, collection, records) =>
    (await caller.json("POST", "/api/sync", { push: [{ collection, records }] })).verdicts,
};

const isAmong = (who, allowed) => allowed.includes(who === "tablet" ? "pupil" : who);

let as: Record<Who, Caller>;
beforeAll(async () => {
  as = await castSchool(fetch, `http://${env.ROOT_DOMAIN}`);
  READERS.people[0][0].id = as.admin.id;
  for (const [name, rows] of Object.entries(READERS)) {
    for (const [record, , writer] of rows) {
      await as[writer]?.put(name, [record]);
    }
  }
  await Promise.all([as.pupil, as.classmate].map((pupil) => pupil.json("POST", "/api/sync", {})));
});

it("has a table of readers and of writers for every collection", () => {
  const names = COLLECTIONS.map(({ name }) => name).sort();
  expect(Object.keys(READERS).sort()).toEqual(names);
  expect([...new Set(WRITERS.map(([, name]) => name))].sort()).toEqual(names);
});

it.each(MEMBERS)("shows the %s the same records by list, record and sync, and no others", async (who) => {
  const pull = [{}, { classIds: ["a", "b"] }];
  const { rows } = await as[who].json("POST", "/api/sync", { pull, fullIds: true });
  for (const { name, key, filters } of COLLECTIONS) {
    const pathOf = (record) => key.map((field) => encodeURIComponent(record[field])).join("/");
    const pathsOf = (records) => [...new Set(records.map(pathOf))].sort();
    const all = READERS[name].map(([record]) => record);
    const allowed = pathsOf(all.filter((_, index) => isAmong(who, READERS[name][index][1])));
    const beyond = (records) => pathsOf(records).filter((path) => !allowed.includes(path));

    const since = { since: "2000-01-01T00:00:00.000Z" };
    expect(pathsOf(await as[who].list(name)), name).toEqual(allowed);
    expect(pathsOf(await as[who].list(name, since)), `${name} since`).toEqual(allowed);
    for (const path of pathsOf(all)) {
      const { status } = await as[who].call("GET", `/api/${name}/${path}`);
      expect(status, `${name}/${path}`).toBe(allowed.includes(path) ? 200 : 404);
    }
    const pulled = rows.filter(({ collection }) => collection === name).flatMap(({ records }) => records);
    // D4: an admin's device gets only the classes that it asks for, which is less than she may read.
    expect(who === "admin" ? beyond(pulled) : pathsOf(pulled), `${name} by sync`).toEqual(
      who === "admin" ? [] : allowed,
    );
    // A filter that names owners narrows the reach, and must never widen it.
    for (const [filter] of Object.entries(filters).filter(([, { owner }]) => owner)) {
      const query = ["a", "b", "pupil", "classmate", "guardian", "b-0"]
        .map((id) => `${filter}=${id}`)
        .join("&");
      expect(beyond((await as[who].json("GET", `/api/${name}?${query}`)).items), query).toEqual([]);
    }
  }
});

it.each(MEMBERS)("reports to the %s on only the marks that they may read", async (who) => {
  const readable = READERS.attendance
    .filter(([, readers]) => isAmong(who, readers))
    .map(([{ personId }]) => personId);
  const pupilsIn = async (query) =>
    (await as[who].json("GET", `/api/reports/${query}&from=${DAY}&to=${DAY}`)).rows.map(
      ({ groups }) => groups[0].id,
    );
  expect((await pupilsIn("attendance?by=pupil")).sort()).toEqual(readable.sort());
  const registers = [...(await pupilsIn("register?classId=a")), ...(await pupilsIn("register?classId=b"))];
  expect(registers.sort()).toEqual(readable);
});

describe("with more pupils", () => {
  beforeAll(() => as.admin.addClass("a", "A", ["teacher"], ["0", "1", "2", "3", "4", "5"]));

  // The admin goes last, so that the others try changes that have not been made yet.
  it.each(MEMBERS.toReversed())(
    "lets the %s write only what they should, by route and by sync",
    async (who) => {
      const groups = [...groupBy(WRITERS, ([, collection]) => collection)];
      const rows = groups.flatMap(([, ofCollection]) => ofCollection);
      const tries = () =>
        groups.map(([collection, ofCollection]) => ({
          collection,
          records: ofCollection.map(([, , record]) => record(crypto.randomUUID(), as[who].id)),
        }));
      const byRoute = [];
      for (const { collection, records } of tries()) {
        byRoute.push(...(await as[who].write(collection, records)));
      }
      const { verdicts: bySync } = await as[who].json("POST", "/api/sync", { push: tries() });
      const allowed = rows.filter(([, , , writers]) => isAmong(who, writers)).map(([what]) => what);
      for (const verdicts of [byRoute, bySync]) {
        expect(rows.filter((_, index) => verdicts[index].status !== "refused").map(([what]) => what)).toEqual(
          allowed,
        );
      }
    },
  );

  it.each(COLLECTIONS)("gives a verdict on any value in any field of $name", async ({ name, fields }) => {
    const junk = [
      null,
      true,
      -1,
      1e308,
      0.5,
      "",
      "\0",
      "\ud800",
      "'%_\"",
      "x".repeat(3000),
      [],
      [[]],
      {},
      { id: {} },
    ];
    const [, , record, [writer = "admin"]] = WRITERS.find(([, collection]) => collection === name);
    const records = [...Object.keys(fields), "lastModified", "__proto__"].flatMap((field) =>
      junk.map((value) => ({ ...record(crypto.randomUUID(), as[writer].id), [field]: value })),
    );
    expect(await WAYS.sync(as[writer], name, records)).toHaveLength(records.length);
    await as[writer].list(name);
  });
});

describe.each(Object.entries(WAYS))("by %s", (_, write) => {
  it.each(MEMBERS.slice(1).filter((who) => who !== "colleague"))(
    "the %s cannot gain a role, a class or a pupil",
    async (who) => {
      const self = as[who].id;
      const attempts = {
        people: [
          { id: self, role: "admin" },
          { id: self, username: "HEAD" },
          { id: "b-0", creator: self },
          { id: "key:0123456789ab", givenName: "N", role: "student" },
          { id: "deputy", role: "student" },
          { id: "colleague", deleted: true },
        ],
        classes: [
          { id: "a", deleted: true },
          { id: "b", title: "Mine" },
        ],
        enrollments: [
          place("n1", "b", self, "teacher"),
          place("n2", "b", self),
          place("n3", "a", "b-0"),
          place("n4", "a", "deputy"),
          { ...place("n5", "a", "b-0"), deleted: true },
          { id: "pupil-in-a", personId: "b-0" },
          { id: "pupil-in-a", role: "teacher" },
          { id: "b-0-in-b", classId: "a" },
          { id: "teacher-in-a", classId: "b" },
          { id: "colleague-in-b", personId: self },
        ],
        attendance: [mark("a", "b-0"), mark("b", "b-0")],
        guardianships: [
          { guardianId: self, personId: "b-0" },
          { guardianId: "guardian", personId: "classmate" },
        ],
        statements: [
          did("b-0"),
          { ...did(self), body: did("b-0").body },
          { ...did(self), id: SAID["b-0"].id },
          { ...did(self), body: bodyOf(voiding(SAID["b-0"].id, { actor: actor(self) })) },
          { ...did(self), body: bodyOf(voiding(SAID.byAdmin.id, { actor: actor(self) })) },
        ],
      };
      for (const [collection, records] of Object.entries(attempts)) {
        const timed = [undefined, "1990-01-01T00:00:00.000Z", "2999-01-01T00:00:00.000Z"].flatMap(
          (lastModified) => records.map((record) => ({ ...record, lastModified })),
        );
        const verdicts = await write(as[who], collection, timed);
        // An old edit of her own username simply loses to the one that she has.
        const failed = ({ status, lost }) => status === "refused" || lost?.includes("username");
        expect(timed.filter((_, index) => !failed(verdicts[index]))).toEqual([]);
      }
    },
  );
});

it("judges an alias as the id that it stands for", async () => {
  const { rows } = await as.admin.json("POST", "/api/sync", { pull: [{ classIds: ["b"] }] });
  const { alias } = rows.flatMap(({ records }) => records).find(({ id }) => id === "b-0");
  expect(await WAYS.sync(as.teacher, "enrollments", [place("n", "a", alias)])).toMatchObject([
    { code: "not-your-pupil" },
  ]);
  expect(await WAYS.sync(as.teacher, "people", [{ id: alias, givenName: "N" }])).toMatchObject([
    { code: "not-your-pupil" },
  ]);
});

it("lets a teacher undo her own removal of a pupil, but not an admin's", async () => {
  await as.teacher.put("enrollments", [{ id: "a-4-in-a", deleted: true }]);
  await as.teacher.put("enrollments", [
    { id: "a-4-in-a", deleted: false },
    { ...place("spare", "a", "a-4"), deleted: true },
  ]);
  await as.admin.put("enrollments", [{ id: "a-4-in-a", deleted: true }]);
  const verdicts = await as.teacher.write("enrollments", [
    { id: "a-4-in-a", endDate: DAY },
    { id: "a-4-in-a", deleted: false },
    { id: "spare", endDate: DAY },
    { id: "spare", deleted: false },
    place("another", "a", "a-4"),
  ]);
  expect(verdicts.map(({ code }) => code)).toEqual(Array(5).fill("not-your-pupil"));
  expect((await as.teacher.call("GET", "/api/people/a-4")).status).toBe(404);
});

it("keeps the last admin, and takes a demoted teacher's class away at once", async () => {
  const verdicts = await as.admin.write("people", [{ id: "teacher", role: "guardian" }]);
  expect(verdicts).toEqual([{ status: "applied" }]);
  expect(await as.teacher.list("attendance")).toEqual([]);
  const others = (await as.admin.list("people", { role: "admin" })).filter(({ id }) => id !== as.admin.id);
  await as.admin.put(
    "people",
    others.map(({ id }) => ({ id, deleted: true })),
  );
  expect(await as.admin.write("people", [{ id: as.admin.id, role: "teacher" }])).toMatchObject([
    { code: "last-admin" },
  ]);
});
