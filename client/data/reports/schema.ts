import { integer, primaryKey, sqliteTable, text } from "drizzle-orm/sqlite-core";
import type { Report } from "../../../shared/reports/report.ts";

/**
 * The server's answers to reports whose rows the device does not keep. They hold names, so triggers
 * (`0005_report-triggers.sql`) drop them at a sign-out, a change of role and an erasure.
 */
export const reportTotalsTable = sqliteTable(
  "report_totals",
  {
    accountId: text("account_id").notNull(),
    path: text("path").notNull(),
    etag: text("etag").notNull(),
    /** When the server last confirmed it, by the corrected clock. */
    checked: integer("checked").notNull(),
    report: text("report", { mode: "json" }).$type<Report>().notNull(),
  },
  (table) => [primaryKey({ columns: [table.accountId, table.path] })],
);
