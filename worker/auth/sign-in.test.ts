import { env } from "cloudflare:workers";
import { beforeAll, expect, it } from "vitest";
import { asDescribed } from "../../testing/as-described.ts";
import { Caller, createSchool, PASSWORD } from "../../testing/school.ts";
import { addressOf } from "../http/address.ts";
import worker from "../index.ts";

const fetch = asDescribed((url, init) => worker.fetch(new Request(url, init), env));
const ROOT = `http://${env.ROOT_DOMAIN}`;
const statusOf = async (caller) => (await caller.call("GET", "/api/people")).status;

let head: Caller;
const guess = (username, password, address = "192.0.2.1") =>
  new Caller(fetch, head.origin).call("POST", "/api/sign-in", {
    body: { username, password },
    headers: { "CF-Connecting-IP": address },
  });

beforeAll(async () => {
  head = await createSchool(fetch, ROOT);
});

it("lets ten guesses through, even side by side, until an admin sets a new password", async () => {
  await head.addUser("juma", "student");
  const answers = await Promise.all(
    Array.from({ length: 25 }, (_, index) => guess(index % 2 ? "JUMA" : "juma", `wrong ${index}`)),
  );
  expect(answers.map(({ status }) => status).sort()).toEqual([
    ...Array(10).fill(401),
    ...Array(15).fill(429),
  ]);
  const locked = await guess("juma", PASSWORD);
  expect(locked.status).toBe(429);
  expect(Number(locked.headers.get("Retry-After"))).toBeGreaterThan(0);
  expect((await guess("juma", PASSWORD, "192.0.2.2")).status).toBe(200);
  await head.json("PUT", "/api/people/juma/password", { password: "a new password" });
  expect((await guess("juma", "a new password")).status).toBe(200);
});

it("counts a whole IPv6 /64 as one address", () => {
  const of = (address) => addressOf(new Request(ROOT, { headers: { "CF-Connecting-IP": address } }));
  expect(of("2001:db8::1")).toBe(of("2001:db8:0:0:1:2:3:4"));
  expect(of("2001:db8::1")).not.toBe(of("2001:db8:0:1::1"));
});

it("answers a wrong username like a wrong password", async () => {
  const known = await (await guess("head", "wrong")).json();
  expect(await (await guess("nobody", "wrong")).json()).toEqual({ ...known, requestId: expect.any(String) });
});

it("[T2] revokes other tokens on a password change, and one's own on signing out", async () => {
  await head.addUser("neema", "teacher");
  const [here, there] = [await head.signIn("neema"), await head.signIn("neema")];
  const change = async (body) => (await here.call("PUT", "/api/people/neema/password", { body })).status;
  expect(await statusOf(there)).toBe(200);
  expect(await change({ password: "short", currentPassword: PASSWORD })).toBe(400);
  expect(await change({ password: "a new password" })).toBe(403);
  expect(await change({ password: "a new password", currentPassword: PASSWORD })).toBe(204);
  expect([await statusOf(here), await statusOf(there)]).toEqual([200, 401]);
  expect((await guess("neema", PASSWORD)).status).toBe(401);
  await here.json("POST", "/api/sign-out");
  expect(await statusOf(here)).toBe(401);
});

it("[T2] shuts a deleted person out, and keeps their password from whoever takes the username", async () => {
  await head.addUser("baraka", "teacher");
  const baraka = await head.signIn("baraka");
  expect(await statusOf(baraka)).toBe(200);
  await head.put("people", [
    { id: "baraka", deleted: true },
    { id: "heir", givenName: "B", username: "baraka", role: "admin" },
  ]);
  expect(await statusOf(baraka)).toBe(401);
  expect((await guess("baraka", PASSWORD)).status).toBe(401);
  expect(
    (await head.call("PUT", "/api/people/baraka/password", { body: { password: PASSWORD } })).status,
  ).toBe(404);
});

it("[T2] trades a handover code for one token, and takes it for nothing else", async () => {
  const admin = { username: "head", password: PASSWORD, givenName: "Halima" };
  const { url, signInUrl } = await new Caller(fetch, ROOT).json("POST", "/api/spaces", {
    slug: "new",
    name: "New",
    admin,
  });
  const code = signInUrl.split("=")[1];
  const redeem = async (origin) =>
    (await new Caller(fetch, origin).call("POST", "/api/sign-in/handover", { body: { code } })).status;
  expect(await statusOf(new Caller(fetch, url, { token: code }))).toBe(401);
  expect(await redeem(head.origin)).toBe(401);
  expect((await Promise.all([url, url, url].map(redeem))).sort()).toEqual([200, 401, 401]);
});
