import { sqliteTable, text } from "drizzle-orm/sqlite-core";

/** The sitemaps whose files each nearby device last said that it had, so that a bundle for it can leave them out. */
export const peerHoldingsTable = sqliteTable("peer_holdings", {
  device: text("device").primaryKey(),
  sitemaps: text("sitemaps", { mode: "json" }).$type<string[]>().notNull(),
});
