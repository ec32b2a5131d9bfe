/** The built app in a slowed Chromium, offline, with a large school in its replica and with a tenth of it. */
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { parseArgs } from "node:util";
import type { Page } from "playwright-core";
import { send } from "../../cli/http.ts";
import { localUrl, startServer } from "../../cli/local/server.ts";
import { SETTINGS_ID } from "../../shared/collections/settings.ts";
import { findBrowser } from "../../testing/find-browser.ts";
import { Phone } from "../../testing/phone.ts";
import { createSchool } from "../../testing/school.ts";
import { scratchFolder } from "../../testing/scratch.ts";
import type { Figure } from "../figure.ts";
import { expectAtMost } from "../target.ts";
import { BARE_PAGE, BARE_SERVICE_WORKER, buildWithBarePage } from "./bare-site.ts";
import { megabytesOf } from "./inspect.ts";
import { CLASS_SIZE, SCHOOL_DAYS, seedOf, TERM_DAYS } from "./seed.ts";
import { SLOWDOWN, slowly } from "./slow-down.ts";
import { spin, timeStart, timeTap } from "./stopwatch.ts";

/** `--pupils N` and `--rounds N` make a shorter run. */
const OPTIONS = {
  pupils: { type: "string", default: "1000" },
  rounds: { type: "string", default: "5" },
} as const;
/** The browser keeps compiled code over a phone's first few starts: wasm's only once it has optimised none for 2 s. */
const WARM_UPS = 2;
const LINGER = 6000;
const TAPS_PER_ROUND = 20;
const WHOLE_REGISTER = `li:nth-child(${CLASS_SIZE}) > .pupil`;
/** How far above the figure for a tenth of the data is still "about the same". */
const ABOUT_THE_SAME = 1.3;

declare function runSql(sql: string, parameters?: unknown[]): Promise<unknown[][]>;
declare function addButtons(count: number): void;

type Kind = "tap" | "bareTap" | "saved" | "firstReport" | "report" | "start" | "bare" | "memory";
type Samples = Record<Kind, number[]>;

interface Subject {
  phone: Phone;
  classIds: string[];
  samples: Samples;
}

function noSamples(): Samples {
  return { tap: [], bareTap: [], saved: [], firstReport: [], report: [], start: [], bare: [], memory: [] };
}

function percentile(samples: number[], share: number): number {
  return Math.round(samples.toSorted((a, b) => a - b)[Math.ceil(share * samples.length) - 1] ?? Number.NaN);
}

/** Signs in, fills the replica, and cuts the link. */
async function prepare(phone: Phone, adminId: string, pupils: number): Promise<Subject> {
  await phone.signIn("head");
  await phone.page.getByRole("heading", { name: "No classes yet" }).waitFor();
  const page = await phone.open(BARE_PAGE);
  await page.locator("output").waitFor();
  await page.evaluate(async (url) => {
    const registration = await navigator.serviceWorker.register(url);
    while (registration.active?.state !== "activated") {
      await new Promise((resolve) => setTimeout(resolve, 50));
    }
  }, BARE_SERVICE_WORKER);
  phone.link.cut();
  const { classIds, statements } = seedOf(pupils, adminId);
  for (const statement of statements) {
    await page.evaluate((each) => runSql(...each), statement);
  }
  const marks = Number(await page.evaluate(() => runSql("select count(*) from attendance")));
  if (marks !== pupils * SCHOOL_DAYS) {
    throw new Error(`The replica has ${marks} marks`);
  }
  return { phone, classIds, samples: noSamples() };
}

async function coldStart(phone: Phone, path: string, selector: string): Promise<number> {
  await phone.context.close();
  await phone.launch();
  return slowly(phone, () => timeStart(phone.page, phone.origin + path, selector));
}

/** From a class's register, by its tab, to the chart and table of its term. */
async function timeReport(page: Page): Promise<number[]> {
  const times = await timeTap(page, ".tabs a[href$='/reports']", [".chart ~ .figures tfoot"]);
  // The columns after the rate and the pupils are the four kinds of mark.
  const counts = await page.evaluate(() =>
    [...document.querySelectorAll("tfoot td")]
      .slice(2)
      .map((cell) => Number(cell.textContent?.replace(/,/g, ""))),
  );
  if (!(counts.reduce((sum, count) => sum + count, 0) >= CLASS_SIZE * TERM_DAYS)) {
    throw new Error(`The report counted ${counts}`);
  }
  return times;
}

/** At full speed, and with the bare page left open just as long, so that both have their code kept. */
async function warmUp({ phone, classIds }: Subject): Promise<void> {
  for (const [path, selector] of [
    [BARE_PAGE, "output"],
    [`/classes/${classIds[0]}`, WHOLE_REGISTER],
  ] as const) {
    await (await phone.restart(path)).locator(selector).waitFor();
    await sleep(LINGER);
  }
}

/** What the browser itself takes to show a tap. */
async function timeBareTaps(phone: Phone): Promise<number[]> {
  await phone.page.evaluate((count) => addButtons(count), TAPS_PER_ROUND);
  return slowly(phone, async () => {
    const times: number[] = [];
    for (let number = 1; number <= TAPS_PER_ROUND; number++) {
      const button = `button:nth-of-type(${number})`;
      times.push(...(await timeTap(phone.page, button, [`${button}[style]`])));
    }
    return times;
  });
}

/** A morning: start the browser, take a register, and open that class's report and then another's. */
async function round({ phone, classIds, samples }: Subject, number: number): Promise<void> {
  const [first, second] = classIds.map((id) => `/classes/${id}`);
  samples.bare.push(await coldStart(phone, BARE_PAGE, "output"));
  samples.bareTap.push(...(await timeBareTaps(phone)));
  samples.start.push(await coldStart(phone, String(first), WHOLE_REGISTER));
  const { page } = phone;
  await slowly(phone, async () => {
    for (let pupil = 1; pupil <= TAPS_PER_ROUND; pupil++) {
      const mark = `li:nth-child(${pupil}) > .pupil .${number % 2 ? "present" : "late"}`;
      const times = await timeTap(page, mark, [`${mark}.chosen`, `${mark}[aria-pressed=true]`]);
      samples.tap.push(...times.slice(0, 1));
      samples.saved.push(...times.slice(1));
    }
    samples.firstReport.push(...(await timeReport(page)));
    await timeTap(page, ".nav a[href='/']", [`a[href='${second}']`]);
    await timeTap(page, `a[href='${second}']`, [WHOLE_REGISTER]);
    samples.report.push(...(await timeReport(page)));
  });
  samples.memory.push(await megabytesOf(page));
}

/** Shows that the page and the worker really are slowed, and what Chromium's own throttling would have done. */
async function calibrate(phone: Phone): Promise<Figure[]> {
  const { page } = phone;
  const [worker] = page.workers();
  const quickest = async (run: () => Promise<number> | undefined): Promise<number> =>
    Math.round(Math.min(Number(await run()), Number(await run()), Number(await run())));
  const both = async (): Promise<[number, number]> => [
    await quickest(() => page.evaluate(spin)),
    await quickest(() => worker?.evaluate(spin)),
  ];
  const [inPage, inWorker] = await both();
  const slowed = await slowly(phone, both);
  // A busy machine blurs the slowing. The tenth allows for the noise of a quiet one.
  expectAtMost("the least time that the slowed loop should take", 0.9 * SLOWDOWN * inWorker, slowed[1]);
  const session = await phone.context.newCDPSession(page);
  await session.send("Emulation.setCPUThrottlingRate", { rate: SLOWDOWN });
  const [, throttled] = await both();
  return [
    {
      name: "a loop in the page, slowed, against full speed",
      value: slowed[0],
      baseline: inPage,
      unit: "ms",
    },
    {
      name: "a loop in the worker, slowed, against full speed",
      value: slowed[1],
      baseline: inWorker,
      unit: "ms",
    },
    {
      name: "the same under DevTools' throttling (not used)",
      value: throttled,
      baseline: inWorker,
      unit: "ms",
    },
  ];
}

function figuresOf(large: Samples, small: Samples): Figure[] {
  const figure = (name: string, unit: string, value: number, baseline: number, limit: number): Figure => {
    expectAtMost(name, value, limit);
    return { name, value, baseline, unit };
  };
  const againstTenth = (name: string, kind: Kind, share: number, target: number): Figure => {
    const [value, tenth] = [percentile(large[kind], share), percentile(small[kind], share)];
    return figure(`${name}, against a tenth`, "ms", value, tenth, Math.min(target, ABOUT_THE_SAME * tenth));
  };
  const bare = percentile(large.bare, 0.5);
  return [
    againstTenth("tap shows its mark, 95th percentile", "tap", 0.95, 50),
    {
      name: "that tap, against a bare page's",
      value: percentile(large.tap, 0.95),
      baseline: percentile(large.bareTap, 0.95),
      unit: "ms",
    },
    againstTenth("tap shown as saved, 95th percentile", "saved", 0.95, Number.POSITIVE_INFINITY),
    againstTenth("first term report after a start", "firstReport", 0.5, 200),
    againstTenth("another class's term report", "report", 0.5, 200),
    againstTenth("offline start", "start", 0.5, Number.POSITIVE_INFINITY),
    figure("offline start, against a bare page", "ms", percentile(large.start, 0.5), bare, 1.5 * bare),
    figure("memory, against a tenth", "MB", percentile(large.memory, 1), percentile(small.memory, 1), 100),
  ];
}

export default async function device(args: string[]): Promise<Figure[]> {
  const { values } = parseArgs({ args, options: OPTIONS });
  const scratch = scratchFolder("device");
  const dist = join(scratch.path, "dist");
  await buildWithBarePage(dist);
  const server = await startServer({ port: 0, data: join(scratch.path, "data"), slots: 1, dist });
  const phones: Phone[] = [];
  try {
    const admin = await createSchool(send, localUrl(server.port));
    // Every real school has a time zone, and a page is slow to look one up. This one's days are UTC's, like the seed's.
    await admin.put("settings", [{ id: SETTINGS_ID, timeZone: "Africa/Accra" }]);
    const subjectOf = async (pupils: number): Promise<Subject> => {
      const phone = await Phone.start(await findBrowser(), admin.origin);
      phones.push(phone);
      const subject = await prepare(phone, admin.id, Math.max(2 * CLASS_SIZE, Math.round(pupils)));
      for (let number = 0; number < WARM_UPS; number++) {
        await warmUp(subject);
      }
      await phone.context.close();
      return subject;
    };
    const small = await subjectOf(Number(values.pupils) / 10);
    const large = await subjectOf(Number(values.pupils));
    // In turn, so that the machine's slow spells fall on both.
    for (let number = 0; number < Number(values.rounds); number++) {
      await large.phone.context.close();
      await round(small, number);
      await small.phone.context.close();
      await round(large, number);
    }
    return [...figuresOf(large.samples, small.samples), ...(await calibrate(large.phone))];
  } finally {
    await Promise.all(phones.map((phone) => phone.dispose()));
    await server.stop();
    scratch.remove();
  }
}
