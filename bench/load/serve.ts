/** The local server as a process of its own, which tells its parent the port. */
import { startServer } from "../../cli/local/server.ts";

const server = await startServer(JSON.parse(process.argv[2] ?? ""));
process.on("disconnect", () => server.stop().finally(process.exit));
process.send?.(server.port);
