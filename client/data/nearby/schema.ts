import { index, integer, primaryKey, sqliteTable, text } from "drizzle-orm/sqlite-core";
import type { Values } from "../../../shared/collections/collection.ts";
import type { Certificate } from "../../../shared/nearby/certificate.ts";
import type { EnvelopeKind } from "../../../shared/nearby/envelope.ts";
import type { PublicKeys } from "../../../shared/nearby/jose.ts";
import type { Letter, Part, Place } from "../../../shared/nearby/letter.ts";
import type { Round } from "../sync/round.ts";

/** Each account's certificate. The device's private keys are kept outside the replica. */
export const credentialsTable = sqliteTable("credentials", {
  accountId: text("account_id").primaryKey(),
  certificate: text("certificate").notNull(),
  claims: text("claims", { mode: "json" }).$type<Certificate>().notNull(),
  space: text("space", { mode: "json" }).$type<PublicKeys>().notNull(),
  epoch: integer("epoch").notNull(),
});

export const noticesTable = sqliteTable("notices", {
  serial: text("serial").primaryKey(),
  /** A certificate with an earlier `access.changed` is out of date. Null when it is revoked. */
  outdated: integer("outdated"),
  /** The server's time when it said so. */
  heard: integer("heard").notNull(),
});

/** A person on another device, as one account of this device knows them. */
export const peersTable = sqliteTable(
  "peers",
  {
    accountId: text("account_id").notNull(),
    /** Made from the device and the person. */
    id: text("id").notNull(),
    device: text("device").notNull(),
    personId: text("person_id").notNull(),
    claims: text("claims", { mode: "json" }).$type<Certificate>().notNull(),
    /** The people who shared their device when it last wrote as this person. */
    companions: text("companions", { mode: "json" }).$type<string[]>().notNull(),
    /** When they last showed their certificate, and when they last had nothing more to hand over. */
    met: integer("met").notNull(),
    heard: integer("heard"),
    /** True if their last letter had no part for this account, as when they know it to be revoked. */
    isSilent: integer("is_silent", { mode: "boolean" }).notNull(),
    /** How much of theirs this account has, and what they last asked of it. */
    since: text("since", { mode: "json" }).$type<Place>(),
    pull: text("pull", { mode: "json" }).$type<Part["pull"]>(),
    lastLetter: text("last_letter", { mode: "json" }).$type<Pick<Letter, "log" | "number">>(),
  },
  (table) => [primaryKey({ columns: [table.accountId, table.id] })],
);

export type Contents =
  /** `isWhole` is false when the peer was given only the changes that it may read. `characters` are before compression. */
  | { kind: "push"; entryIds: number[]; isWhole: boolean; characters: number }
  /** Another is made when `occasion` differs. */
  | { kind: "pull"; round: Round; occasion: string }
  | { kind: "photo"; id: string };

/** This device's own envelopes, until their receipts come or their changes are settled another way. */
export const ownEnvelopesTable = sqliteTable(
  "own_envelopes",
  {
    /** This device's `stored` (S1). */
    stored: integer("stored").primaryKey(),
    id: text("id").notNull().unique(),
    accountId: text("account_id").notNull(),
    /** Empty for an open letter's. */
    peerId: text("peer_id").notNull(),
    made: integer("made").notNull(),
    contents: text("contents", { mode: "json" }).$type<Contents>().notNull(),
    envelope: text("envelope").notNull(),
  },
  (table) => [index("own_envelopes_by_peer").on(table.accountId, table.peerId)],
);

/** Other people's envelopes on their way to the server, and their receipts on the way back. */
export const carriedTable = sqliteTable("carried", {
  /** The order of arrival. */
  seq: integer("seq").primaryKey({ autoIncrement: true }),
  id: text("id").notNull().unique(),
  kind: text("kind").$type<EnvelopeKind>().notNull(),
  size: integer("size").notNull(),
  /** The author, and their device. */
  personId: text("person_id").notNull(),
  device: text("device").notNull(),
  /** The author's replica, if that handed it over. No other may call it settled. */
  log: text("log"),
  /** The account that took it. Any account delivers it. */
  holder: text("holder").notNull(),
  /** The peers that handed it over, and have not yet had the receipt. */
  givers: text("givers", { mode: "json" }).$type<string[]>().notNull(),
  taken: integer("taken").notNull(),
  stored: integer("stored").notNull(),
  /** True if it waits until the carrier's own changes have gone. */
  goesLast: integer("goes_last", { mode: "boolean" }).notNull(),
  isAnswered: integer("is_answered", { mode: "boolean" }).notNull(),
  /** The envelope, and then in its place the receipt. */
  body: text("body").notNull(),
});

/** Edits that this device shows on a peer's word, until the server's own rows replace them. */
export const provisionalTable = sqliteTable(
  "provisional",
  {
    id: integer("id").primaryKey(),
    /** The account that was told. */
    accountId: text("account_id").notNull(),
    /** Empty for the account's own change, whose verdict a carrier brought ahead of the row. */
    peerId: text("peer_id").notNull(),
    collection: text("collection").notNull(),
    key: text("key").notNull(),
    values: text("record", { mode: "json" }).$type<Values>().notNull(),
    lastModified: integer("last_modified").notNull(),
    author: text("author"),
    /** Until the server has judged it: the envelope that holds it, and its place there. */
    envelopeId: text("envelope_id"),
    index: integer("place"),
    /** From then on: this device's `stored` when it heard so, and the server's commit if that is known. */
    settled: integer("settled"),
    through: integer("through"),
  },
  (table) => [
    index("provisional_by_record").on(table.collection, table.key),
    index("provisional_by_peer").on(table.peerId),
    index("provisional_by_envelope").on(table.envelopeId),
  ],
);

export type Credential = typeof credentialsTable.$inferSelect;
export type KnownPeer = typeof peersTable.$inferSelect;
export type OwnEnvelope = typeof ownEnvelopesTable.$inferSelect;
export type Carried = typeof carriedTable.$inferSelect;
export type Provisional = typeof provisionalTable.$inferSelect;
