import * as z from "zod/mini";
import {
  filesWantedModel,
  joinedFileModel,
  largeFileModel,
  piecesModel,
  type Restored,
  restoreModel,
  rowModel,
  rowsWantedModel,
  snapshotModel,
} from "../../../shared/backup/protocol.ts";
import type { Usage } from "../../../shared/storage/usage.ts";
import type { Area } from "../route.ts";
import { named, told } from "../schemas.ts";

const text = z.string();
const BYTES = { "application/octet-stream": null };
const NO_RESTORE = { 404: "unknown-restore" };
const RESTORE = "/api/operator/restores/{id}";

export const usage = named(
  "Usage",
  z.object({
    records: told("Bytes of the database.", z.int()),
    files: told("Bytes in the bucket.", z.int()),
    quota: told("Bytes, or null for no limit.", z.nullable(z.int())),
  }) satisfies z.ZodMiniType<Usage>,
);
const snapshot = named("Snapshot", z.extend(snapshotModel, { id: text, tables: z.array(text) }));
const rowPage = named(
  "RowPage",
  z.object({
    rows: z.array(rowModel),
    next: told("The next page's `after`.", z.nullable(z.array(z.unknown()))),
  }),
);
const filePage = named(
  "FilePage",
  z.object({ items: z.array(z.object({ key: text, size: z.int() })), next: z.nullable(text) }),
);
const restored = z.object({
  url: z.url(),
  signIns: z.enum(["current", "backed-up", "passwords", "none"]),
  erased: told("People erased after the backup, and now again.", z.int()),
  notErased: z.int(),
  signInUrl: z.optional(z.url()),
}) satisfies z.ZodMiniType<Restored>;

function snapshotRoutes(base: string, by: "operator" | "admins", outer = {}): Area["routes"] {
  const ofOne = { by, path: { ...outer, id: text }, errors: { 409: "snapshot-ended" } };
  return {
    [`POST ${base}`]: {
      summary: "Begin a snapshot, ending the last",
      by,
      path: outer,
      replies: { 201: snapshot },
    },
    [`POST ${base}/{id}/rows`]: {
      ...ofOne,
      summary: "Read a page of a table",
      body: rowsWantedModel,
      replies: { 200: rowPage },
    },
    [`POST ${base}/{id}/files`]: {
      ...ofOne,
      summary: "List a page of files",
      body: filesWantedModel,
      replies: { 200: filePage },
    },
    [`POST ${base}/{id}/bytes`]: {
      ...ofOne,
      summary: "Read pieces of files, one after another",
      body: piecesModel,
      replies: { 200: BYTES },
      errors: { 404: "file-gone", ...ofOne.errors },
    },
    [`DELETE ${base}/{id}`]: { ...ofOne, summary: "End a snapshot", replies: { 204: null }, errors: {} },
  };
}

const ofRestore = { by: "operator", path: { id: text }, replies: { 204: null }, errors: NO_RESTORE } as const;

export const backups: Area = {
  tag: "Backups",
  page: "operating.md",
  hosts: ["root"],
  routes: {
    ...snapshotRoutes("/api/operator/spaces/{slug}/backups", "operator", { slug: text }),
    [`PUT ${RESTORE}`]: {
      ...ofRestore,
      summary: "Begin a restore in a spare slot, under an id of your choosing",
      body: restoreModel,
      errors: { 409: "slug-taken newer-backup slot-in-use", 503: "no-free-slot" },
    },
    [`POST ${RESTORE}/rows/{table}`]: {
      ...ofRestore,
      summary: "Add whole lines of a table's file",
      path: { id: text, table: text },
      body: { "application/x-ndjson": null },
    },
    [`POST ${RESTORE}/files`]: {
      ...ofRestore,
      summary: "Add small files",
      notes: "The body is a line of JSON, `[{key, size}]`, and then their bytes.",
      body: BYTES,
    },
    [`POST ${RESTORE}/large-files`]: {
      ...ofRestore,
      summary: "Begin a file of over 8 MiB",
      body: largeFileModel,
      replies: { 200: z.object({ uploadId: text }) },
    },
    [`POST ${RESTORE}/large-files/parts`]: {
      ...ofRestore,
      summary: "Add 8 MiB of a large file, or its end",
      notes: "The body is a line of JSON, `{key, uploadId, partNumber}`, and then the bytes.",
      body: BYTES,
      replies: { 200: z.object({ partNumber: z.int(), etag: text }) },
    },
    [`POST ${RESTORE}/large-files/join`]: {
      ...ofRestore,
      summary: "Join a large file's parts",
      body: joinedFileModel,
    },
    [`POST ${RESTORE}/finish`]: {
      ...ofRestore,
      summary: "Check that all has come, migrate it, and serve it",
      replies: { 200: restored },
      errors: { ...NO_RESTORE, 409: "incomplete slug-taken current-unreadable" },
    },
    [`DELETE ${RESTORE}`]: { ...ofRestore, summary: "Give up a restore that has not finished", errors: {} },
  },
};

export const storage: Area = {
  tag: "Storage and export",
  page: "operating.md",
  routes: {
    "GET /api/storage": { summary: "Measure what the space stores", by: "admins", replies: { 200: usage } },
    "POST /api/storage/free": {
      summary: "Delete the files that only deleted lessons have",
      by: "admins",
      replies: { 200: usage },
      errors: { 409: "backup-running" },
    },
    ...snapshotRoutes("/api/exports", "admins"),
    "POST /api/photos/missing": {
      summary: "Ask which of your own photos the space lacks",
      by: "members",
      body: z.array(text),
      replies: { 200: z.object({ missing: z.array(text) }) },
    },
    "POST /api/clear-device": {
      summary: "Have the browser delete all that this space's page has stored",
      by: "anybody",
      replies: { 204: null },
      errors: { 403: "not-own-page" },
    },
  },
};
