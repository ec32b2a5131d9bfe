/** Every collection's routes follow from its declaration, as they do in the Worker. */
import * as z from "zod/mini";
import { COMPACT_TYPE, CONSISTENT_THROUGH, SEEN, SINCE_IGNORED } from "../../../shared/api/names.ts";
import type { Collection } from "../../../shared/collections/collection.ts";
import { flag, time } from "../../../shared/collections/fields.ts";
import { COLLECTIONS } from "../../../shared/collections/index.ts";
import { LIMITS } from "../../../shared/limits.ts";
import { syncReplyModel, syncRequestModel } from "../../../shared/sync/protocol.ts";
import { mapValues } from "../operation.ts";
import type { Area, Content, Route } from "../route.ts";
import { named, told } from "../schemas.ts";

export const jsonOrCompact = (model: z.ZodMiniType): Content => ({
  "application/json": model,
  [COMPACT_TYPE]: null,
});

/** What `serveConditionally` adds to a read. */
export const CONDITIONAL = {
  takes: ["If-None-Match", "If-Modified-Since", SEEN],
  gives: ["ETag", "Last-Modified", CONSISTENT_THROUGH],
  errors: { 409: "restored" },
} satisfies Partial<Route>;

const PAGING = {
  since: told("Only records stored after this time, deleted ones included, oldest first.", time),
  limit: z._default(z.int().check(z.gte(1), z.lte(LIMITS.recordsPerList)), LIMITS.recordsPerList),
  cursor: told("The `next` of the page before.", z.string()),
  includeDeleted: z._default(z.boolean(), false),
};

const verdict = syncReplyModel.shape.verdicts.def.innerType.def.element;
const results = named("Results", z.object({ results: z.array(z.omit(verdict, { alias: true })) }));

/** `hand-ins` is `HandIns`. */
const titleOf = (name: string): string => name.replace(/(?:^|-)(\w)/g, (_, letter) => letter.toUpperCase());

/** A field that is not set is left out, and is never null. */
function recordModel({ name, fields }: Collection): z.ZodMiniType {
  const shown = mapValues(fields, (model) =>
    model instanceof z.ZodMiniNullable ? z.optional(model.def.innerType) : model,
  );
  const stamps = { lastModified: time, stored: time, author: z.optional(z.string()), deleted: flag };
  return named(`${titleOf(name)}Record`, z.object({ ...shown, ...stamps }));
}

function changeModel({ name, fields, key, required, fixed, adminFields, kind }: Collection): z.ZodMiniType {
  const ignored = told("Ignored, so that a listed record can be sent back.", z.unknown());
  const all = { ...fields, lastModified: time, deleted: flag, stored: ignored, author: ignored };
  const shape = mapValues<z.ZodMiniType, z.ZodMiniType>(all, (model, field) =>
    key.includes(field) ? model : z.optional(model),
  );
  const rules = [
    `A new record needs: ${required.join(", ")}.`,
    kind === "immutable" ? "It cannot be edited." : "An edit needs only the key and the fields that change.",
    fixed && `Fixed once set: ${fixed.join(", ")}.`,
    adminFields && `Only an admin changes: ${adminFields.join(", ")}.`,
  ];
  return named(`${titleOf(name)}Change`, z.strictObject(shape), {
    description: rules.filter(Boolean).join(" "),
  });
}

function queryOf({ filters, orders }: Collection): Route["query"] {
  const order =
    orders && told("Not with `since`. The usual order is the key's.", z.enum(Object.keys(orders)));
  const all = { ...mapValues(filters, ({ model }) => z.array(model)), ...PAGING, ...(order && { order }) };
  return mapValues<z.ZodMiniType, z.ZodMiniType>(all, (model) => z.optional(model));
}

function routesOf(collection: Collection): Area["routes"] {
  const { name, key, fields } = collection;
  const record = recordModel(collection);
  const page = z.object({ items: z.array(record), next: z.nullable(z.string()) });
  return {
    [`GET,HEAD /api/${name}`]: {
      summary: `List ${name}`,
      notes: "It holds what the caller may read. Repeat a filter to mean “any of”.",
      by: "members",
      query: queryOf(collection),
      replies: { 200: jsonOrCompact(page) },
      ...CONDITIONAL,
      gives: [...CONDITIONAL.gives, SINCE_IGNORED],
    },
    [`POST /api/${name}`]: {
      summary: `Create, edit or delete ${name}`,
      notes: "Each record gets its own result, in order. One that is invalid or forbidden is `refused`.",
      by: "members",
      body: jsonOrCompact(z.array(changeModel(collection)).check(z.maxLength(LIMITS.recordsPerWrite))),
      replies: { 200: jsonOrCompact(results) },
      gives: [CONSISTENT_THROUGH],
      errors: { 413: "too-large too-many-records" },
    },
    [`GET,HEAD /api/${name}/${key.map((field) => `{${field}}`).join("/")}`]: {
      summary: `Get one of ${name}, even a deleted one`,
      by: "members",
      path: fields,
      replies: { 200: jsonOrCompact(record) },
      ...CONDITIONAL,
      errors: { ...CONDITIONAL.errors, 404: "no-record" },
    },
  };
}

export const collections: Area = {
  tag: "Collections",
  page: "api.md",
  routes: Object.assign({}, ...COLLECTIONS.map(routesOf)),
};

export const sync: Area = {
  tag: "Sync",
  page: "sync.md",
  routes: {
    "POST /api/sync": {
      summary: "Push and pull in one round trip",
      by: "members",
      takes: [SEEN],
      body: jsonOrCompact(named("SyncRequest", syncRequestModel)),
      replies: { 200: jsonOrCompact(named("SyncReply", syncReplyModel)) },
      gives: [CONSISTENT_THROUGH],
      errors: { 409: "restored", 413: "too-large too-many-records" },
    },
    "GET /api/live": {
      summary: "Open a WebSocket that says when there is something to pull",
      by: "socket",
      replies: { 101: null },
      errors: { 426: "not-a-socket" },
    },
  },
};
