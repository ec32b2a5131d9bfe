/** What the maker or the restorer of a backup and the server say to each other. See `docs/operating.md`. */
import * as z from "zod/mini";

export const BACKUP_LIMITS = {
  /** Bytes of files in one request, and the length of each part of a larger file. R2 wants at least 5 MiB. */
  pieceBytes: 8 * 1024 * 1024,
  /** Each costs the Worker a call to the bucket. */
  filesPerRequest: 100,
  /** A page stops at the first row that takes it past either. */
  pageBytes: 1_000_000,
  pageRows: 5_000,
} as const;

const count = z.int().check(z.gte(0));
const sqlName = z.string().check(z.regex(/^\w{1,100}$/, "must be letters, digits and underscores"));
const key = z.string().check(z.minLength(1), z.maxLength(1024));
const cell = z.union([z.string(), z.number(), z.null()]);

export type Cell = z.infer<typeof cell>;
export type Cells = Record<string, Cell>;

export const snapshotModel = z.object({
  space: z.object({
    slug: z.string(),
    name: z.string(),
    host: z.string(),
    /** When the school was first created, wherever it has been since. It tells two schools apart. */
    founded: z.iso.datetime(),
  }),
  /** The moment that the records show. */
  made: z.iso.datetime(),
  /** False in an admin's export. */
  hasCredentials: z.boolean(),
  migrations: z.array(z.string()),
});

export type Snapshot = z.infer<typeof snapshotModel> & { id: string; tables: string[] };

export const manifestModel = z.extend(snapshotModel, {
  /** Rows by table. */
  tables: z.record(sqlName, count),
  /** Null in an export of the records alone. */
  files: z.nullable(z.object({ count, bytes: count })),
});

export type Manifest = z.infer<typeof manifestModel>;

export const rowsWantedModel = z.object({ table: sqlName, after: z.optional(z.array(cell)) });
export const filesWantedModel = z.object({ after: z.optional(key) });
export const piecesModel = z.array(z.object({ key, offset: count, length: count })).check(
  z.maxLength(BACKUP_LIMITS.filesPerRequest),
  z.refine(
    (pieces) => pieces.reduce((sum, { length }) => sum + length, 0) <= BACKUP_LIMITS.pieceBytes,
    `must come to at most ${BACKUP_LIMITS.pieceBytes} bytes`,
  ),
);

export type RowsWanted = z.infer<typeof rowsWantedModel>;

export interface RowPage {
  rows: Cells[];
  /** The `after` of the next page. */
  next: Cell[] | null;
}

export interface FileInfo {
  key: string;
  size: number;
}

export interface FilePage {
  items: FileInfo[];
  next: string | null;
}

export const rowModel = z.record(z.string(), cell);
/** The first line of a body of small files. Their bytes follow it. */
export const packedFilesModel = z
  .array(z.object({ key, size: count }))
  .check(z.maxLength(BACKUP_LIMITS.filesPerRequest));
export const largeFileModel = z.object({ key });
export const partOfFileModel = z.object({ key, uploadId: z.string(), partNumber: z.int().check(z.gte(1)) });
export const joinedFileModel = z.object({
  key,
  uploadId: z.string(),
  parts: z.array(z.object({ partNumber: z.int(), etag: z.string() })),
});

export const restoreModel = z.object({
  slug: z.string(),
  manifest: manifestModel,
  /** The `created` of the space that is to be replaced, or null if the slug must be free. */
  replaces: z.nullable(z.iso.datetime()),
  /** Brings back the backup's own sign-ins, and the people who were erased since. */
  asBackedUp: z.optional(z.boolean()),
});

export type Restore = z.infer<typeof restoreModel>;

export interface Restored {
  url: string;
  /** Whose sign-ins work now: the replaced space's, the backup's, only its passwords, or nobody's. */
  signIns: "current" | "backed-up" | "passwords" | "none";
  /** People who were erased after the backup: how many were erased again, and how many could not be. */
  erased: number;
  notErased: number;
  /** Where nobody could sign in otherwise. It signs an admin in, once, within five minutes. */
  signInUrl?: string;
}

export const quotaModel = z.object({ bytes: z.nullable(z.int().check(z.gte(1))) });

export interface SpaceSummary {
  slug: string;
  name: string;
  slot: number;
  status: string;
  listed: boolean;
  created: string;
  founded: string;
  /** Bytes, or null for no limit. */
  quota: number | null;
}

export interface SpaceList {
  items: SpaceSummary[];
  freeSlots: number;
  /** Slots that are neither a space's nor free. */
  busySlots: { slot: number; slug: string; state: "restoring" | "clearing" }[];
}
