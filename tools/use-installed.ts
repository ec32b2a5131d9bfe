/** What an installed `daftari` must do, however it was installed. */
import assert from "node:assert/strict";
import { execFile, spawn } from "node:child_process";
import { createHash } from "node:crypto";
import { once } from "node:events";
import {
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  realpathSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import { PLAYERS_PATH } from "../cli/build/players.ts";
import { send } from "../cli/http.ts";
import { DEMO_PASSWORD } from "../cli/local/demo.ts";
import { integrityFrom } from "../shared/content/integrity.ts";
import { readSitemap, SITEMAP_NAME } from "../shared/content/sitemap.ts";
import { startFakeCloudflare } from "../testing/fake-cloudflare/server.ts";
import { findBrowser } from "../testing/find-browser.ts";
import { Phone } from "../testing/phone.ts";
import { Caller } from "../testing/school.ts";

export interface Installed {
  /** The command that npm linked. */
  bin: string;
  /** An empty folder to run it in. Its data and its cache are kept under this too. */
  home: string;
  env: NodeJS.ProcessEnv;
}

/** Root may write even to a read-only folder, so look for changes instead. */
function describeFiles(folder: string): string[] {
  return readdirSync(folder, { recursive: true, encoding: "utf8" }).map(
    (path) => `${path} ${statSync(join(folder, path), { throwIfNoEntry: false })?.mtimeMs}`,
  );
}

async function whileServing(
  { bin, home, env }: Installed,
  use: (demo: string) => Promise<void>,
): Promise<void> {
  const child = spawn(bin, ["start", "--port", "0"], {
    cwd: home,
    env,
    stdio: ["ignore", "pipe", "inherit"],
  });
  const exited = once(child, "exit");
  try {
    let printed = "";
    for await (const chunk of child.stdout.iterator({ destroyOnReturn: false })) {
      printed += chunk;
      if (printed.includes("Ctrl+C")) {
        break;
      }
    }
    child.stdout.resume();
    await use(/http:\/\/demo\S+/.exec(printed)?.[0] ?? assert.fail(`daftari start printed: ${printed}`));
  } finally {
    child.kill();
    await exited;
  }
}

async function checkPlayers(demo: string, folder: string): Promise<void> {
  const players = readdirSync(join(folder, "dist", "client", PLAYERS_PATH));
  assert.deepEqual(players.map((name) => name.split("-")[0]).sort(), ["epub", "h5p", "media", "page", "pdf"]);
  for (const player of players) {
    const sitemap = `${demo}${PLAYERS_PATH}/${player}/${SITEMAP_NAME}`;
    for (const { url, integrity } of readSitemap(await (await send(sitemap)).text(), sitemap)) {
      const body = Buffer.from(await (await send(url)).arrayBuffer());
      assert.equal(integrityFrom(createHash("sha256").update(body).digest()), integrity, url);
    }
  }
}

/** This takes the app, its service worker, the replica, a player and the lesson origin. */
async function playDemoLesson(demo: string): Promise<void> {
  const phone = await Phone.start(await findBrowser(), demo);
  try {
    await phone.signIn("pupil", DEMO_PASSWORD);
    const page = await phone.open("/lessons/demo-fractions/play");
    const lesson = page.frameLocator(".stage iframe").frameLocator("iframe");
    await lesson.getByRole("button", { name: "1/2" }).click();
    await lesson.getByText("That was right.").waitFor();
    assert.deepEqual(phone.faults, []);
  } finally {
    await phone.dispose();
  }
}

export async function useInstalled({ bin, home, env: hostEnv }: Installed): Promise<void> {
  const env = { ...hostEnv, XDG_DATA_HOME: join(home, "data"), XDG_CACHE_HOME: join(home, "cache") };
  const daftari = async (args: string[], more: object = {}): Promise<string> =>
    (await promisify(execFile)(bin, args, { cwd: home, env: { ...env, ...more } })).stdout;
  const folder = join(realpathSync(bin), "..", "..");
  const before = describeFiles(folder);
  // It loads every command.
  assert.match(await daftari(["--help"]), /start.*deploy.*content.*space/s);

  await whileServing({ bin, home, env }, async (demo) => {
    assert.equal(
      await (await send(demo.replace("demo.", ""))).text(),
      readFileSync(join(folder, "dist/client/root.html"), "utf8"),
    );
    await checkPlayers(demo, folder);
    await playDemoLesson(demo);
    const { token } = (await new Caller(send, demo).signIn("teacher", DEMO_PASSWORD)).account;
    mkdirSync(join(home, "rain"));
    writeFileSync(join(home, "rain", "index.html"), "<title>Rain</title>");
    assert.match(
      await daftari(["content", "add", "rain", "--url", demo, "--token", token]),
      /^Published "Rain"/,
    );
  });
  assert.ok(existsSync(join(home, "data", "daftari", "demo-seeded")), "The data is not in the user's folder");

  const fake = await startFakeCloudflare();
  try {
    await daftari(["deploy", "--domain", fake.account.zone.name], fake.env);
    const uploaded = fake.account.workers.get("daftari");
    assert.ok(
      uploaded?.script === readFileSync(join(folder, "dist/worker/index.js"), "utf8"),
      "The Worker was not uploaded",
    );
    assert.deepEqual(fake.account.databases[0]?.sqlite.prepare("select * from spaces").all(), []);
  } finally {
    fake.stop();
  }
  assert.deepEqual(describeFiles(folder), before, "It wrote to its own folder");
}
