import { sql } from "drizzle-orm";
import { index, integer, sqliteTable, text } from "drizzle-orm/sqlite-core";
import type { PublicKeys } from "../../shared/nearby/jose.ts";

/** One row: the keys with which the space signs certificates and receipts, and opens envelopes. */
export const spaceSecretsTable = sqliteTable("space_secrets", {
  id: integer("id").primaryKey(),
  /** PKCS #8, in base64url. */
  signing: text("signing").notNull(),
  sealing: text("sealing").notNull(),
  publicKeys: text("public_keys", { mode: "json" }).$type<PublicKeys>().notNull(),
});

/** One for each session whose device has keys. Triggers keep the last three columns. */
export const certificatesTable = sqliteTable(
  "certificates",
  {
    serial: text("serial").primaryKey(),
    tokenHash: text("token_hash").notNull(),
    personId: text("person_id").notNull(),
    keys: text("keys", { mode: "json" }).$type<PublicKeys>().notNull(),
    /** When the last certificate with this serial ends. */
    expires: integer("expires").notNull(),
    /** A pupil's permissions open only their own rows, so a change to them is not worth a notice. */
    isPupil: integer("is_pupil", { mode: "boolean" }).notNull(),
    revoked: integer("revoked", { mode: "boolean" }).notNull().default(false),
    /** The commit that last changed the holder's permissions. */
    outdated: integer("outdated"),
    /** Rises with each notice, of whichever certificate. */
    notice: integer("notice"),
  },
  (table) => [
    index("certificates_by_person").on(table.personId),
    index("certificates_by_notice").on(table.notice).where(sql`notice is not null`),
  ],
);
