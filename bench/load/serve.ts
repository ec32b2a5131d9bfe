/** The local server as a process of its own, which tells its parent the port. */
import { LOCAL_VARIABLES, startServer } from "../../cli/local/server.ts";

// A deployment logs every request, and a local run otherwise would not.
Object.assign(LOCAL_VARIABLES, { LOG: "requests" });

const server = await startServer(JSON.parse(process.argv[2] ?? ""));
process.on("disconnect", () => server.stop().finally(process.exit));
process.send?.(server.port);
