import { integer, primaryKey, sqliteTable, text } from "drizzle-orm/sqlite-core";

/** Sign-ups are counted in the same way as a space counts sign-ins. */
export { attemptsTable } from "../auth/schema.ts";

export const spacesTable = sqliteTable("spaces", {
  slug: text("slug").primaryKey(),
  name: text("name").notNull(),
  slot: integer("slot").notNull().unique(),
  /** A space is `claimed` from taking its slot until its first admin exists. */
  status: text("status", { enum: ["claimed", "active", "suspended"] }).notNull(),
  created: integer("created").notNull(),
  /** The folded name of a space that has chosen to be listed, and otherwise null. */
  listedAs: text("listed_as"),
  /** Its slot's, copied here so that finding a space takes one row. */
  generation: integer("generation").notNull().default(0),
  /** Set if the school is older than its entry, because it came from a backup. */
  founded: integer("founded"),
  /** Bytes, in place of the deployment's default. */
  quota: integer("quota"),
});

/** A slot has a row here once it has been restored into or cleared. */
export const slotsTable = sqliteTable("slots", {
  slot: integer("slot").primaryKey(),
  /** How often it has been cleared. Each generation has a coordinator, and a part of the bucket, of its own. */
  generation: integer("generation").notNull(),
  /** Null while the slot is free, or a space's. */
  state: text("state", { enum: ["restoring", "clearing"] }),
  slug: text("slug").notNull(),
  /** The restore that is filling it, or did. */
  restoreId: text("restore_id"),
  /** When that restore is taken to be abandoned. */
  expires: integer("expires"),
});

/** When each slug was another school's. It holds nothing else about them. */
export const formerSpacesTable = sqliteTable(
  "former_spaces",
  {
    slug: text("slug").notNull(),
    created: integer("created").notNull(),
    ended: integer("ended").notNull(),
    founded: integer("founded").notNull(),
  },
  (table) => [primaryKey({ columns: [table.slug, table.created] })],
);

export type SpaceEntry = typeof spacesTable.$inferSelect;
export type SlotEntry = typeof slotsTable.$inferSelect;

export function foundedOf({ founded, created }: SpaceEntry): number {
  return founded ?? created;
}
