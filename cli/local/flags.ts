import { join, resolve } from "node:path";
import { parseArgs } from "node:util";
import { wholeNumber } from "../command.ts";
import { userFolder } from "../package/user-folder.mjs";
import { IS_CHECKOUT, ROOT } from "../paths.ts";
import { DEFAULT_SLOTS } from "./server.ts";

const DEFAULT_DATA = IS_CHECKOUT ? join(ROOT, ".data") : userFolder("data");

export const LOCAL_FLAGS = `  --port PORT   The port on loopback (default 8787; 0 picks a free one)
  --data DIR    Where the data is kept (default ${DEFAULT_DATA})
  --slots N     How many spaces there is room for (default ${DEFAULT_SLOTS})`;

export function parseLocalFlags(args: string[]): { port: number; data: string; slots: number } {
  const { values } = parseArgs({
    args,
    options: {
      port: { type: "string", default: "8787" },
      data: { type: "string", default: DEFAULT_DATA },
      slots: { type: "string", default: String(DEFAULT_SLOTS) },
    },
  });
  return {
    port: wholeNumber("--port", values.port, 0, 65_535),
    // npm runs scripts in the checkout, and says here where the user really was.
    data: resolve(process.env.INIT_CWD ?? ".", values.data),
    slots: wholeNumber("--slots", values.slots, 1, 2_500),
  };
}
