import { env } from "cloudflare:workers";
import { beforeAll, expect, it } from "vitest";
import { pathOf } from "../../shared/reports/report.ts";
import { addDays } from "../../shared/text/days.ts";
import { asDescribed } from "../../testing/as-described.ts";
import { expectedSummary, QUERIES, reportedSchool, SPAN, summaryOf } from "../../testing/reported-school.ts";
import { Caller, createSchool, PASSWORD } from "../../testing/school.ts";
import worker from "../index.ts";

const fetch = asDescribed((url, init) => worker.fetch(new Request(url, init), env));
const BY_CLASS = { report: "attendance", ...SPAN, by: ["class"] };
const DAYS = `from=${SPAN.from}&to=${SPAN.to}`;

let head: Caller;
let teacher: Caller;
beforeAll(async () => {
  head = await createSchool(fetch, `http://${env.ROOT_DOMAIN}`);
  for (const [collection, records] of Object.entries(reportedSchool(head.origin))) {
    await head.put(collection, records);
  }
  await head.put("people", [{ id: "t", username: "t" }]);
  await head.json("PUT", "/api/people/t/password", { password: PASSWORD });
  teacher = await head.signIn("t");
});

it("answers every report on D1 as an independent count does", async () => {
  const register = { report: "register", from: "2025-10-01", to: "2025-10-31", by: ["pupil"], classId: "c2" };
  const longest = { report: "lessons", from: addDays(SPAN.to, -1_099), to: SPAN.to, by: ["class", "term"] };
  for (const query of [...QUERIES, longest, register]) {
    const report = await head.json("GET", pathOf(query));
    expect(report.rows.length).toBeGreaterThan(0);
    expect(summaryOf(report), pathOf(query)).toEqual(expectedSummary(query));
  }
});

it("counts only what the caller may read", async () => {
  expect(summaryOf(await teacher.json("GET", pathOf(BY_CLASS)))).toEqual(
    expectedSummary({ ...BY_CLASS, classId: "c2" }),
  );
  for (const report of ["attendance", "at-risk", "lessons"]) {
    expect((await teacher.json("GET", `/api/reports/${report}?${DAYS}&classId=c10`)).rows).toEqual([]);
    expect((await teacher.json("GET", `/api/reports/${report}?${DAYS}&personId=p9`)).rows).toEqual([]);
  }
  expect((await new Caller(fetch, head.origin).call("GET", pathOf(BY_CLASS))).status).toBe(401);
});

it.each([
  ["attendance?to=2025-01-01", "from: must be a day"],
  ["attendance?from=2025-02-01&to=2025-01-01", "to: must not be before from"],
  ["attendance?from=2020-01-01&to=2025-01-01", "to: this report covers at most 1100 days"],
  [`attendance?${DAYS}&by=lesson`, "by: must be one or two of"],
  [`attendance?${DAYS}&by=day,day`, "by: must be one or two of"],
  [`attendance?${DAYS}&by=day,class,pupil`, "by: must be one or two of"],
  [`attendance?${DAYS}&class=c2`, "class: is not a parameter"],
  [`attendance?${DAYS}&classId=c2&classId=c10`, "classId: must be given once"],
  [`lessons?${DAYS}&gender=girl`, "gender: must be one of"],
  [`lessons?${DAYS}&format=xml`, "format: must be json or csv"],
  ["register?from=2025-10-01&to=2025-10-31", "classId: is required"],
])("refuses %s", async (path, detail) => {
  const response = await head.call("GET", `/api/reports/${path}`);
  expect([response.status, (await response.json()).detail]).toEqual([400, expect.stringContaining(detail)]);
});

it("keeps a school's text as text in CSV", async () => {
  await head.put("classes", [
    { id: "c2", title: '=SUM(1,"2")' },
    { id: "c10", title: "4-1" },
  ]);
  const response = await head.call("GET", `${pathOf(BY_CLASS)}&format=csv`);
  const { c2, c10 } = expectedSummary(BY_CLASS);
  expect(response.headers.get("Content-Type")).toBe("text/csv; charset=utf-8");
  expect((await response.text()).trim().split("\r\n")).toEqual([
    "class,classId,pupils,present,late,absent,excused,attendance",
    `"'=SUM(1,""2"")",c2,${Object.values(c2)}`,
    `'4-1,c10,${Object.values(c10)}`,
  ]);
});

it("[S3] answers 304 until a mark, a pupil, an enrolment or the calendar changes the figures", async () => {
  const path = pathOf({ ...BY_CLASS, by: ["gender"], classId: "c2" });
  let etag = "";
  const status = async () => {
    const response = await teacher.call("GET", path, { headers: { "If-None-Match": etag } });
    etag = response.headers.get("ETag");
    return response.status;
  };
  expect([await status(), await status()]).toEqual([200, 304]);
  const changes = {
    attendance: ["2025-10-06", "2025-10-07"].map((date) => ({
      classId: "c2",
      date,
      personId: "p4",
      status: "absent",
    })),
    people: [{ id: "p4", gender: "other" }],
    enrollments: [{ id: "e0", endDate: "2025-10-09" }],
    periods: [{ id: "feast", endDate: "2025-10-22" }],
    settings: [{ id: "school", schoolDays: [1] }],
  };
  for (const [collection, records] of Object.entries(changes)) {
    await head.put(collection, records);
    expect([collection, await status(), await status()]).toEqual([collection, 200, 304]);
  }
});

it("lets nobody take over another's saved report", async () => {
  const saved = { id: "r", title: "Mine", choices: "measure=score" };
  await head.put("saved-reports", [{ ...saved, personId: head.id }]);
  const verdicts = await teacher.write("saved-reports", [
    { ...saved, personId: "t" },
    { id: "r", deleted: true },
  ]);
  expect(verdicts.map(({ status }) => status)).toEqual(["refused", "refused"]);
  expect(await teacher.list("saved-reports")).toEqual([]);
});
