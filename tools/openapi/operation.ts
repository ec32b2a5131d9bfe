/** One route's description as an OpenAPI operation. */
import { STATUS_CODES } from "node:http";
import * as z from "zod/mini";
import * as field from "../../shared/collections/fields.ts";
import type { Content, Route } from "./route.ts";
import type { Json, Schemas } from "./schemas.ts";
import { CALLERS } from "./vocabulary.ts";

export const reference = (kind: string, name: string): Json => ({ $ref: `#/components/${kind}/${name}` });

export function mapValues<From, To>(
  record: Record<string, From>,
  map: (value: From, key: string) => To,
): Record<string, To> {
  return Object.fromEntries(Object.entries(record).map(([key, value]) => [key, map(value, key)]));
}

function contentOf(schemas: Schemas, content: Content): Json {
  const types = content instanceof z.ZodMiniType ? { "application/json": content } : content;
  return mapValues(types, (model) => (model ? { schema: schemas.of(model) } : {}));
}

function parametersOf(schemas: Schemas, path: string, route: Route): Json[] {
  const parameter = (place: string, name: string, model: z.ZodMiniType): Json => {
    const { description, ...schema } = schemas.of(model);
    const required = place === "path" || !model.safeParse(undefined).success;
    return { name, in: place, description, required: required || undefined, schema };
  };
  return [
    ...[...path.matchAll(/\{(\w+)\}/g)].map(([, name = ""]) =>
      parameter("path", name, route.path?.[name] ?? field.id),
    ),
    ...Object.entries(route.query ?? {}).map(([name, model]) => parameter("query", name, model)),
    ...(route.takes ?? []).map((name) => reference("parameters", name)),
  ];
}

function successesOf(schemas: Schemas, method: string, { replies, takes, gives }: Route): Json {
  const mayBeUnchanged = takes?.includes("If-None-Match") && (method === "GET" || method === "HEAD");
  return mapValues<Content | null, Json>(
    { ...replies, ...(mayBeUnchanged && { 304: null }) },
    (content, status) => ({
      description: STATUS_CODES[status],
      headers: gives && Object.fromEntries(gives.map((name) => [name, reference("headers", name)])),
      content: content && method !== "HEAD" ? contentOf(schemas, content) : undefined,
    }),
  );
}

function problemsOf({ by, errors = {} }: Route): Json {
  const callers = CALLERS[by];
  const ofCallers: Record<number, string> = { ...("errors" in callers && callers.errors) };
  const problem = reference("responses", "Problem");
  const withCodes = mapValues({ ...ofCallers, ...errors }, (_, status) => {
    const codes = [ofCallers[Number(status)], errors[Number(status)]].flatMap(
      (some) => some?.split(" ") ?? [],
    );
    return { ...problem, description: codes.map((code) => `\`${code}\``).join(", ") };
  });
  return { ...withCodes, "4XX": problem, "5XX": problem };
}

/** `GET /api/people/{id}` is `getPeopleById`. */
function idOf(method: string, path: string): string {
  const words =
    path
      .replace("/api/", "")
      .replaceAll("{", "by/")
      .match(/[a-z\d]+/gi) ?? [];
  return method.toLowerCase() + words.map((word) => word.charAt(0).toUpperCase() + word.slice(1)).join("");
}

export function operationOf(schemas: Schemas, method: string, path: string, route: Route): Json {
  const { who, security } = CALLERS[route.by];
  const parameters = parametersOf(schemas, path, route);
  return {
    operationId: idOf(method, path),
    summary: method === "HEAD" ? `${route.summary}: headers only` : route.summary,
    description: [`For ${who}.`, route.notes].filter(Boolean).join(" "),
    security,
    parameters: parameters.length > 0 ? parameters : undefined,
    requestBody: route.body && { required: true, content: contentOf(schemas, route.body) },
    responses: { ...successesOf(schemas, method, route), ...problemsOf(route) },
  };
}
