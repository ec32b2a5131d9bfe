/** Holds real replies against `docs/openapi.json`. */
import { fromJSONSchema, prettifyError, type ZodType } from "zod";
import document from "../docs/openapi.json" with { type: "json" };
import type { Fetch } from "./school.ts";

interface Reply {
  $ref?: string;
  headers?: Record<string, unknown>;
  content?: Record<string, { schema?: object }>;
}

const paths = document.paths as unknown as Record<
  string,
  Record<string, { responses: Record<string, Reply> }>
>;
const headers: Record<string, { description: string; required?: boolean }> = document.components.headers;

/** Those with the fewest parameters first, as OpenAPI asks. Only `{path}` may hold slashes. */
const PATTERNS = Object.keys(paths)
  .sort((a, b) => a.split("{").length - b.split("{").length)
  .map((path) => ({
    path,
    pattern: new RegExp(`^${path.replace("{path}", ".*").replace(/\{\w+\}/g, "[^/]+")}/*$`),
  }));

const modelsBySchema = new Map<object, ZodType>();

/** The document leaves objects open for later releases. Today's may send nothing that it does not name. */
function modelOf(schema: object): ZodType {
  const closed = (key: string, value: { properties?: object } | null): unknown => {
    if (key === "$ref") {
      return String(value).replace("components/schemas", "$defs");
    }
    return value?.properties ? { additionalProperties: false, ...value } : value;
  };
  const model =
    modelsBySchema.get(schema) ??
    fromJSONSchema(JSON.parse(JSON.stringify({ ...schema, $defs: document.components.schemas }), closed));
  modelsBySchema.set(schema, model);
  return model;
}

async function faultIn(method: string, pathname: string, response: Response): Promise<string | undefined> {
  const [operation] = PATTERNS.flatMap(({ path, pattern }) =>
    pattern.test(pathname) ? (paths[path]?.[method.toLowerCase()] ?? []) : [],
  );
  if (!operation) {
    return response.ok && method !== "OPTIONS" ? "the route is not described" : undefined;
  }
  const listed =
    operation.responses[response.status] ?? operation.responses[`${String(response.status)[0]}XX`];
  if (!listed) {
    return "the status is not described";
  }
  const reply: Reply = listed.$ref ? document.components.responses.Problem : listed;
  const missing = Object.keys(reply.headers ?? {}).find(
    (name) => headers[name]?.required && !response.headers.has(name),
  );
  if (missing) {
    return `${missing} is missing`;
  }
  if (method === "HEAD" || !reply.content) {
    return undefined;
  }
  const [type = ""] = response.headers.get("Content-Type")?.split(";") ?? [];
  const content = reply.content[type] ?? reply.content["*/*"];
  if (!content) {
    return `the type ${type} is not described`;
  }
  const error = content.schema && modelOf(content.schema).safeParse(await response.clone().json()).error;
  return error && prettifyError(error);
}

/** A `fetch` that throws when a reply's status, headers, type or JSON differ from the document. */
export function asDescribed(fetch: Fetch): Fetch {
  return async (url, init) => {
    const response = await fetch(url, init);
    const [method, { pathname }] = [init?.method ?? "GET", new URL(url)];
    const fault = await faultIn(method, pathname, response);
    if (fault) {
      throw new Error(
        `${method} ${pathname.slice(0, 200)} gave a ${response.status} unlike docs/openapi.json: ${fault}`,
      );
    }
    return response;
  };
}
