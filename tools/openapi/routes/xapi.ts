/** The record store by its resources. Their bodies are the specification's, and are not repeated here. */
import * as z from "zod/mini";
import { time } from "../../../shared/collections/fields.ts";
import { RESOURCES } from "../../../shared/xapi/answer.ts";
import { FORMATS } from "../../../shared/xapi/formats.ts";
import type { CreatedKey } from "../../../shared/xapi/keys.ts";
import { newKeyModel, newLaunchModel } from "../../../worker/xapi/models.ts";
import { mapValues } from "../operation.ts";
import type { Area, Route } from "../route.ts";
import { told } from "../schemas.ts";

const text = z.string();
const flag = z.boolean();
const agent = told("An agent, as JSON.", text);
const VERSION = "X-Experience-API-Version";

const key = z.object({ key: text, name: text, created: time });
const launch = z.object({
  endpoint: z.url(),
  auth: told("The whole `Authorization` header.", text),
  actor: agent,
  activity_id: text,
  registration: text,
  expires: time,
});

export const xapiCredentials: Area = {
  tag: "xAPI credentials",
  page: "xapi.md",
  routes: {
    "GET /api/xapi-keys": {
      summary: "List keys",
      by: "admins",
      replies: { 200: z.object({ items: z.array(key) }) },
    },
    "POST /api/xapi-keys": {
      summary: "Make a key that reads and writes the whole record store",
      notes: "The secret is told once, here.",
      by: "admins",
      body: newKeyModel,
      replies: { 201: z.extend(key, { secret: text }) satisfies z.ZodMiniType<CreatedKey> },
      errors: { 409: "too-many-keys" },
    },
    "DELETE /api/xapi-keys/{key}": {
      summary: "Revoke a key",
      by: "admins",
      replies: { 204: null },
      errors: { 404: "no-record" },
    },
    "POST /api/xapi-launches": {
      summary: "Make a credential for the caller in one lesson",
      by: "members",
      body: newLaunchModel,
      replies: { 201: launch },
      errors: { 404: "no-record" },
    },
  },
};

type Shape = Record<string, z.ZodMiniType>;
type Details = Pick<Route, "summary" | "replies"> & Partial<Route>;

const optional = (shape: Shape): Shape => mapValues(shape, (model) => z.optional(model));
const JSON_BODY = { "application/json": null };
const STATEMENTS = { ...JSON_BODY, "multipart/mixed": null };
const ANY_BODY = { "*/*": null };
const SEARCH = optional({
  statementId: text,
  voidedStatementId: text,
  agent,
  verb: text,
  activity: text,
  registration: text,
  related_activities: flag,
  related_agents: flag,
  since: time,
  until: time,
  limit: z.int().check(z.gte(0)),
  format: z.enum(FORMATS),
  attachments: flag,
  ascending: flag,
});

function documents(what: string, idName: string, folder: Shape): Record<string, Details> {
  const one = { ...folder, [idName]: text };
  const write = {
    query: one,
    takes: ["If-Match", "If-None-Match"],
    replies: { 204: null },
  } satisfies Partial<Route>;
  return {
    GET: {
      summary: `Get ${what}, or list the ids`,
      query: { ...folder, ...optional({ [idName]: text, since: time }) },
      replies: { 200: ANY_BODY },
    },
    PUT: { summary: `Store ${what}`, ...write, body: ANY_BODY },
    POST: { summary: `Merge JSON into ${what}`, ...write, body: ANY_BODY },
    DELETE: {
      summary: `Delete ${what}`,
      ...write,
      query: idName === "stateId" ? { ...folder, stateId: z.optional(text) } : one,
    },
  };
}

const DETAILS: Record<string, Record<string, Details>> = {
  statements: {
    GET: {
      summary: "Get one statement, or search",
      query: SEARCH,
      replies: { 200: STATEMENTS },
      gives: ["X-Experience-API-Consistent-Through"],
    },
    PUT: {
      summary: "Store a statement",
      query: { statementId: text },
      body: STATEMENTS,
      replies: { 204: null },
    },
    POST: { summary: "Store statements", body: STATEMENTS, replies: { 200: z.array(text) } },
  },
  "activities/state": documents("state", "stateId", {
    activityId: text,
    agent,
    registration: z.optional(text),
  }),
  "activities/profile": documents("an activity's profile", "profileId", { activityId: text }),
  "agents/profile": documents("an agent's profile", "profileId", { agent }),
  activities: {
    GET: { summary: "Describe an activity", query: { activityId: text }, replies: { 200: JSON_BODY } },
  },
  agents: { GET: { summary: "Describe an agent", query: { agent }, replies: { 200: JSON_BODY } } },
};

function routesAt(base: string, specification: string): Area["routes"] {
  const notes = `It follows ${specification}.`;
  const routes: Area["routes"] = {
    [`GET,HEAD ${base}about`]: {
      summary: "Name the version",
      notes,
      by: "anybody",
      replies: { 200: z.object({ version: z.array(text) }) },
      gives: [VERSION],
    },
  };
  for (const [resource, [methods]] of RESOURCES) {
    for (const method of methods) {
      const details = DETAILS[resource]?.[method === "HEAD" ? "GET" : method];
      if (!details) {
        throw new Error(`${method} ${base}${resource} has no description`);
      }
      const { takes = [], gives = [] } = details;
      const headers = { takes: [VERSION, ...takes], gives: [VERSION, ...gives] } satisfies Partial<Route>;
      routes[`${method} ${base}${resource}`] = { notes, by: "xapi", ...details, ...headers };
    }
  }
  return routes;
}

export const xapi: Area = {
  tag: "xAPI",
  page: "xapi.md",
  routes: {
    ...routesAt(
      "/xapi/",
      "[xAPI 1.0.3](https://github.com/adlnet/xAPI-Spec/blob/master/xAPI-Communication.md)",
    ),
    ...routesAt(
      "/xapi/2.0/",
      "[xAPI 2.0](https://opensource.ieee.org/xapi/xapi-base-standard-documentation)",
    ),
  },
};
