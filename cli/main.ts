import { type Command, UsageError } from "./command.ts";
import { IS_CHECKOUT } from "./paths.ts";

/** Loaded when named, so that publishing a lesson does not wait for the build tools to load. */
const COMMANDS: Record<string, () => Promise<Command>> = {
  start: async () => (await import("./commands/start.ts")).start,
  ...(IS_CHECKOUT && { dev: async () => (await import("./commands/dev.ts")).dev }),
  deploy: async () => (await import("./commands/deploy.ts")).deploy,
  content: async () => (await import("./commands/content.ts")).content,
  space: async () => (await import("./commands/space.ts")).space,
};

async function overview(): Promise<string> {
  const lines = await Promise.all(
    Object.entries(COMMANDS).map(async ([name, load]) => `  ${name.padEnd(10)}${(await load()).summary}`),
  );
  return ["Usage: daftari COMMAND [--help]", "", ...lines].join("\n");
}

async function main([name = "--help", ...rest]: string[]): Promise<void> {
  const command = Object.hasOwn(COMMANDS, name) ? await COMMANDS[name]?.() : undefined;
  if (name === "--help" || (command && rest.includes("--help"))) {
    console.log(
      command ? `${command.summary}\n\n${command.usageOf?.(rest) ?? command.usage}` : await overview(),
    );
  } else if (command) {
    await command.run(rest);
  } else {
    throw new UsageError(`There is no command "${name}".\n\n${await overview()}`);
  }
}

// If the launcher is killed, no server is left behind holding the port.
process.on("disconnect", () => process.exit(1));
process.channel?.unref();

main(process.argv.slice(2)).catch((error: Error & { code?: string }) => {
  console.error(error.message);
  process.exit(error instanceof UsageError || error.code?.startsWith?.("ERR_PARSE_ARGS") ? 2 : 1);
});
