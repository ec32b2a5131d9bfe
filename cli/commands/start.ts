import type { Command } from "../command.ts";
import { seedDemo, welcome } from "../local/demo.ts";
import { LOCAL_FLAGS, parseLocalFlags } from "../local/flags.ts";
import { startServer } from "../local/server.ts";
import { ensureBuilt } from "../package/ensure-built.ts";

export const start: Command = {
  summary: "Serve Daftari on this machine, with a demo school",
  usage: `Usage: daftari start [--port PORT] [--data DIR] [--slots N]\n\n${LOCAL_FLAGS}`,
  async run(args) {
    const options = parseLocalFlags(args);
    await ensureBuilt();
    const { port } = await startServer(options);
    await seedDemo(port, options.data);
    console.log(welcome(port, options.data));
  },
};
