import { parseArgs } from "node:util";
import { CallFailed } from "../../shared/backup/patient-caller.ts";
import { type Command, UsageError, withValuesJoined } from "../command.ts";
import { backup, check, exportOwn, restore } from "./space-backups.ts";
import { EXIT_CODES_HELP, exitCodeOf, Failure } from "./space-failure.ts";
import { type Action, printable, Session } from "./space-session.ts";
import { create, list, quota, remove, resume, suspend } from "./space-upkeep.ts";

const ACTIONS = new Map<string, Action>(
  Object.entries({
    list,
    create,
    suspend,
    resume,
    quota,
    delete: remove,
    backup,
    restore,
    check,
    export: exportOwn,
  }),
);

const OPERATOR_HELP = `  --url URL            The root domain (default $DAFTARI_URL, or http://daftari.localhost:8787)
  --secret SECRET      Its OPERATOR_SECRET (default $DAFTARI_OPERATOR_SECRET, which other users cannot see)`;
const JSON_HELP = "  --json               Print the result as JSON";

const USAGE = `Usage: daftari space ACTION [--help]

${[...ACTIONS].map(([name, { summary }]) => `  ${name.padEnd(10)}${summary}`).join("\n")}

${OPERATOR_HELP}
${JSON_HELP}

${EXIT_CODES_HELP}`;

function usageOf([name = ""]: string[]): string {
  const action = ACTIONS.get(name);
  if (!action) {
    return USAGE;
  }
  const { synopsis, summary, help, as } = action;
  const own = help && (/^ {2}--/m.test(help) ? help : `${help}\n`);
  const flags = [own, !as && OPERATOR_HELP, JSON_HELP].filter(Boolean).join("\n");
  return [`Usage: daftari space ${synopsis} [options]`, `${summary}.`, flags, EXIT_CODES_HELP].join("\n\n");
}

function parse(action: Action, args: string[]): { values: Session["flags"]; positionals: string[] } {
  const server = { operator: { url: "string", secret: "string" }, admin: { url: "string" }, nobody: {} };
  const types = { json: "boolean", ...server[action.as ?? "operator"], ...action.flags };
  return parseArgs({
    args: withValuesJoined(args, ["--secret", "--token", "--password"]),
    options: Object.fromEntries(
      Object.entries(types).map(([name, type]) => [name, { type: type as "string" }]),
    ),
    allowPositionals: true,
  });
}

async function run(args: string[]): Promise<void> {
  const [name, ...rest] = args;
  if (name === undefined || args.includes("--help")) {
    console.log(usageOf(args));
    return;
  }
  const action = ACTIONS.get(name);
  if (!action) {
    throw new UsageError(`There is no action "${name}".\n\n${USAGE}`);
  }
  const { values, positionals } = parse(action, rest);
  const required = action.takes.filter((each) => !each.startsWith("["));
  if (positionals.length < required.length || positionals.length > action.takes.length) {
    throw new UsageError(
      `Usage: daftari space ${action.synopsis} [options]\nSee daftari space ${name} --help.`,
    );
  }
  // Ctrl-C ends the snapshot or frees the slot, and removes half a file.
  const controller = new AbortController();
  const interrupt = (): void => controller.abort(new Failure("interrupted", "Interrupted."));
  const session = new Session(values, controller.signal);
  process.on("SIGINT", interrupt).on("SIGTERM", interrupt);
  try {
    await action.run(session, positionals);
  } catch (error) {
    if (!(error instanceof Failure || error instanceof CallFailed)) {
      throw error;
    }
    const problem = error instanceof CallFailed ? error.problem : undefined;
    const hint = problem?.code === "no-route" ? " Check --url, and that the server is up to date." : "";
    const reference = problem && problem.status >= 500 ? ` (request ${problem.requestId})` : "";
    session.note(printable(error.message) + hint + reference);
    process.exitCode = exitCodeOf(error);
  } finally {
    process.off("SIGINT", interrupt).off("SIGTERM", interrupt);
  }
}

export const space: Command = {
  summary: "List, create, suspend, delete, back up and restore spaces",
  usage: USAGE,
  usageOf,
  run,
};
