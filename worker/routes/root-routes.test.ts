import { env } from "cloudflare:workers";
import { beforeAll, expect, it } from "vitest";
import { asDescribed } from "../../testing/as-described.ts";
import { Caller, createSchool, PASSWORD } from "../../testing/school.ts";
import worker from "../index.ts";

const ROOT = `http://${env.ROOT_DOMAIN}`;
const OPERATOR_SECRET = "a-secret-of-thirty-two-characters-or-more";
const headers = { Authorization: `Bearer ${OPERATOR_SECRET}` };
const fetchWith = (variables) =>
  asDescribed((url, init) => worker.fetch(new Request(url, init), { ...env, ...variables }));
const rootWith = (variables) => new Caller(fetchWith(variables), ROOT);
const root = rootWith({ OPERATOR_SECRET });
const space = (slug, more) => ({
  slug,
  name: "A school",
  admin: { username: "head", password: PASSWORD, givenName: "H" },
  ...more,
});
const outcome = async (answer) => `${(await answer).status} ${(await (await answer).json()).code}`;
const search = async (text) =>
  (await root.json("GET", `/api/spaces?search=${encodeURIComponent(text)}`)).items;

let head: Caller;
let slug: string;
beforeAll(async () => {
  head = await createSchool(fetchWith({}), ROOT);
  ({ slug } = await head.json("GET", "/api/space"));
});

it.each([undefined, "closed", "Open", "code"])(
  "is closed when SIGN_UP is %s and there is no code",
  async (SIGN_UP) => {
    expect(await outcome(rootWith({ SIGN_UP }).call("POST", "/api/spaces", { body: space("no") }))).toBe(
      "403 sign-up-closed",
    );
    expect(await rootWith({ SIGN_UP }).json("GET", "/api/sign-up")).toEqual({
      policy: "closed",
      hasRoom: true,
    });
  },
);

it("asks for the code, and counts tries made side by side against their address", async () => {
  const guarded = rootWith({ SIGN_UP: "code", SIGN_UP_CODE: "karibu", SIGN_UPS_PER_HOUR: "2" });
  const from = (address, code) =>
    guarded.call("POST", "/api/spaces", {
      body: space("coded", { code, timeZone: "Africa/Nairobi" }),
      headers: { "CF-Connecting-IP": address },
    });
  const tries = await Promise.all([undefined, "a", "b", "c"].map((code) => outcome(from("192.0.2.1", code))));
  expect(tries.sort()).toEqual([
    "403 wrong-sign-up-code",
    "403 wrong-sign-up-code",
    "429 throttled",
    "429 throttled",
  ]);
  const { url } = await (await from("192.0.2.2", "karibu")).json();
  const admin = await new Caller(head.fetch, url).signIn("head");
  expect(await admin.list("settings")).toMatchObject([{ name: "A school", timeZone: "Africa/Nairobi" }]);
});

it("finds a space only while it chooses to be listed, under its latest name", async () => {
  expect(await search("mwangaza")).toEqual([]);
  await head.put("settings", [{ id: "school", name: "École Lumière", listed: true }]);
  expect(await search("lumiere ECOLE")).toEqual([{ slug, name: "École Lumière", url: head.origin }]);
  expect(await search("%")).toEqual([]);
  expect((await head.json("GET", "/api/space")).name).toBe("École Lumière");
  await head.put("settings", [{ id: "school", listed: false }]);
  expect(await search("ecole")).toEqual([]);
  expect(await outcome(root.call("GET", "/api/spaces"))).toBe("400 invalid");
});

it("guards the operator's routes, which are off without a long secret", async () => {
  const list = (caller, sent) => outcome(caller.call("GET", "/api/operator/spaces", { headers: sent }));
  expect(await list(rootWith({}), headers)).toBe("403 no-operator");
  expect(await list(rootWith({ OPERATOR_SECRET: "short" }), { Authorization: "Bearer short" })).toBe(
    "403 no-operator",
  );
  expect(await list(root, {})).toBe("401 not-operator");
  expect(await list(root, { Authorization: `Bearer ${head.account.token}` })).toBe("401 not-operator");
  const closed = rootWith({ OPERATOR_SECRET, SIGN_UP: "closed" });
  expect(
    (await closed.call("POST", "/api/operator/spaces", { headers, body: space("invited") })).status,
  ).toBe(201);
  const { items } = await (await root.call("GET", "/api/operator/spaces", { headers })).json();
  expect(items).toContainEqual(expect.objectContaining({ slug: "invited", status: "active", listed: false }));
});

it("suspends a space, says so, keeps its address and data, and resumes it", async () => {
  const set = (name, status) =>
    root.call("PUT", `/api/operator/spaces/${name}/status`, { headers, body: { status } });
  expect(await outcome(set("nobody", "suspended"))).toBe("404 unknown-space");
  await set(slug, "suspended");
  expect(await outcome(head.call("POST", "/api/sync", { body: {} }))).toBe("503 suspended");
  expect(await (await head.call("GET", "/")).text()).toContain("<h1>This space is suspended</h1>");
  expect(await outcome(root.call("POST", "/api/spaces", { body: space(slug) }))).toBe("409 slug-taken");
  await set(slug, "active");
  expect(await head.list("people")).toMatchObject([{ username: "head" }]);
});
