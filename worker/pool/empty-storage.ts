/** Runs before each test file. The files share one loaded Worker, and each starts with no space at all. */
import { reset } from "cloudflare:test";
import { env } from "cloudflare:workers";
import { DIRECTORY_MIGRATIONS } from "../../migrations/directory.ts";
import { migrate } from "../sql/migrate.ts";

await reset();
// The Worker remembers that it has made the directory's tables.
await migrate(env.DIRECTORY, DIRECTORY_MIGRATIONS);
