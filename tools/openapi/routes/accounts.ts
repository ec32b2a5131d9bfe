import * as z from "zod/mini";
import { handoverModel, newPasswordModel, signInModel } from "../../../shared/api/models.ts";
import { time } from "../../../shared/collections/fields.ts";
import * as models from "../../../worker/auth/models.ts";
import type { Area } from "../route.ts";
import { told } from "../schemas.ts";
import * as replies from "./account-replies.ts";

const text = z.string();
const DONE = { 204: null };
const SIGNED_IN = { 200: replies.signedIn };
const webAuthnOptions = told("WebAuthn's options, in their JSON form.", z.looseObject({ challenge: text }));

export const accounts: Area = {
  tag: "Accounts",
  page: "signing-in.md",
  routes: {
    "POST /api/sign-in": {
      summary: "Sign in with a password",
      by: "anybody",
      body: signInModel,
      replies: SIGNED_IN,
      errors: { 401: "wrong-password", 403: "awaiting-approval", 429: "throttled" },
    },
    "POST /api/sign-in/handover": {
      summary: "Sign in with the code at the end of a new space's `signInUrl`",
      by: "anybody",
      body: handoverModel,
      replies: SIGNED_IN,
      errors: { 401: "used-link" },
    },
    "POST /api/sign-in/recovery": {
      summary: "Set a new password with an admin's recovery code, and sign in",
      by: "anybody",
      body: models.recoveryModel,
      replies: SIGNED_IN,
      errors: { 401: "wrong-recovery-code", 429: "throttled" },
    },
    "POST /api/sign-in/passkey/options": {
      summary: "Begin signing in with a passkey",
      by: "anybody",
      replies: { 200: webAuthnOptions },
    },
    "POST /api/sign-in/passkey": {
      summary: "Sign in with a passkey",
      by: "anybody",
      body: models.passkeyAnswerModel,
      replies: SIGNED_IN,
      errors: { 401: "wrong-passkey" },
    },
    "POST /api/sign-out": { summary: "End this token", by: "members", replies: DONE },
    "POST /api/passkeys/options": {
      summary: "Begin adding a passkey",
      by: "members",
      replies: { 200: webAuthnOptions },
      errors: { 403: "not-on-tablet" },
    },
    "POST /api/passkeys": {
      summary: "Add a passkey",
      by: "members",
      body: models.passkeyAnswerModel,
      replies: DONE,
      errors: { 401: "wrong-passkey", 403: "not-on-tablet", 409: "too-many" },
    },
    "POST /api/recovery-code": {
      summary: "Make a recovery code, which replaces the last",
      by: "admins",
      replies: { 200: z.object({ code: text }) },
    },
    "PUT /api/people/{id}/password": {
      summary: "Set a password",
      notes: "An admin sets anybody's, and a teacher her pupils'. Your own needs `currentPassword`.",
      by: "members",
      body: newPasswordModel,
      replies: DONE,
      errors: { 403: "wrong-password not-your-pupil not-on-tablet" },
    },
    "GET /api/people/{id}/credentials": {
      summary: "List a person's ways of signing in, and their devices",
      notes: "Your own, a teacher's pupil's, or anybody's for an admin.",
      by: "members",
      replies: { 200: replies.credentials },
    },
    "POST /api/people/{id}/pictures": {
      summary: "Give a pupil a new picture password",
      by: "teachersOfClass",
      replies: { 200: z.object({ pictures: replies.pictures }) },
      errors: { 403: "not-your-pupil" },
    },
    "DELETE /api/people/{id}/devices/{deviceId}": {
      summary: "Sign one device out",
      notes: "Your own, or anybody's for an admin.",
      by: "members",
      path: { deviceId: text },
      replies: DONE,
    },
    "DELETE /api/people/{id}/passkeys/{passkeyId}": {
      summary: "Remove a passkey",
      notes: "Your own, or anybody's for an admin.",
      by: "members",
      path: { passkeyId: text },
      replies: DONE,
    },
  },
};

export const invitations: Area = {
  tag: "Invitations",
  page: "signing-in.md",
  routes: {
    "GET /api/invitations": {
      summary: "List open invitations, and who waits for approval",
      by: "teachersOfClass",
      replies: { 200: replies.invitations },
    },
    "POST /api/invitations": {
      summary: "Make an invitation",
      notes: "A teacher invites only pupils, to a class of hers.",
      by: "teachersOfClass",
      body: models.invitationModel,
      replies: { 201: z.object({ code: text, expires: time }) },
      errors: { 409: "too-many" },
    },
    "DELETE /api/invitations/{code}": {
      summary: "Withdraw an invitation",
      by: "teachersOfClass",
      replies: DONE,
    },
    "POST /api/join/terms": {
      summary: "Ask what an invitation is for",
      by: "anybody",
      body: handoverModel,
      replies: { 200: replies.terms },
      errors: { 404: "wrong-code", 429: "throttled" },
    },
    "POST /api/join": {
      summary: "Join by an invitation",
      by: "anybody",
      body: models.joinModel,
      replies: { 201: replies.signedIn, 202: z.object({ awaitingApproval: z.literal(true) }) },
      errors: { 404: "wrong-code", 409: "username-taken", 429: "throttled" },
    },
    "POST /api/join-requests/{id}/approval": {
      summary: "Let somebody in",
      by: "teachersOfClass",
      replies: DONE,
    },
    "DELETE /api/join-requests/{id}": { summary: "Turn somebody away", by: "teachersOfClass", replies: DONE },
  },
};

export const tablets: Area = {
  tag: "Cards and tablets",
  page: "signing-in.md",
  routes: {
    "POST /api/classes/{id}/cards": {
      summary: "Give each pupil a username and pictures, unless they have them",
      by: "teachersOfClass",
      replies: { 200: z.object({ cards: z.array(replies.card) }) },
      errors: { 409: "class-too-large" },
    },
    "GET /api/classes/{id}/tablets": {
      summary: "List a class's tablets",
      by: "teachersOfClass",
      replies: { 200: z.object({ tablets: z.array(replies.held) }) },
    },
    "POST /api/classes/{id}/tablets": {
      summary: "Add a tablet",
      by: "teachersOfClass",
      body: models.newTabletModel,
      replies: { 201: z.object({ id: text, key: text }) },
      errors: { 409: "too-many" },
    },
    "DELETE /api/tablets/{id}": {
      summary: "Revoke a tablet, and its pupils' tokens",
      by: "teachersOfClass",
      replies: DONE,
    },
    "POST /api/tablet/news": {
      summary: "Get the tablet's pupils, and learn whose records have changed",
      by: "tablet",
      body: models.tabletNewsModel,
      replies: { 200: replies.tabletNews },
    },
  },
};
