import { expect, it, onTestFinished } from "vitest";
import { send } from "../cli/http.ts";
import { localUrl, startServer } from "../cli/local/server.ts";
import { createSchool } from "../testing/school.ts";
import { scratchFolder } from "../testing/scratch.ts";

it("the built Worker stores passwords at the full cost, which the Workers pool lowers", async () => {
  const data = scratchFolder("hash-cost");
  const server = await startServer({ port: 0, data: data.path, slots: 1 });
  onTestFinished(() => server.stop().then(data.remove));
  await createSchool(send, localUrl(server.port));
  const database = await server.miniflare.getD1Database("SLOT_1_DATABASE");
  expect(await database.prepare("select hash from passwords").first("hash")).toMatch(
    /^scrypt\$16384\$8\$5\$/,
  );
});
