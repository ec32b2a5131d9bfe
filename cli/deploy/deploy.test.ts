import { execFile } from "node:child_process";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import { afterAll, describe, expect, it, onTestFinished } from "vitest";
import { runUploaded } from "../../testing/fake-cloudflare/runtime.ts";
import { startFakeCloudflare } from "../../testing/fake-cloudflare/server.ts";
import { addDatabase } from "../../testing/fake-cloudflare/storage-routes.ts";
import { Caller, PASSWORD } from "../../testing/school.ts";
import { scratchFolder } from "../../testing/scratch.ts";
import { UsageError } from "../command.ts";
import { parseDeployOptions } from "../commands/deploy.ts";
import { DEMO_PASSWORD } from "../local/demo.ts";
import { DIST, ROOT } from "../paths.ts";
import { connect } from "./cloudflare.ts";
import { deploy } from "./deploy.ts";
import { chooseSlots, MAX_SLOTS } from "./slots.ts";

const DOMAIN = "schools.example";

// Most tests upload a build of two files, which is much quicker than the real one.
const scratch = scratchFolder("deploy");
afterAll(scratch.remove);
for (const [folder, name] of [
  ["client", "index.html"],
  ["worker", "index.js"],
]) {
  mkdirSync(join(scratch.path, folder));
  writeFileSync(join(scratch.path, folder, name), name);
}

async function newFake() {
  const fake = await startFakeCloudflare();
  onTestFinished(fake.stop);
  return fake;
}

/** Like a run on another machine: it starts with nothing but its flags. */
async function run(fake, flags = "", { env = {}, dist = scratch.path, lines = [] } = {}) {
  const all = { ...fake.env, ...env };
  const say = (line) => lines.push(line);
  const options = parseDeployOptions(`--domain ${DOMAIN} --spare 1 ${flags}`.trim().split(" "), all);
  await deploy({
    ...options,
    dist,
    say,
    api: connect(fake.env.CLOUDFLARE_API_BASE_URL, all.CLOUDFLARE_API_TOKEN, say),
  });
  return lines.join("\n");
}

const workerOf = (fake) => fake.account.workers.get("daftari");
const bindingOf = (fake, wanted) => workerOf(fake).metadata.bindings.find(({ name }) => name === wanted);
const slotsOf = (fake) => workerOf(fake).metadata.bindings.filter(({ name }) => name.startsWith("SLOT_"));
const directoryOf = (fake) => fake.account.databases.find(({ name }) => name === "daftari-directory").sqlite;
const isChange = (call) => !call.startsWith("GET") && !call.endsWith("/query");
const secretIn = (text, name) => [...text.matchAll(new RegExp(`${name}=(\\w+)`, "g"))].at(-1)?.[1];

function claim(fake, ...slots) {
  const insert = "insert into spaces (slug, name, slot, status, created) values (?, '', ?, 'active', 0)";
  for (const slot of slots) {
    directoryOf(fake).prepare(insert).run(`school-${slot}`, slot);
  }
}

/** The account, without the ids and secrets that differ from one to the next. */
function shapeOf(fake) {
  const { databases, buckets, records, routes, alwaysUseHttps } = fake.account;
  const { metadata, ...worker } = workerOf(fake);
  const bindings = metadata.bindings.map(({ name, type, text, database_id, bucket_name }) => {
    const database = databases.find(({ uuid }) => uuid === database_id)?.name;
    return [name, database ?? bucket_name ?? (type === "plain_text" ? text : type)];
  });
  const schema = directoryOf(fake).prepare("select sql from sqlite_master").all();
  const storage = { databases: databases.map(({ name }) => name), buckets, schema };
  return { ...storage, records, routes, alwaysUseHttps, worker, bindings: Object.fromEntries(bindings) };
}

it("the command deploys a service that works, has no demo, and keeps its schools through an upgrade", async () => {
  const fake = await newFake();
  const args = [join(ROOT, "cli", "daftari.mjs"), "deploy", "--domain", DOMAIN, "--spare", "1"];
  const env = { PATH: process.env.PATH, ...fake.env };
  const { stdout } = await promisify(execFile)(process.execPath, args, { env });
  expect(stdout).toMatch(/Slots: 0 in use, 1 spare\.\nDeployed to https:\/\/schools\.example\n$/);
  expect(workerOf(fake).script).not.toContain(DEMO_PASSWORD);
  expect(workerOf(fake)).toMatchObject({
    isOnWorkersDev: false,
    metadata: { observability: { enabled: true, logs: { invocation_logs: false } } },
  });

  let runtime = await runUploaded(fake.account, "daftari", scratch.path);
  onTestFinished(() => runtime.stop());
  const at = (host, token?) =>
    new Caller((...call) => runtime.fetch(...call), `http://${host}`, token && { token });
  const signUp = (slug, code?) => ({
    slug,
    code,
    name: slug,
    admin: { username: "head", password: PASSWORD, givenName: "Halima", familyName: "Diallo" },
  });
  const root = at(DOMAIN);
  const operator = at(DOMAIN, secretIn(stdout, "OPERATOR_SECRET"));
  await expect(root.json("POST", "/api/spaces", signUp("tumaini"))).rejects.toThrow("sign-up-closed");
  await expect(at(`demo.${DOMAIN}`).signIn("admin", DEMO_PASSWORD)).rejects.toThrow("unknown-space");
  await expect(root.json("GET", "/api/operator/spaces")).rejects.toThrow("not-operator");
  await operator.json("POST", "/api/operator/spaces", signUp("tumaini"));
  const admin = await at(`tumaini.${DOMAIN}`).signIn("head");
  await admin.put("classes", [{ id: "four", title: "Grade 4" }]);
  await expect(operator.json("POST", "/api/operator/spaces", signUp("upendo"))).rejects.toThrow(
    "no-free-slot",
  );

  const { shell, files } = JSON.parse(readFileSync(join(DIST, "release.json"), "utf8"));
  const [player] = Object.values(JSON.parse(readFileSync(join(DIST, "players.json"), "utf8")));
  for (const [caller, path, built] of [
    [root, "/", "root.html"],
    [admin, "/", "index.html"],
    [at(`tumaini--lessons.${DOMAIN}`), "/daftari-bridge", "lesson-origin/bridge.html"],
    ...[shell, files[0], player, "/service-worker.js"].map((path) => [admin, path, path]),
  ]) {
    expect(await (await caller.call("GET", path)).text()).toBe(
      readFileSync(join(DIST, "client", built), "utf8"),
    );
  }
  // Cloudflare serves the type that was uploaded, where Miniflare would work one out.
  const untyped = Object.entries(workerOf(fake).manifest).filter(
    ([path, { hash }]) =>
      fake.account.filesByHash.get(hash).type.endsWith("octet-stream") && !/\.(br|pfb)$/.test(path),
  );
  expect(untyped).toEqual([]);

  fake.calls.length = 0;
  const upgrade = await run(fake, "--sign-up code", { dist: DIST });
  expect(upgrade).toContain("Slots: 1 in use, 1 spare.");
  expect(fake.calls).not.toContain("POST /workers/assets/upload");
  await runtime.stop();
  runtime = await runUploaded(fake.account, "daftari", scratch.path);
  expect(await admin.list("classes")).toMatchObject([{ title: "Grade 4" }]);
  await root.json("POST", "/api/spaces", signUp("upendo", secretIn(upgrade, "SIGN_UP_CODE")));
  expect((await operator.json("GET", "/api/operator/spaces")).items).toMatchObject([
    { slot: 1, quota: 10e9 },
    { slot: 2 },
  ]);
});

it("a dry run names every step of the real one, and changes nothing", async () => {
  const fake = await newFake();
  for (const flags of ["", "--spare 3 --rotate operator-secret"]) {
    fake.calls.length = 0;
    const before = fake.account.databases[0]?.history.length ?? 0;
    const dry = await run(fake, `${flags} --dry-run`.trim());
    expect(fake.calls.filter(isChange)).toEqual([]);
    const queries = fake.account.databases[0]?.history.slice(before).flat() ?? [];
    expect(queries.filter(({ sql }) => !sql.startsWith("select"))).toEqual([]);
    expect(dry).not.toContain("SECRET=");
    const real = await run(fake, flags);
    expect(dry.toLowerCase().match(/(?<=^would ).*/gm)).toEqual(
      real.toLowerCase().match(/(?<=^\[.*\] ).*/gm),
    );
  }
});

it("cut after any step, or with any answer lost, it ends the same, and the operator has seen the secret", async () => {
  const whole = await newFake();
  await run(whole);
  const changes = whole.calls.filter((call) => !call.startsWith("GET"));
  expect(changes.length).toBeGreaterThan(12);
  for (let cutAt = 1; cutAt <= changes.length; cutAt++) {
    for (const isRetried of [false, true]) {
      const fake = await newFake();
      const lines = [];
      let count = 0;
      fake.intercept = async (call, answer) => {
        const isDead = !isRetried && count >= cutAt;
        const response = isDead ? undefined : await answer();
        const isLost = isDead || (!call.startsWith("GET") && ++count === cutAt);
        const headers = { "Retry-After": "0", "X-Should-Retry": String(isRetried) };
        return isLost ? new Response("Bad gateway", { status: 502, headers }) : response;
      };
      const first = run(fake, "", { lines });
      // Cloudflare refuses the same Durable Object migration twice, so the Worker's first upload cannot be repeated.
      const finishes = isRetried && !changes[cutAt - 1].startsWith("PUT");
      await (finishes ? first : expect(first).rejects.toThrow("Run this again"));
      fake.intercept = undefined;
      if (!finishes) {
        await run(fake, "", { lines });
      }
      expect(shapeOf(fake)).toEqual(shapeOf(whole));
      expect(secretIn(lines.join("\n"), "OPERATOR_SECRET")).toBe(bindingOf(fake, "OPERATOR_SECRET").text);
    }
  }
});

it("[T1] tops up, and never unbinds a slot or binds it to other storage", async () => {
  const fake = await newFake();
  await run(fake, "--spare 7 --location weur");
  expect([...fake.account.databases, ...fake.account.buckets].map(({ location }) => location)).toEqual(
    Array(15).fill("weur"),
  );
  claim(fake, 1, 2, 7);
  const seven = slotsOf(fake);
  expect(await run(fake, "--spare 0")).toContain("3 in use, 4 spare");
  expect(slotsOf(fake)).toEqual(seven);

  // Somebody deletes the Worker. The storage is found by name, over several pages.
  fake.account.workers.clear();
  await run(fake, "--spare 0");
  expect(slotsOf(fake)).toEqual(seven);

  // A space was moved by hand to a database of another name.
  bindingOf(fake, "SLOT_2_DATABASE").database_id = addDatabase(fake.account, "moved").uuid;
  const moved = structuredClone(slotsOf(fake));
  expect(await run(fake, "--spare 6")).toContain("3 in use, 6 spare");
  expect(slotsOf(fake).slice(0, 14)).toEqual(moved);
  expect(slotsOf(fake)).toHaveLength(18);

  // A slot that is being cleared is not spare.
  directoryOf(fake).exec(
    `insert into slots (slot, generation, state, slug) values (3, 1, 'clearing', 'gone'), (4, 1, null, 'long-gone')`,
  );
  expect(await run(fake, "--spare 6")).toContain("4 in use, 6 spare");

  // Another run adds slots while this one is uploading files.
  fake.intercept = async (call, answer) => {
    if (call.endsWith("assets-upload-session")) {
      fake.intercept = undefined;
      await run(fake, "--spare 8");
    }
    return answer();
  };
  await expect(run(fake)).rejects.toThrow("Somebody else changed the Worker");
  expect(slotsOf(fake)).toHaveLength(24);
});

it("stops adding slots at the limit of bindings, and drops none that is past it", () => {
  const upTo = (count) => Array.from({ length: count }, (_, index) => index + 1);
  const choose = (count) =>
    chooseSlots({ existing: upTo(count), taken: new Set(upTo(count - 1)), wantedSpare: 9 });
  expect(choose(MAX_SLOTS - 2)).toEqual(upTo(MAX_SLOTS));
  expect(choose(MAX_SLOTS + 2)).toEqual(upTo(MAX_SLOTS + 2));
});

it("keeps secrets, settings and what was added by hand, until asked", async () => {
  const fake = await newFake();
  const env = { DAFTARI_OPERATOR_SECRET: "s".repeat(32) };
  await expect(run(fake, "", { env: { DAFTARI_OPERATOR_SECRET: "short" } })).rejects.toThrow("at least 32");
  const first = await run(fake, "--sign-up code --sign-ups-per-hour 3 --quota 2GB", { env });
  expect(first).not.toContain(env.DAFTARI_OPERATOR_SECRET);
  expect(bindingOf(fake, "OPERATOR_SECRET").text).toBe(env.DAFTARI_OPERATOR_SECRET);
  workerOf(fake).metadata.bindings.push({ type: "plain_text", name: "BY_HAND", text: "kept" });
  workerOf(fake).metadata.limits = { cpu_ms: 60_000 };
  const texts = () =>
    Object.fromEntries(workerOf(fake).metadata.bindings.map(({ name, text }) => [name, text]));
  const before = texts();
  expect(before).toMatchObject({
    SIGN_UP: "code",
    SIGN_UPS_PER_HOUR: "3",
    SPACE_QUOTA: "2GB",
    SIGN_UP_CODE: secretIn(first, "SIGN_UP_CODE"),
  });

  await run(fake, "", { env: { DAFTARI_OPERATOR_SECRET: "t".repeat(32) } });
  expect(texts()).toEqual(before);
  expect(workerOf(fake).metadata.limits).toEqual({ cpu_ms: 60_000 });
  const rotated = secretIn(await run(fake, "--rotate operator-secret", { env }), "OPERATOR_SECRET");
  expect(rotated).toMatch(/^[\da-f]{64}$/);
  expect(texts()).toEqual({ ...before, OPERATOR_SECRET: rotated });
});

it("leaves the zone's other sites and mail working, and says what is not ready", async () => {
  const fake = await newFake();
  const records = [
    { name: DOMAIN, type: "MX", content: "mail.example", proxied: false },
    { name: `ftp.${DOMAIN}`, type: "A", content: "192.0.2.1", proxied: false },
    { name: `www.${DOMAIN}`, type: "A", content: "192.0.2.1", proxied: true },
    { name: `donate.${DOMAIN}`, type: "CNAME", content: "pages.example", proxied: true },
  ];
  fake.account.records.push(...records);
  fake.account.zone.status = "pending";
  const printed = await run(fake);
  expect(fake.account.records.slice(0, 4)).toEqual(records);
  expect(fake.account.routes).toEqual([
    { pattern: `www.${DOMAIN}/*` },
    { pattern: `donate.${DOMAIN}/*` },
    { pattern: `${DOMAIN}/*`, script: "daftari" },
    { pattern: `*.${DOMAIN}/*`, script: "daftari" },
  ]);
  expect(fake.account.alwaysUseHttps).toBe("on");
  expect(printed).toMatch(/name servers are a\.ns\.example.*\n.*give no space one of them: donate\./);

  fake.account.certificates.push({ status: "active", hosts: [`*.learn.${DOMAIN}`] });
  await run(fake, `--name second --domain learn.${DOMAIN}`);
  expect(fake.account.routes.at(-1)).toEqual({ pattern: `*.learn.${DOMAIN}/*`, script: "second" });
  expect(fake.account.buckets.map(({ name }) => name)).toEqual(["daftari-slot-1", "second-slot-1"]);
});

it("waits as long as the rate limit asks", async () => {
  const fake = await newFake();
  fake.rateLimit = { atCall: 12, seconds: 1 };
  const printed = await run(fake);
  expect(printed.match(/rate limit was reached\. Waiting 1 s/g)).toHaveLength(1);
  expect(printed).toContain("Deployed");
});

describe("names the cause, and changes nothing, given", () => {
  const site = (name, proxied) => ({ name, type: "A", content: "192.0.2.1", proxied });
  const deployedThen = (change) => async (fake) => {
    await run(fake);
    change(fake.account, fake);
  };
  const lacking = (forbidden) => (fake) => Object.assign(fake, { forbidden });
  it.each([
    [
      "a bad token",
      (fake) => Object.assign(fake.env, { CLOUDFLARE_API_TOKEN: "x" }),
      "",
      "does not accept CLOUDFLARE_API_TOKEN",
    ],
    ["no right to Workers", lacking(/scripts/), "", "Account > Workers Scripts > Edit"],
    ["no right to D1", lacking(/d1/), "", "Account > D1 > Edit"],
    ["no right to R2", lacking(/r2/), "", "Account > Workers R2 Storage > Edit"],
    ["no right to DNS", lacking(/dns/), "", "Zone > DNS > Edit"],
    ["no right to routes", lacking(/routes/), "", "Zone > Workers Routes > Edit"],
    ["an unknown zone", () => {}, "--domain other.example", "No zone for other.example"],
    ["another account", () => {}, `--account ${"a".repeat(32)}`, "check --account"],
    ["no certificate", () => {}, `--domain learn.${DOMAIN}`, `No active certificate covers learn.${DOMAIN}`],
    ["no R2", ({ account }) => Object.assign(account, { hasR2: false }), "", "R2 is not enabled"],
    [
      "a site at the root",
      ({ account }) => account.records.push(site(DOMAIN, true)),
      "",
      `in the way: ${DOMAIN} A 192.0.2.1`,
    ],
    [
      "a wildcard record",
      ({ account }) => account.records.push(site(`*.${DOMAIN}`, false)),
      "",
      "in the way: *.",
    ],
    [
      "another's route",
      ({ account }) => account.routes.push({ pattern: `${DOMAIN}/*`, script: "shop" }),
      "",
      'Worker "shop"',
    ],
    [
      "another's Worker",
      ({ account }) => account.workers.set("daftari", { metadata: { bindings: [] } }),
      "",
      "is not Daftari",
    ],
    [
      "slots with no directory",
      ({ account }) => addDatabase(account, "daftari-slot-1"),
      "",
      "to say whose it is",
    ],
    [
      "a record no longer proxied",
      deployedThen(({ records }) => Object.assign(records[1], { proxied: false })),
      "",
      "Turn its proxy on",
    ],
    [
      "a new domain",
      deployedThen(({ zone }) => Object.assign(zone, { name: "new.example" })),
      "--domain new.example",
      `serves ${DOMAIN}`,
    ],
    [
      "a space's lost storage",
      deployedThen((_, fake) => claim(fake, 4)),
      "",
      '"school-4" has lost its database',
    ],
    [
      "a newer Worker",
      deployedThen((_, fake) => Object.assign(workerOf(fake), { migrationTag: "v99" })),
      "",
      "A newer Daftari",
    ],
    [
      "a newer directory",
      deployedThen((_, fake) => directoryOf(fake).exec("insert into applied_migrations values ('9999_x')")),
      "",
      "A newer Daftari",
    ],
  ])("%s", async (_, arrange, flags, cause) => {
    const fake = await newFake();
    await arrange(fake);
    fake.calls.length = 0;
    await expect(run(fake, flags)).rejects.toThrow(cause);
    expect(fake.calls.filter(isChange)).toEqual([]);
  });
});

it("says when the plan has no room for another database, and goes on with fewer", async () => {
  const fake = await newFake();
  fake.account.databaseLimit = 3;
  await expect(run(fake, "--spare 5")).rejects.toThrow(
    /create the database daftari-slot-3.*lower --spare.*code 7406/s,
  );
  expect(await run(fake)).toContain("0 in use, 2 spare");
});

it("refuses a wrong flag by name", () => {
  const parse = (...args) =>
    parseDeployOptions(["--account", "a".repeat(32), "--domain", DOMAIN, ...args], {});
  expect(parse("--domain", "Écoles.Example.").domain).toBe("xn--coles-9ra.example");
  for (const [flag, ...values] of [
    ["--account", "", "me@schools.example"],
    [
      "--domain",
      "",
      "schools",
      "https://schools.example",
      "schools.example/app",
      "*.schools.example",
      "192.0.2.1",
    ],
    ["--name", "My service", "a/b"],
    ["--spare", "many", String(MAX_SLOTS + 1)],
    ["--sign-up", "yes"],
    ["--rotate", "all"],
    ["--quota", "lots", "0"],
    ["--location", "africa"],
  ]) {
    for (const value of values) {
      expect(() => parse(flag, value)).toThrow(UsageError);
      expect(() => parse(flag, value)).toThrow(`${flag} must be`);
    }
  }
});
