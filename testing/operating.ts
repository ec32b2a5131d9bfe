/** A deployment with an operator, and `daftari space` run against it in this process. */
import { join } from "node:path";
import { space } from "../cli/commands/space.ts";
import { send } from "../cli/http.ts";
import { localUrl, startServer } from "../cli/local/server.ts";
import { Caller, PASSWORD } from "./school.ts";
import { scratchFolder } from "./scratch.ts";

export const OPERATOR_SECRET = "-a-secret-of-thirty-two-characters-or-more";

export interface Ran {
  code: number;
  out: string;
  err: string;
}

export interface Deployment {
  origin: string;
  /** A path in a folder that goes when the deployment does. */
  file(name: string): string;
  run(...args: string[]): Promise<Ran>;
  /** Throws unless the command succeeds. */
  json<T = Record<string, unknown>>(...args: string[]): Promise<T>;
  /** Its admin is `head`. */
  create(slug: string): Promise<Caller>;
  stop(): Promise<void>;
}

export async function runSpace(...args: string[]): Promise<Ran> {
  const ran = { code: 0, out: "", err: "" };
  const [{ log, error }, { write }] = [console, process.stderr];
  const hear = (stream: "out" | "err") => (text: unknown) => {
    ran[stream] += `${String(text).trimEnd()}\n`;
    return true;
  };
  Object.assign(console, { log: hear("out"), error: hear("err") });
  process.stderr.write = hear("err");
  try {
    await space.run(args);
    return { ...ran, code: Number(process.exitCode ?? 0) };
  } finally {
    Object.assign(console, { log, error });
    process.stderr.write = write;
    process.exitCode = undefined;
  }
}

export async function startDeployment(slots: number): Promise<Deployment> {
  const scratch = scratchFolder("operating");
  const file = (name: string): string => join(scratch.path, name);
  const server = await startServer({ port: 0, data: file("data"), slots, operatorSecret: OPERATOR_SECRET });
  const origin = localUrl(server.port);
  const run: Deployment["run"] = (action = "", ...args) =>
    runSpace(action, "--url", origin, "--secret", OPERATOR_SECRET, ...args);
  async function json<T>(...args: string[]): Promise<T> {
    const { code, out, err } = await run(...args, "--json");
    if (code !== 0) {
      throw new Error(`Exit code ${code}: ${err}`);
    }
    return JSON.parse(out);
  }
  return {
    origin,
    file,
    run,
    json,
    async create(slug) {
      const flags = ["--name", "Mwangaza Primary", "--admin", "head", "--password", PASSWORD];
      const { url, signInUrl } = await json<{ url: string; signInUrl: string }>("create", slug, ...flags);
      return handedOver(url, signInUrl);
    },
    stop: () => server.stop().then(scratch.remove),
  };
}

export async function handedOver(url: string, signInUrl: string): Promise<Caller> {
  const code = signInUrl.split("=")[1];
  return new Caller(send, url, await new Caller(send, url).json("POST", "/api/sign-in/handover", { code }));
}
