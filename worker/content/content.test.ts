import { env } from "cloudflare:workers";
import { createHash, randomBytes } from "node:crypto";
import { gzipSync } from "fflate";
import { beforeAll, describe, expect, it } from "vitest";
import { nameOf } from "../../shared/content/integrity.ts";
import { CONTENT_LIMITS } from "../../shared/content/limits.ts";
import { writePack } from "../../shared/content/pack.ts";
import { readSitemap } from "../../shared/content/sitemap.ts";
import { DAY } from "../../shared/durations.ts";
import { asDescribed } from "../../testing/as-described.ts";
import { htmlFiles } from "../../testing/lesson-packages.ts";
import { LESSONS, publish, siteOf } from "../../testing/lessons.ts";
import { Caller, createSchool } from "../../testing/school.ts";
import { coordinatorOf, storageIn } from "../directory/slots.ts";
import worker from "../index.ts";
import { sweep } from "./sweep.ts";

const fetch = asDescribed((url, init) => worker.fetch(new Request(url, init), env));
const newSchool = () => createSchool(fetch, `http://${env.ROOT_DOMAIN}`);
const sri = (bytes) => `sha256-${createHash("sha256").update(bytes).digest("base64")}`;
const packOf = (...texts) =>
  writePack(texts.map((text) => ({ integrity: sri(text), bytes: Buffer.from(text) })));
const noiseOf = (size) => Buffer.concat(Array.from({ length: size / 50_000 }, () => randomBytes(50_000)));
const site = (files) => siteOf({ "index.html": "<title>Site</title>", ...files });
const lessonOf = async (id) => (await head.list("lessons", { id }))[0];

/** The same person, on a link that notes each request and may fail. */
function watched(caller, shouldFail = () => false) {
  const sent = [];
  const link = (url, init) => {
    if (shouldFail(sent)) {
      throw new Error("cut");
    }
    sent.push({ path: new URL(url).pathname, method: init.method, bytes: init.body.size });
    return fetch(url, init);
  };
  const bytes = () => sent.reduce((sum, request) => sum + request.bytes, 0);
  return { caller: new Caller(link, caller.origin, caller.account), sent, bytes };
}

let head: Caller;
let pupil: Caller;
let stranger: Caller;
beforeAll(async () => {
  head = await newSchool();
  await head.addUser("amina", "student");
  pupil = await head.signIn("amina");
  stranger = new Caller(fetch, head.origin);
});

describe("uploading", () => {
  it("[C1] gives a version a sitemap that names each file by its hash", async () => {
    const files = { ...htmlFiles(), "100% a#b?.txt": "odd", "empty.txt": "" };
    const { id, url, sitemap } = await publish(head, siteOf(files));
    const entries = readSitemap(await (await pupil.call("GET", sitemap)).text(), url);
    expect(entries).toHaveLength(Object.keys(files).length);
    for (const entry of entries) {
      const content = files[decodeURIComponent(entry.url.slice(url.length))];
      expect(entry).toMatchObject({ integrity: sri(content), size: Buffer.byteLength(content) });
      expect(await (await pupil.call("GET", new URL(entry.url).pathname)).text()).toBe(content);
    }
    expect(await lessonOf(id)).toMatchObject({
      title: "Water",
      language: "en",
      version: { format: "html", sitemap, entry: "index.html", cover: { url: "pictures/front.svg" } },
    });
  });

  it("[C2] sends only what the bucket lacks, small files together and text compressed", async () => {
    const small = Object.fromEntries(Array.from({ length: 120 }, (_, n) => [`${n}.txt`, `file ${n}`]));
    const files = { ...small, "noise.bin": noiseOf(200_000), "long.js": "let a;\n".repeat(100_000) };
    const first = watched(head);
    const { id, base } = await publish(first.caller, site(files), { title: "Renamed" });
    expect(first.sent.filter(({ path }) => path.endsWith("/pack"))).toHaveLength(2);
    expect(first.bytes()).toBeLessThan(230_000);

    const second = watched(head);
    const next = await publish(second.caller, site({ ...files, "0.txt": "changed" }), { id });
    expect(second.sent).toHaveLength(3);
    expect(second.bytes()).toBeLessThan(12_000);
    expect(await (await pupil.call("GET", `${base}0.txt`)).text()).toBe("file 0");
    expect(await (await pupil.call("GET", `${next.base}0.txt`)).text()).toBe("changed");
    expect(await lessonOf(id)).toMatchObject({ title: "Renamed", version: { sitemap: next.sitemap } });
    expect((await publish(head, site(files), { id })).base).toBe(base);
  });

  it("resumes in mid-file, and shows nothing until the version is whole", async () => {
    const noise = noiseOf(900_000);
    const source = site({ "noise.bin": noise });
    const cut = watched(head, (sent) => sent.filter(({ method }) => method === "PUT").length === 2);
    await expect(publish(cut.caller, source, { id: "resumed" })).rejects.toThrow("cut");
    expect(await lessonOf("resumed")).toBeUndefined();
    const again = watched(head);
    const { base } = await publish(again.caller, source, { id: "resumed" });
    expect(cut.bytes() + again.bytes()).toBeLessThan(noise.length + 2_000);
    const body = await (await pupil.call("GET", `${base}noise.bin`)).arrayBuffer();
    expect(sri(Buffer.from(body))).toBe(sri(noise));
  });

  it("[C2] stores nothing under a hash that its bytes do not have", async () => {
    const integrity = sri("honest");
    const forged = writePack([{ integrity, bytes: Buffer.from("forged") }]);
    await expect(head.json("POST", "/api/uploads/pack", forged)).rejects.toThrow("wrong-hash");
    const path = `/api/uploads/${nameOf(integrity)}`;
    const sendParts = async (start, end) => {
      await head.json("PUT", `${path}/0?size=6`, start);
      expect(await head.json("POST", path, { size: 6 })).toEqual({ received: 3, isStored: false });
      await head.json("PUT", `${path}/3?size=6`, end);
      return head.json("POST", path, { size: 6 });
    };
    await expect(sendParts("for", "ged")).rejects.toThrow("wrong-hash");
    expect(await head.json("POST", "/api/uploads/missing", [integrity])).toEqual({ missing: [integrity] });
    expect(await sendParts("hon", "est")).toEqual({ received: 6, isStored: true });
  });

  it("refuses a faulty version or upload, and names the cause", async () => {
    await head.json("POST", "/api/uploads/pack", packOf("here"));
    const file = { path: "a.html", integrity: sri("here") };
    const commit = (changes, id = "faulty") =>
      head.json("POST", `/api/content/${id}`, {
        format: "html",
        entry: "a.html",
        files: [file],
        found: { title: "A" },
        ...changes,
      });
    await expect(commit({ files: [file, { path: "b", integrity: sri("gone") }] })).rejects.toThrow(
      /409.*b has not/,
    );
    await expect(commit({ files: [file, { ...file, path: "../b" }] })).rejects.toThrow(/400.*files.1.path/);
    await expect(commit({ files: [file, file] })).rejects.toThrow("listed twice");
    await expect(commit({ entry: "b.html" })).rejects.toThrow("entry: must be one of the files");
    await expect(commit({}, "x".repeat(65))).rejects.toThrow(/400.*id:/);
    expect(await lessonOf("faulty")).toBeUndefined();

    await expect(head.json("POST", "/api/uploads/pack", packOf("abc").slice(0, -1))).rejects.toThrow(
      "middle of a file",
    );
    await expect(head.json("PUT", `/api/uploads/${nameOf(sri(""))}/0?size=2`, "abc")).rejects.toThrow(
      "must have from",
    );
    const body = gzipSync(new Uint8Array(CONTENT_LIMITS.requestBytes + 1));
    const bomb = await head.call("POST", "/api/uploads/pack", {
      body,
      headers: { "Content-Encoding": "gzip" },
    });
    expect(bomb.status).toBe(413);
  });

  it("is for staff only", async () => {
    const file = `uploads/${nameOf(sri("x"))}`;
    const routes = ["uploads/missing", "uploads/pack", "uploads/collect", "content/a", file].map((path) => [
      "POST",
      path,
    ]);
    for (const [method, path] of [...routes, ["PUT", `${file}/0?size=1`]]) {
      const statuses = [stranger, pupil].map(
        async (who) => (await who.call(method, `/api/${path}`, { body: "x" })).status,
      );
      expect(await Promise.all(statuses), path).toEqual([401, 403]);
    }
  });
});

describe("serving", () => {
  it("[T1] keeps a lesson to its space until it is public, and after it is deleted", async () => {
    const { id, base, sitemap } = await publish(head, LESSONS.html());
    const seenBy = async (caller, path) => {
      const { status, headers } = await caller.call("GET", path);
      return [
        status,
        headers.get("Access-Control-Allow-Origin"),
        headers.get("Cache-Control")?.split(",")[0],
      ];
    };
    expect(await seenBy(pupil, sitemap)).toEqual([200, null, "private"]);
    expect(await seenBy(stranger, sitemap)).toEqual([401, null, undefined]);
    await head.put("lessons", [{ id, isPublic: true }]);
    expect(await seenBy(stranger, `${base}main.js?v=9`)).toEqual([200, "*", "public"]);
    expect(await seenBy(stranger, `${base}nothing.js`)).toEqual([404, "*", undefined]);
    expect((await stranger.call("OPTIONS", sitemap)).headers.get("Access-Control-Allow-Headers")).toBe("*");
    expect((await (await newSchool()).call("GET", sitemap)).status).toBe(404);
    await head.put("lessons", [{ id, deleted: true }]);
    expect((await stranger.call("GET", sitemap)).status).toBe(401);
  });

  it("[C4] answers ranges, HEAD and validators, and sandboxes every file", async () => {
    const digits = "0123456789".repeat(100);
    const { base } = await publish(head, site({ "a.svg": digits }));
    const get = (headers, method = "GET") =>
      pupil.call(method, `${base}a.svg`, { headers: { "Accept-Encoding": "gzip", ...headers } });
    const ranged = async (Range, more) => {
      const response = await get({ Range, ...more });
      return [response.status, response.headers.get("Content-Range"), await response.text()];
    };
    expect(await ranged("bytes=2-4")).toEqual([206, "bytes 2-4/1000", "234"]);
    expect(await ranged("bytes=998-5000")).toEqual([206, "bytes 998-999/1000", "89"]);
    expect(await ranged("bytes=-3")).toEqual([206, "bytes 997-999/1000", "789"]);
    expect((await ranged("bytes=1000-")).slice(0, 2)).toEqual([416, "bytes */1000"]);
    expect(await ranged("bytes=0-1,4-5")).toEqual([200, null, digits]);
    expect((await ranged("bytes=5-", { "If-Range": '"other"' }))[0]).toBe(200);
    expect((await get({ Range: "bytes=5-" })).headers.get("Content-Encoding")).toBeNull();

    const { headers } = await get({});
    expect(headers.get("Content-Encoding")).toBe("gzip");
    expect(headers.get("Cache-Control")).toContain("immutable");
    expect(headers.get("Content-Security-Policy")).toMatch(/^sandbox; default-src 'none'/);
    expect((await get({ "If-None-Match": headers.get("ETag") })).status).toBe(304);
    const bare = await get({ "Accept-Encoding": "gzip;q=0" }, "HEAD");
    expect([bare.headers.get("Content-Length"), await bare.text()]).toEqual(["1000", ""]);
  });
});

it("collects abandoned uploads and long-deleted lessons, and nothing that a lesson uses", async () => {
  const admin = await newSchool();
  const slug = new URL(admin.origin).hostname.split(".")[0];
  const slot = await env.DIRECTORY.prepare("select slot from spaces where slug = ?").bind(slug).first("slot");
  const space = { bucket: storageIn(env, slot).bucket, coordinator: coordinatorOf(env, slot) };
  const old = await publish(admin, site({ "a.txt": "old" }));
  await publish(admin, site({ "a.txt": "shared" }), { id: old.id });
  const doomed = await publish(admin, site({ "a.txt": "shared", "b.txt": "own" }));
  const linked = await publish(admin, site({ "a.txt": "linked" }));
  const version = { format: "html", sitemap: linked.sitemap, entry: "index.html", size: 1 };
  await admin.put("lessons", [
    { id: "link", title: "Link", version },
    { id: doomed.id, deleted: true },
    { id: linked.id, deleted: true },
  ]);
  await admin.json("POST", "/api/uploads/pack", packOf("abandoned"));
  await admin.json("PUT", `/api/uploads/${nameOf(sri("halves"))}/0?size=6`, "hal");

  expect(await admin.json("POST", "/api/uploads/collect")).toEqual({
    objects: 0,
    bytes: 0,
    isComplete: true,
  });
  expect(await sweep(space, Date.now() + 31 * DAY)).toMatchObject({ objects: 2, bytes: 12 });
  expect((await admin.call("GET", `${doomed.base}b.txt`)).status).toBe(200);
  expect(await sweep(space, Date.now() + 91 * DAY)).toMatchObject({ objects: 1, bytes: 3 });
  expect((await admin.call("GET", doomed.sitemap)).status).toBe(404);
  const hashes = ["old", "shared", "linked", "own", "abandoned"].map(sri);
  expect(await admin.json("POST", "/api/uploads/missing", hashes)).toEqual({ missing: hashes.slice(3) });
  expect((await space.bucket.list()).objects).toHaveLength(4);
  expect(await (await admin.call("GET", `${old.base}a.txt`)).text()).toBe("old");
});
