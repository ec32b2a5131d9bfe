/** Models of the answers whose types are in `shared/accounts/replies.ts`. */
import * as z from "zod/mini";
import { PICTURES } from "../../../shared/accounts/pictures.ts";
import type * as Replies from "../../../shared/accounts/replies.ts";
import type { SignedIn } from "../../../shared/api/replies.ts";
import { time } from "../../../shared/collections/fields.ts";
import { accessModel } from "../../../shared/sync/protocol.ts";
import { invitationModel } from "../../../worker/auth/models.ts";
import { named, told } from "../schemas.ts";

const text = z.string();
const flag = z.boolean();

export const signedIn = named(
  "SignedIn",
  z.object({
    token: text,
    personId: text,
    name: text,
    username: z.nullable(text),
    access: named("Access", accessModel),
  }) satisfies z.ZodMiniType<SignedIn>,
);

export const pictures = named("Pictures", z.array(z.enum(PICTURES)));

export const held = z.object({ id: text, name: text, created: time }) satisfies z.ZodMiniType<Replies.Named>;

export const credentials = z.object({
  hasPassword: flag,
  hasRecoveryCode: flag,
  pictures: told("Only for the pupil's teachers and admins.", z.nullable(pictures)),
  passkeys: z.array(held),
  devices: z.array(z.extend(held, { isThis: flag, isTablet: flag })),
}) satisfies z.ZodMiniType<Replies.Credentials>;

const place = { role: invitationModel.shape.role, classTitle: z.nullable(text) };

export const terms = z.object({
  ...place,
  needsApproval: flag,
}) satisfies z.ZodMiniType<Replies.InvitationTerms>;

export const invitations = z.object({
  invitations: z.array(z.extend(terms, { code: text, expires: time, joins: z.int() })),
  requests: z.array(z.object({ id: text, name: text, username: text, ...place })),
}) satisfies z.ZodMiniType<Replies.Invitations>;

export const card = z.object({
  id: text,
  name: text,
  username: z.nullable(text),
  hasPassword: flag,
  pictures,
}) satisfies z.ZodMiniType<Replies.Card>;

const lock = z.object({
  kind: z.enum(["password", "pin", "pictures"]),
  salt: text,
  iterations: z.int(),
  hash: text,
});
const roster = z.object({ version: text, title: text, pupils: z.array(z.extend(signedIn, { lock })) });

export const tabletNews = z.object({
  roster: z.optional(told("Absent when the tablet already has this version.", roster)),
  changed: told(
    "For each pupil, in the roster's order: a commit after which nothing of theirs has changed.",
    z.array(z.int()),
  ),
}) satisfies z.ZodMiniType<Replies.TabletNews>;
