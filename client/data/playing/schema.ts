import { index, integer, primaryKey, sqliteTable, text } from "drizzle-orm/sqlite-core";
import type { LessonVersion } from "../../../shared/content/lesson-version.ts";
import type { Span } from "./spans.ts";

/** The device's files, by hash (C2). Their bytes are on the `Disk`. */
export const heldFilesTable = sqliteTable("held_files", {
  integrity: text("integrity").primaryKey(),
  /** Each piece is the disk's file `NAME-START`. */
  name: text("name").notNull(),
  size: integer("size").notNull(),
  pieces: text("pieces", { mode: "json" }).$type<Span[]>().notNull(),
  /** The length of all the pieces together. */
  bytes: integer("bytes").notNull(),
  verified: integer("verified", { mode: "boolean" }).notNull(),
  /** The host that sent the pieces, or null if several did, or a nearby device. */
  host: text("host"),
  usedAt: integer("used_at").notNull(),
});

export type HeldFile = typeof heldFilesTable.$inferSelect;

/** Every sitemap that has been read. One never changes (C1), so it is fetched once. */
export const listedFilesTable = sqliteTable(
  "listed_files",
  {
    sitemap: text("sitemap").notNull(),
    url: text("url").notNull(),
    /** Another host may leave these two out. They are filled in when the file has come. */
    integrity: text("integrity"),
    size: integer("size"),
  },
  (table) => [
    primaryKey({ columns: [table.sitemap, table.url] }),
    index("listed_files_by_integrity").on(table.integrity),
  ],
);

export type ListedFile = Omit<typeof listedFilesTable.$inferSelect, "sitemap">;

/** All that playing takes: one version of a lesson, and the sitemap of one release of its player. */
export interface Edition {
  version: LessonVersion;
  player: string;
}

/** Keeping is the device's choice and not one person's: its pupils share the files. */
export const keptLessonsTable = sqliteTable("kept_lessons", {
  lessonId: text("lesson_id").primaryKey(),
  wanted: text("wanted", { mode: "json" }).$type<Edition>().notNull(),
  /** The last edition that came whole. It goes on playing until `wanted` has. */
  ready: text("ready", { mode: "json" }).$type<Edition>(),
  wifiOnly: integer("wifi_only", { mode: "boolean" }).notNull(),
  paused: integer("paused", { mode: "boolean" }).notNull(),
  /** The code of the error that ended the download. */
  failure: text("failure"),
});

export type KeptLesson = typeof keptLessonsTable.$inferSelect;

/** One row. The keys that seal lessons' notes are made from it, and it never leaves the app. */
export const noteSecretTable = sqliteTable("note_secret", { secret: text("secret").primaryKey() });
