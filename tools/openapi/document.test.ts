/** `worker/routes-described.test.ts` holds the document against the routers, and `asDescribed` against real replies. */
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { Validator } from "@seriousme/openapi-schema-validator";
import { expect, it } from "vitest";
import { ROOT } from "../../cli/paths.ts";
import { asDescribed } from "../../testing/as-described.ts";
import { openApiText } from "./document.ts";

const text = openApiText();

it("is what docs/openapi.json holds", () => {
  const isCurrent = readFileSync(join(ROOT, "docs", "openapi.json"), "utf8") === text;
  expect(isCurrent, "docs/openapi.json is stale: run `npm run openapi`").toBe(true);
});

it("is valid OpenAPI 3.1, with no loose reference and no id used twice", async () => {
  const validator = new Validator();
  expect(await validator.validate(JSON.parse(text))).toEqual({ valid: true });
  expect(validator.version).toBe("3.1");
  expect(() => validator.resolveRefs()).not.toThrow();
  const ids = text.match(/"operationId": ?"\w+"/g);
  expect(ids).toEqual([...new Set(ids)]);
  const pages = [...text.matchAll(/\[docs\/(.*?)\]/g)].map(([, page]) => page);
  expect(pages.filter((page) => !existsSync(join(ROOT, "docs", page)))).toEqual([]);
});

it.each([
  ["/api/space", Response.json({ slug: "a" }), "name"],
  ["/api/space", Response.json({ slug: "a", name: "A", motto: "B" }), "motto"],
  ["/api/space", Response.json({ slug: "a", name: "A" }, { status: 201 }), "status"],
  ["/api/space", new Response("No", { status: 404 }), "text/plain"],
  ["/api/classes", Response.json({ items: [], next: null }), "ETag"],
  [
    "/api/spaces",
    Response.json({ items: [{ slug: "a", name: 1, url: "http://a.example" }] }),
    "items[0].name",
  ],
  ["/api/timetable", Response.json({}), "route"],
])("does not describe a wrong reply to %s (%#)", async (path, reply, cause) => {
  await expect(asDescribed(async () => reply)(`http://a.example${path}`, {})).rejects.toThrow(cause);
});
