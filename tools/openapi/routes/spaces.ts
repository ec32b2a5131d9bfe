import * as z from "zod/mini";
import { newSpaceModel, spaceStatusModel } from "../../../shared/api/models.ts";
import type { CreatedSpace } from "../../../shared/api/replies.ts";
import { quotaModel } from "../../../shared/backup/protocol.ts";
import * as field from "../../../shared/collections/fields.ts";
import type { FoundSpace, SignUpTerms } from "../../../shared/school/replies.ts";
import type { Area } from "../route.ts";
import { named, told } from "../schemas.ts";
import { usage } from "./operating.ts";

const slug = z.string();
const newSpace = named("NewSpace", newSpaceModel);
const created = named(
  "CreatedSpace",
  z.object({
    url: z.url(),
    signInUrl: told("Signs the new admin in, once, within five minutes.", z.url()),
  }) satisfies z.ZodMiniType<CreatedSpace>,
);
const found = named(
  "FoundSpaces",
  z.object({
    items: z.array(z.object({ slug, name: z.string(), url: z.url() }) satisfies z.ZodMiniType<FoundSpace>),
  }),
);
const terms = z.object({
  policy: z.enum(["open", "code", "closed"]),
  hasRoom: z.boolean(),
}) satisfies z.ZodMiniType<SignUpTerms>;
const entry = named(
  "SpaceEntry",
  z.object({
    slug,
    name: z.string(),
    slot: z.int(),
    status: z.enum(["claimed", "active", "suspended"]),
    listed: z.boolean(),
    created: field.time,
    founded: told("Earlier than `created` if the school came from a backup.", field.time),
    quota: told("Bytes, or null for no limit.", z.nullable(z.int())),
  }),
);
const busySlot = z.object({ slot: z.int(), slug, state: z.enum(["restoring", "clearing"]) });
const cleared = z.object({
  isCleared: told("Whether the slots that the slug has left are spare again.", z.boolean()),
});
const NO_ROOM = { 409: "slug-taken", 503: "no-free-slot" };

export const health: Area = {
  tag: "Health",
  page: "api.md",
  hosts: ["root", "space"],
  routes: {
    "GET /api/health": {
      summary: "Check that the service answers",
      by: "anybody",
      replies: { 200: z.object({ status: z.literal("ok") }) },
    },
  },
};

export const rootDomain: Area = {
  tag: "Root domain",
  page: "schools.md",
  hosts: ["root"],
  routes: {
    "GET /api/sign-up": { summary: "Ask who may create a space", by: "anybody", replies: { 200: terms } },
    "POST /api/spaces": {
      summary: "Create a space and its first admin",
      by: "anybody",
      body: newSpace,
      replies: { 201: created },
      errors: { 403: "sign-up-closed wrong-sign-up-code", 429: "throttled", ...NO_ROOM },
    },
    "GET /api/spaces": {
      summary: "Find listed spaces by name",
      by: "anybody",
      query: { search: field.name },
      replies: { 200: found },
    },
    "GET /api/remembered-spaces": {
      summary: "List the spaces that this browser's cookies name",
      by: "anybody",
      replies: { 200: found },
    },
    "POST /api/remembered-spaces/{slug}/forget": {
      summary: "Clear the cookie of one space",
      by: "anybody",
      path: { slug },
      replies: { 204: null },
    },
  },
};

export const operator: Area = {
  tag: "Operator",
  page: "schools.md",
  hosts: ["root"],
  routes: {
    "GET /api/operator/spaces": {
      summary: "List every space",
      by: "operator",
      replies: { 200: z.object({ items: z.array(entry), freeSlots: z.int(), busySlots: z.array(busySlot) }) },
    },
    "POST /api/operator/spaces": {
      summary: "Create a space, whatever the sign-up policy",
      by: "operator",
      body: newSpace,
      replies: { 201: created },
      errors: NO_ROOM,
    },
    "PUT /api/operator/spaces/{slug}/status": {
      summary: "Suspend a space, or make it active again",
      by: "operator",
      path: { slug },
      body: spaceStatusModel,
      replies: { 200: entry },
      errors: { 404: "unknown-space" },
    },
    "PUT /api/operator/spaces/{slug}/quota": {
      summary: "Set a space's quota, or with null, go back to the default",
      by: "operator",
      path: { slug },
      body: quotaModel,
      replies: { 200: entry },
      errors: { 404: "unknown-space" },
    },
    "GET /api/operator/spaces/{slug}/storage": {
      summary: "Measure what a space stores",
      by: "operator",
      path: { slug },
      replies: { 200: usage },
      errors: { 404: "unknown-space" },
    },
    "DELETE /api/operator/spaces/{slug}": {
      summary: "Delete a space, and begin to empty its slot",
      by: "operator",
      path: { slug },
      query: { created: z.optional(told("Deletes only the space that has this `created`.", field.time)) },
      replies: { 200: cleared },
      errors: { 404: "unknown-space" },
    },
    "POST /api/operator/spaces/{slug}/clearing": {
      summary: "Go on emptying the slots that a slug has left",
      by: "operator",
      path: { slug },
      replies: { 200: cleared },
    },
  },
};

export const space: Area = {
  tag: "Space",
  page: "schools.md",
  routes: {
    "GET /api/space": {
      summary: "Name this host's space",
      by: "anybody",
      replies: { 200: z.object({ slug, name: z.string() }) },
    },
    "GET /manifest.webmanifest": {
      summary: "Get the installed app's name and icons",
      by: "anybody",
      replies: { 200: { "application/manifest+json": null } },
    },
    "GET /api/own-erasure": {
      summary: "Learn that this token's owner was erased",
      notes: "Any token but an erased person's gets 401.",
      by: "members",
      replies: { 200: z.object({ erased: z.literal(true) }) },
    },
  },
};
