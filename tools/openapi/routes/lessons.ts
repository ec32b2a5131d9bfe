import * as z from "zod/mini";
import { photoModel } from "../../../shared/assignments/photos.ts";
import { CONTENT_LIMITS } from "../../../shared/content/limits.ts";
import {
  hashesModel,
  newVersionModel,
  type Published,
  type Received,
} from "../../../shared/content/upload-protocol.ts";
import { FEED_TYPE, REMOTE_TYPE, REMOTE_URL } from "../../../shared/opds/names.ts";
import type { Area, Route } from "../route.ts";
import { named, told } from "../schemas.ts";

const text = z.string();
const BYTES = { "application/octet-stream": null };
const ANY_FILE = { "*/*": null };
const PREFLIGHT: Route = {
  summary: "Answer a browser's CORS preflight",
  by: "anybody",
  replies: { 204: null },
};

const hash = told("The file's SHA-256, in base64url with no padding.", text);
const size = told("Of the whole file.", z.int().check(z.gte(1), z.lte(CONTENT_LIMITS.lessonBytes)));
const received = z.object({ received: z.int(), isStored: z.boolean() }) satisfies z.ZodMiniType<Received>;
const published = z.object({ id: text, version: text, url: z.url() }) satisfies z.ZodMiniType<Published>;
const ofFile = {
  version: text,
  path: told("A path in the lesson, with its slashes as they are, or `sitemap.xml`.", text),
};

export const publishing: Area = {
  tag: "Publishing",
  page: "publishing.md",
  routes: {
    "POST /api/uploads/missing": {
      summary: "Ask which of these files the space lacks",
      by: "staff",
      body: hashesModel,
      replies: { 200: z.object({ missing: hashesModel }) },
    },
    "POST /api/uploads/pack": {
      summary: "Upload small files",
      notes: "Each is its 32-byte SHA-256, its size in 4 bytes (big-endian), and its bytes.",
      by: "staff",
      body: BYTES,
      replies: { 204: null },
      errors: { 400: "wrong-hash" },
    },
    "PUT /api/uploads/{hash}/{offset}": {
      summary: "Upload one part of a large file",
      by: "staff",
      path: { hash, offset: z.int().check(z.gte(0)) },
      query: { size },
      body: BYTES,
      replies: { 204: null },
    },
    "POST /api/uploads/{hash}": {
      summary: "Finish a large file, or learn where to go on from",
      by: "staff",
      path: { hash },
      body: z.object({ size }),
      replies: { 200: received },
      errors: { 400: "wrong-hash" },
    },
    "POST /api/uploads/collect": {
      summary: "Delete files that no version names",
      notes: "Repeat it until `isComplete`.",
      by: "admins",
      replies: { 200: z.object({ objects: z.int(), bytes: z.int(), isComplete: z.boolean() }) },
      errors: { 403: "staff-only" },
    },
    "POST /api/content/{id}": {
      summary: "Publish uploaded files as a lesson's new version",
      by: "staff",
      body: named("NewVersion", newVersionModel),
      replies: { 201: published },
      gives: ["Location"],
      errors: { 409: "files-missing" },
    },
    "GET,HEAD /api/content/{id}/{version}/{path}": {
      summary: "Get a version's file or sitemap",
      by: "anybodyIfPublic",
      path: ofFile,
      takes: ["If-None-Match", "Range", "If-Range"],
      replies: { 200: ANY_FILE, 206: ANY_FILE },
      gives: ["ETag", "Content-Range"],
      errors: { 403: "not-runnable", 404: "not-found", 416: "bad-range" },
    },
    "OPTIONS /api/content/{id}/{version}/{path}": { ...PREFLIGHT, path: ofFile },
  },
};

export const library: Area = {
  tag: "Library",
  page: "library.md",
  routes: {
    "GET,HEAD /opds": {
      summary: "Get the library, newest first",
      notes: "It is an [OPDS 2.0](https://drafts.opds.io/opds-2.0) feed.",
      by: "anybodyIfPublic",
      query: {
        query: z.optional(told("Words to search for.", text)),
        cursor: z.optional(told("From a feed's `next` link.", text)),
      },
      takes: ["If-None-Match"],
      replies: { 200: { [FEED_TYPE]: null } },
      gives: ["ETag"],
    },
    "OPTIONS /opds": PREFLIGHT,
    "GET /api/remote": {
      summary: "Fetch from a public host that has no CORS",
      by: "staff",
      query: { url: z.url() },
      takes: ["Range", "If-Range", "If-None-Match", "If-Modified-Since"],
      replies: { 200: { ...BYTES, "text/plain": null }, 206: { ...BYTES, "text/plain": null } },
      gives: [REMOTE_URL, REMOTE_TYPE, "Content-Range"],
      errors: { 403: "address-refused", 413: "remote-too-large", 502: "remote-failed", 504: "remote-slow" },
    },
  },
};

const photo = named("Photo", photoModel);
const ofPhoto = {
  notes: "The caller must be able to read a hand-in that names it.",
  by: "members",
  path: { id: told("The photo's SHA-256, in hexadecimal.", text) },
} satisfies Partial<Route>;

export const photos: Area = {
  tag: "Photos of work",
  page: "assignments.md",
  routes: {
    "PUT /api/photos/{assignmentId}/{personId}/{id}": {
      summary: "Send a hand-in's photo",
      ...ofPhoto,
      body: photo,
      replies: { 204: null },
      errors: { 404: "no-record", 429: "throttled" },
    },
    "GET /api/photos/{assignmentId}/{personId}/{id}": {
      summary: "Get a hand-in's photo",
      ...ofPhoto,
      replies: { 200: photo },
      errors: { 404: "no-record photo-not-sent" },
    },
  },
};
