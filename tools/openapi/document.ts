/** The HTTP API as OpenAPI 3.1. */
import * as z from "zod/mini";
import type { ProblemDetails } from "../../shared/api/replies.ts";
import { mapValues, operationOf, reference } from "./operation.ts";
import type { Area } from "./route.ts";
import { accounts, invitations, tablets } from "./routes/accounts.ts";
import { collections, sync } from "./routes/collections.ts";
import { library, photos, publishing } from "./routes/lessons.ts";
import { nearby } from "./routes/nearby.ts";
import { backups, storage } from "./routes/operating.ts";
import { reports, roster } from "./routes/records.ts";
import { health, operator, rootDomain, space } from "./routes/spaces.ts";
import { xapi, xapiCredentials } from "./routes/xapi.ts";
import { type Json, named, Schemas, told } from "./schemas.ts";
import { ALWAYS, HEADERS, REQUEST_HEADERS, SECURITY_SCHEMES } from "./vocabulary.ts";

const AREAS: Area[] = [
  health,
  rootDomain,
  operator,
  backups,
  space,
  storage,
  accounts,
  invitations,
  tablets,
  collections,
  sync,
  nearby,
  roster,
  publishing,
  library,
  photos,
  reports,
  xapiCredentials,
  xapi,
];

const LONGEST_LINE = 160;

const variables = {
  scheme: { default: "http", enum: ["http", "https"] },
  domain: { default: "daftari.localhost:8787" },
};
const SERVERS = {
  root: { url: "{scheme}://{domain}", description: "The root domain", variables },
  space: {
    url: "{scheme}://{slug}.{domain}",
    description: "A space",
    variables: { ...variables, slug: { default: "demo" } },
  },
};

const problemModel = named(
  "Problem",
  z.object({
    title: z.string(),
    status: z.int(),
    detail: z.string(),
    code: told("Stable, for programs.", z.string()),
    field: z.optional(told("The part of the request that is at fault.", z.string())),
    requestId: z.optional(told("Names the request's line in the server's log.", z.string())),
    survivor: z.optional(
      told("With `restored`: the newest commit that the server has, up to `seen`.", z.int()),
    ),
  }) satisfies z.ZodMiniType<ProblemDetails>,
);

function pathsOf(schemas: Schemas): Record<string, Json> {
  const paths: Record<string, Json> = {};
  for (const { tag, hosts, routes } of AREAS) {
    for (const [name, route] of Object.entries(routes)) {
      const [methods = "", path = ""] = name.split(" ");
      const item = paths[path] ?? { servers: hosts?.map((host) => SERVERS[host]) };
      paths[path] = item;
      for (const method of methods.split(",")) {
        item[method.toLowerCase()] = { tags: [tag], ...operationOf(schemas, method, path, route) };
      }
    }
  }
  return paths;
}

function header(description: string, name: string): Json {
  return { description, required: ALWAYS.includes(name) || undefined, schema: { type: "string" } };
}

/** JSON in which whatever is short stays on one line, which makes far fewer lines to review. */
function layOut(value: unknown, indent = ""): string {
  const line = JSON.stringify(value);
  if (line.length <= LONGEST_LINE || typeof value !== "object" || value === null) {
    return line;
  }
  const isList = Array.isArray(value);
  const inner = `${indent}  `;
  const members = Object.entries(value)
    .filter(([, member]) => member !== undefined)
    .map(([key, member]) => `${inner}${isList ? "" : `${JSON.stringify(key)}: `}${layOut(member, inner)}`);
  return `${isList ? "[" : "{"}\n${members.join(",\n")}\n${indent}${isList ? "]" : "}"}`;
}

/** The text of `docs/openapi.json`. */
export function openApiText(): string {
  const schemas = new Schemas();
  const document = {
    openapi: "3.1.1",
    info: {
      title: "Daftari",
      version: "1",
      description:
        "Each space has its own host, and a member is anybody with a token of that space. `api.md`, beside this file, has the rules that all routes share, and the limits.",
      license: { name: "MIT", identifier: "MIT" },
    },
    servers: [SERVERS.space],
    tags: AREAS.map(({ tag, page }) => ({
      name: tag,
      description: `[docs/${page}](${page}) explains these.`,
    })),
    paths: pathsOf(schemas),
    components: {
      securitySchemes: SECURITY_SCHEMES,
      parameters: mapValues(REQUEST_HEADERS, (text, name) => ({ name, in: "header", ...header(text, name) })),
      headers: mapValues(HEADERS, header),
      responses: {
        Problem: {
          description: "A problem, as RFC 9457 describes. `api.md` lists the common codes.",
          headers: { "Retry-After": reference("headers", "Retry-After") },
          content: { "application/problem+json": { schema: schemas.of(problemModel) } },
        },
      },
      schemas: schemas.components,
    },
  };
  return `${layOut(document)}\n`;
}
