import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, inject, it, onTestFinished } from "vitest";
import { send } from "../cli/http.ts";
import { DIST } from "../cli/paths.ts";
import { fetchAppFile } from "../client/data/host/fetch-app-file.ts";

const ASSETS = join(DIST, "client", "assets");
const ask = (path) => send(inject("rootOrigin") + path);

it("SQLite arrives whole over a link that breaks every long download", async () => {
  const name = readdirSync(ASSETS).find((each) => each.endsWith(".wasm"));
  const { fetch } = globalThis;
  onTestFinished(() => {
    globalThis.fetch = fetch;
  });
  globalThis.fetch = async (path) => {
    const response = await ask(path);
    let left = 100_000;
    const breaking = new TransformStream({
      transform(chunk, controller) {
        left -= chunk.length;
        return left < 0 ? controller.error(new TypeError("terminated")) : controller.enqueue(chunk);
      },
    });
    return new Response(response.body.pipeThrough(breaking), response);
  };
  const file = await fetchAppFile(`/assets/${name}`);
  expect(file.headers.get("Content-Type")).toBe("application/wasm");
  expect(Buffer.from(await file.arrayBuffer()).equals(readFileSync(join(ASSETS, name)))).toBe(true);

  for (const path of ["/assets/pieces/0/absent.wasm", `/assets/pieces/-1/${name}`]) {
    const refusal = await ask(path);
    expect([refusal.status, (await refusal.json()).code]).toEqual([404, "no-route"]);
  }
});
