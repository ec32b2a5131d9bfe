import { randomBytes } from "node:crypto";
import { and, eq } from "drizzle-orm";
import { ADMINS_ONLY } from "../../shared/collections/refusals.ts";
import { LIMITS } from "../../shared/limits.ts";
import { isoTime } from "../../shared/sync/records.ts";
import type { CreatedKey, KeySummary } from "../../shared/xapi/keys.ts";
import { XAPI_LIMITS } from "../../shared/xapi/limits.ts";
import { hashToken } from "../auth/sessions.ts";
import { readBody } from "../http/body.ts";
import { Problem } from "../http/problem.ts";
import { noContent, reply, replyWithSecret, wantsCompact } from "../http/reply.ts";
import { type Handler, signedIn } from "../space/handler.ts";
import type { Term } from "../space/term.ts";
import { newKeyModel } from "./models.ts";
import { keysTable } from "./schema.ts";

const NO_STORE = { "Cache-Control": "no-store" };

function forAdmins(handle: Handler): Handler {
  return signedIn((request, context, { access }) => {
    if (access.role !== "admin") {
      throw new Problem(403, ADMINS_ONLY.code, "Only an admin may see or change xAPI keys");
    }
    return handle(request, context);
  });
}

export const createKey = forAdmins(async (request, { term }) => {
  const { name } = await readBody(request, newKeyModel, LIMITS.smallBodyBytes);
  const { orm } = term.database;
  const [key, secret] = [randomBytes(6).toString("hex"), randomBytes(20).toString("hex")];
  const created = term.now();
  await term.exclusively(async () => {
    if ((await orm.$count(keysTable)) >= XAPI_LIMITS.keys) {
      throw new Problem(409, "too-many-keys", `A space may have ${XAPI_LIMITS.keys} keys. Revoke one first.`);
    }
    await term.write([orm.insert(keysTable).values({ key, secretHash: hashToken(secret), name, created })]);
  });
  const made: CreatedKey = { key, secret, name, created: isoTime(created) };
  return wantsCompact(request) ? reply(request, made, NO_STORE) : replyWithSecret(made, 201);
});

export const listKeys = forAdmins(async (request, { term }) => {
  const rows = await term.database.orm.select().from(keysTable).orderBy(keysTable.created);
  const items = rows.map(({ key, name, created }): KeySummary => ({ key, name, created: isoTime(created) }));
  return reply(request, { items }, NO_STORE);
});

export const revokeKey = forAdmins(async ({ params }, { term }) => {
  const { orm } = term.database;
  const isThisKey = eq(keysTable.key, params.key ?? "");
  await term.exclusively(async () => {
    if ((await orm.$count(keysTable, isThisKey)) === 0) {
      throw new Problem(404, "no-record", "There is no such key");
    }
    await term.write([orm.delete(keysTable).where(isThisKey)]);
  });
  return noContent();
});

export async function isKey({ database }: Term, key: string, secret: string): Promise<boolean> {
  const matches = and(eq(keysTable.key, key), eq(keysTable.secretHash, hashToken(secret)));
  return (await database.orm.$count(keysTable, matches)) > 0;
}
