import type { Env } from "../env.ts";
import { describeFault } from "./fault.ts";

type Settings = Pick<Env, "LOG" | "ROOT_DOMAIN">;

/** A local server has somebody reading its terminal, so it keeps to errors unless asked. */
export function logsRequests({ LOG, ROOT_DOMAIN }: Settings): boolean {
  return LOG ? LOG === "requests" : !ROOT_DOMAIN.endsWith(".localhost");
}

/** Every field must be one that holds nothing of a person's: `docs/operating.md` lists them. */
export function lineOf(level: "info" | "error", fields: object): string {
  return JSON.stringify({ time: new Date().toISOString(), level, ...fields });
}

export function log({ LOG }: Settings, level: "info" | "error", fields: object): void {
  if (LOG !== "off") {
    console[level](lineOf(level, fields));
  }
}

/** For work that no caller waits for. */
export function logFault(env: Settings, task: string, { slot }: { slot: number }, error: unknown): void {
  log(env, "error", { task, slot, fault: describeFault(error) });
}
