/** Many spaces and devices at once, a killed server, an overloaded space, and the rate of 304s. */
import { cpSync, rmSync } from "node:fs";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { UsageError, wholeNumber } from "../../cli/command.ts";
import { resolveToLoopback } from "../../testing/loopback.ts";
import { scratchFolder } from "../../testing/scratch.ts";
import type { Figure } from "../figure.ts";
import { expectAtMost } from "../target.ts";
import { playBurst } from "./burst.ts";
import { playMorning } from "./morning.ts";
import { notModifiedRates } from "./not-modified.ts";
import { devicesBySchool, newSchool, type School } from "./schools.ts";
import { ServerProcess } from "./server-process.ts";

const OPTIONS = {
  spaces: { type: "string", default: "50" },
  devices: { type: "string", default: "1000" },
  burst: { type: "string" },
  /** One of the parts below. It may be repeated. */
  only: { type: "string", multiple: true },
  /** Loses the morning's writes at the kill, and puts a record in the wrong space: the run must then fail. */
  sabotage: { type: "boolean" },
} as const;

/** A count that must be 0, out of how many were looked at. */
function none(name: string, value: number, outOf: number, unit: string): Figure {
  expectAtMost(name, value, 0);
  expectAtMost(`${name}: had nothing to look at`, Number(outOf === 0), 0);
  return { name, value, baseline: outOf, unit };
}

async function morning(server: ServerProcess, schools: School[], whileDown: () => void): Promise<Figure[]> {
  const result = await playMorning(server, schools, whileDown);
  const { answers, seconds, secondsDown } = result;
  console.error(
    `The morning took ${seconds.toFixed(0)} s, ${secondsDown.toFixed(0)} s of it down: ${answers}`,
  );
  const cut = answers.unanswered - result.timedOut;
  expectAtMost("kills that cut no request", Number(cut === 0), 0);
  return [
    { name: "cut-by-kill", value: cut, baseline: answers.total, unit: "requests" },
    none("lost-at-kill", result.lostAtKill, result.acknowledgedAtKill, "writes"),
    none("lost-in-the-end", result.lost, result.saved, "writes"),
    none("crossed-spaces", result.crossed, result.held, "records"),
    none("morning-wrong-answers", answers.wrong.length, answers.total, "requests"),
    none("unanswered-before-kill", result.timedOut, result.endedAtKill, "requests"),
    none("retried-too-soon", result.tooSoon, answers.total, "requests"),
  ];
}

async function overload([school, other]: School[], size: number): Promise<Figure[]> {
  const { answers, neighbour, lost } = await playBurst(school as School, other as School, size);
  console.error(`The burst: ${answers}\nThe space next door: ${neighbour}`);
  expectAtMost("bursts that overloaded nothing", Number(answers.refused === 0), 0);
  return [
    { name: "burst-told-to-wait", value: answers.refused, baseline: answers.total, unit: "requests" },
    none("burst-wrong-answers", answers.wrong.length, answers.total, "requests"),
    none("burst-lost", lost, size, "writes"),
    none("neighbour-turned-away", neighbour.total - neighbour.times.length, neighbour.total, "requests"),
  ];
}

async function notModified(server: ServerProcess, schools: School[]): Promise<Figure[]> {
  const { ours, bare } = await notModifiedRates(server, schools);
  expectAtMost("the bare rate of 304s", bare, 2 * ours);
  return [{ name: "304s", value: ours, baseline: bare, unit: "requests/s" }];
}

export default async function load(args: string[]): Promise<Figure[]> {
  const { values } = parseArgs({ args, options: OPTIONS });
  const spaces = wholeNumber("--spaces", values.spaces, 2, 500);
  const devices = wholeNumber("--devices", values.devices, 4 * spaces, 20_000);
  const burst = wholeNumber(
    "--burst",
    values.burst ?? String(Math.min(1_000, 10 * devices)),
    1,
    10 * devices,
  );
  const folder = scratchFolder("load");
  const [data, dawn] = [join(folder.path, "data"), join(folder.path, "dawn")];
  const server = new ServerProcess({ data, slots: spaces });
  const schools: School[] = [];
  const whileDown = (): void => {
    if (values.sabotage) {
      rmSync(data, { recursive: true });
      cpSync(dawn, data, { recursive: true });
    }
  };
  const parts = Object.entries({
    morning: () => morning(server, schools, whileDown),
    burst: () => overload(schools, burst),
    "304s": () => notModified(server, schools),
  }).filter(([name]) => values.only?.includes(name) ?? true);

  resolveToLoopback();
  try {
    if (parts.length === 0) {
      throw new UsageError("--only must be morning, burst or 304s.");
    }
    await server.start();
    for (const [index, count] of devicesBySchool(spaces, devices).entries()) {
      schools.push(await newSchool(server, index, count));
    }
    console.error(`Set up ${spaces} spaces and ${devices} sessions in ${Math.round(process.uptime())} s.`);
    if (values.sabotage) {
      await schools[1]?.admin.put("classes", [{ id: "class-0", title: `Class ${schools[0]?.tag}` }]);
      await server.kill();
      cpSync(data, dawn, { recursive: true });
      await server.start();
    }
    const figures: Figure[] = [];
    for (const [, play] of parts) {
      figures.push(...(await play()));
    }
    return figures;
  } finally {
    await server.kill();
    folder.remove();
  }
}
