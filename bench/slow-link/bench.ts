/** The main story in two real browsers, each behind a slow link that keeps dropping, and again on a good one. */
import { randomBytes } from "node:crypto";
import { mkdirSync } from "node:fs";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { wholeNumber } from "../../cli/command.ts";
import { send } from "../../cli/http.ts";
import { localUrl, startServer } from "../../cli/local/server.ts";
import { ROOT } from "../../cli/paths.ts";
import { MINUTE, SECOND } from "../../shared/durations.ts";
import { Chance } from "../../simulation/chance.ts";
import { findBrowser } from "../../testing/find-browser.ts";
import { tinCanFiles } from "../../testing/lesson-packages.ts";
import { publish, siteOf } from "../../testing/lessons.ts";
import { Phone } from "../../testing/phone.ts";
import { type Caller, createSchool, PASSWORD } from "../../testing/school.ts";
import { scratchFolder } from "../../testing/scratch.ts";
import type { Figure } from "../figure.ts";
import { expectAtMost } from "../target.ts";
import { PoorLink } from "./poor-link.ts";
import { install, PUPILS, STORY } from "./story.ts";

const PATIENCE = 10 * MINUTE;
/** More than the link carries between two drops, so the lesson arrives only if downloads resume. */
const RECORDING_BYTES = 300_000;

const OPTIONS = {
  seed: { type: "string", default: "1" },
  /** The first install goes over the poor link too. */
  install: { type: "boolean" },
} as const;

interface Outcome {
  installSeconds: number;
  seconds: number;
  bytes: number;
  drops: number;
}

async function newSchool(port: number): Promise<Caller> {
  const admin = await createSchool(send, localUrl(port));
  await admin.addUser("grace", "teacher", "Grace");
  await admin.addClass("blue", "Grade 4 Blue", ["grace"], PUPILS);
  await admin.put("people", [{ id: "blue-0", username: "amina" }]);
  await admin.json("PUT", "/api/people/blue-0/password", { password: PASSWORD });
  await publish(admin, siteOf({ ...tinCanFiles(), "recording.mp3": randomBytes(RECORDING_BYTES) }));
  return admin;
}

async function secondsFor(steps: [string, () => Promise<unknown>][]): Promise<number> {
  const began = performance.now();
  const elapsed = (): number => Math.round((performance.now() - began) / (SECOND / 10)) / 10;
  for (const [name, step] of steps) {
    await step();
    console.error(`${String(elapsed()).padStart(7)} s  ${name}`);
  }
  return elapsed();
}

/** With no `seed`, the links stay good. */
async function play(port: number, seed?: number, fromScratch = false): Promise<Outcome> {
  const admin = await newSchool(port);
  const links = [new PoorLink(port), new PoorLink(port)];
  const phones: Phone[] = [];
  const worsen = (): void => {
    for (const [index, link] of seed === undefined ? [] : links.entries()) {
      link.worsen(new Chance(2 * (seed ?? 0) + index));
    }
  };
  try {
    for (const link of links) {
      const origin = admin.origin.replace(/\d+$/, String(await link.listen()));
      const phone = await Phone.start(await findBrowser(), origin);
      phone.context.setDefaultTimeout(PATIENCE);
      phones.push(phone);
    }
    const [teacher, pupil] = phones as [Phone, Phone];
    if (fromScratch) {
      worsen();
    }
    const installBoth = (): Promise<unknown> =>
      Promise.all([install(teacher, "grace"), install(pupil, "amina")]);
    const installSeconds = await secondsFor([["both install the app and sign in", installBoth]]);
    if (!fromScratch) {
      worsen();
    }
    const seconds = await secondsFor(
      Object.entries(STORY).map(([name, step]) => [name, () => step(teacher, pupil)]),
    );
    const marks = await admin.list("attendance");
    expectAtMost("marks missing from the server", PUPILS.length - marks.length, 0);
    expectAtMost("errors in a page", phones.flatMap(({ faults }) => faults).length, 0);
    const sum = (field: "bytes" | "drops"): number => links.reduce((total, link) => total + link[field], 0);
    return { installSeconds, seconds, bytes: sum("bytes"), drops: sum("drops") };
  } catch (error) {
    mkdirSync(join(ROOT, "test-results"), { recursive: true });
    for (const [index, { page }] of phones.entries()) {
      await page.screenshot({ path: join(ROOT, "test-results", `slow-link-${index}.png`) });
    }
    throw error;
  } finally {
    for (const link of links) {
      link.close();
    }
    await Promise.all(phones.map((phone) => phone.dispose()));
  }
}

export default async function slowLink(args: string[]): Promise<Figure[]> {
  const { values } = parseArgs({ args, options: OPTIONS });
  const data = scratchFolder("slow-link");
  const server = await startServer({ port: 0, data: data.path, slots: 2 });
  try {
    const good = await play(server.port);
    const poor = await play(server.port, wholeNumber("--seed", values.seed, 0, 1e9), values.install);
    console.error(`The poor links carried ${poor.bytes} B.`);
    expectAtMost("links that never dropped", Number(poor.drops === 0), 0);
    const installing = {
      name: "install",
      value: poor.installSeconds,
      baseline: good.installSeconds,
      unit: "s",
    };
    return [
      ...(values.install ? [installing] : []),
      { name: "story", value: poor.seconds, baseline: good.seconds, unit: "s" },
      { name: "drops", value: poor.drops, baseline: good.drops, unit: "drops" },
    ];
  } finally {
    await server.stop().finally(data.remove);
  }
}
