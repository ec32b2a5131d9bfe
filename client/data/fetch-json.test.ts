import { once } from "node:events";
import { createServer } from "node:http";
import { expect, it, onTestFinished } from "vitest";
import { fetchJson } from "./fetch-json.ts";

async function outcomeOf(answer, patience = 60_000) {
  const server = createServer((_, response) => answer(response)).listen(0, "127.0.0.1");
  await once(server, "listening");
  onTestFinished(() => server.close().closeAllConnections());
  return fetchJson(`http://127.0.0.1:${server.address().port}/`, {}, patience).catch(({ fault }) => fault);
}

it.each([
  [200, "application/json", '{"a":1}', { a: 1 }],
  [204, "application/json", "", undefined],
  [200, "application/json", '{"a":', "offline"],
  [200, "text/html", "<p>Free Wi-Fi</p>", "garbled"],
  [401, "application/problem+json", '{"code":"not-signed-in"}', "signed-out"],
])("reads a %i of %s: %s", async (status, type, body, outcome) => {
  expect(
    await outcomeOf((response) => response.writeHead(status, { "Content-Type": type }).end(body)),
  ).toEqual(outcome);
});

it("gives up on an answer that stops half-way", async () => {
  expect(await outcomeOf((response) => response.write("{"), 50)).toBe("offline");
});
