import { env } from "cloudflare:workers";
import { beforeAll, expect, it } from "vitest";
import { readFeed } from "../../shared/opds/read-feed.ts";
import { asDescribed } from "../../testing/as-described.ts";
import { Caller, createSchool } from "../../testing/school.ts";
import worker from "../index.ts";

const fetch = asDescribed((url, init) => worker.fetch(new Request(url, init), env));
const version = { format: "pdf", sitemap: "/api/content/a/1/sitemap.xml", entry: "a.pdf", size: 3 };

let head: Caller;
let pupil: Caller;
let stranger: Caller;

async function titlesFor(caller, path = "/opds") {
  const response = await caller.call("GET", path);
  const feed = readFeed(await response.text(), caller.origin + path);
  const titles = feed.sections.flatMap((section) => section.publications.map(({ title }) => title));
  return feed.next ? [...titles, ...(await titlesFor(caller, feed.next.replace(caller.origin, "")))] : titles;
}

beforeAll(async () => {
  head = await createSchool(fetch, `http://${env.ROOT_DOMAIN}`);
  await head.addUser("juma", "student");
  pupil = await head.signIn("juma");
  stranger = new Caller(fetch, head.origin);
  await head.put("lessons", [
    ...Array.from({ length: 60 }, (_, n) => ({ id: `p${n}`, title: `Private ${n}`, version })),
    { id: "open", title: "Géométrie <b>", isPublic: true, version },
    { id: "gone", title: "Gone", isPublic: true, version, deleted: true },
  ]);
});

it("lists public lessons to anybody, and all of them, page by page, for a token", async () => {
  expect(await titlesFor(stranger)).toEqual(["Géométrie <b>"]);
  expect(await titlesFor(stranger, "/opds?query=private")).toEqual([]);
  const all = await titlesFor(pupil);
  expect([all.length, new Set(all).size]).toEqual([61, 61]);
  expect(await titlesFor(pupil, "/opds?query=GEOM'%25")).toEqual(["Géométrie <b>"]);
  expect((await stranger.call("GET", "/opds", { headers: { Authorization: "Bearer no" } })).status).toBe(401);
  expect((await stranger.call("GET", "/opds?cursor=x")).status).toBe(400);
});

it("has CORS, and an ETag that changes with what the caller can see", async () => {
  const { headers } = await stranger.call("GET", "/opds");
  expect(headers.get("Content-Type")).toBe("application/opds+json");
  expect(headers.get("Access-Control-Allow-Origin")).toBe("*");
  expect((await stranger.call("OPTIONS", "/opds")).headers.get("Access-Control-Allow-Headers")).toMatch(
    /Auth/,
  );
  const again = async () =>
    (await stranger.call("GET", "/opds", { headers: { "If-None-Match": `W/${headers.get("ETag")}` } }))
      .status;
  await head.put("lessons", [{ id: "p1", title: "Renamed" }]);
  expect(await again()).toBe(304);
  await head.put("lessons", [{ id: "p1", isPublic: true }]);
  expect(await again()).toBe(200);
});

it("admits only staff to /api/remote", async () => {
  // With no `url`, so that nothing can be fetched.
  const statuses = [stranger, pupil, head].map(
    async (each) => (await each.call("GET", "/api/remote")).status,
  );
  expect(await Promise.all(statuses)).toEqual([401, 403, 400]);
});

it("keeps folders and catalogues to staff, and bookmarks and follows to their owner", async () => {
  const verdict = async (collection, record) => (await pupil.write(collection, [record]))[0].status;
  const catalogue = { id: "c", title: "Books", url: "https://books.example/" };
  await head.put("catalogues", [catalogue]);
  expect(await pupil.list("catalogues")).toEqual([]);
  expect(await verdict("catalogues", { ...catalogue, id: "d" })).toBe("refused");
  expect(await verdict("folders", { id: "f", title: "Mine" })).toBe("refused");
  expect(await verdict("lessons", { id: "open", deleted: true })).toBe("refused");
  for (const [collection, record] of [
    ["bookmarks", { lessonId: "open" }],
    ["follows", { subject: "maths" }],
  ]) {
    expect(await verdict(collection, { ...record, personId: head.id })).toBe("refused");
    expect(await verdict(collection, { ...record, personId: "juma" })).toBe("applied");
    expect(await pupil.list(collection)).toHaveLength(1);
    expect(await head.list(collection)).toEqual([]);
  }
});
