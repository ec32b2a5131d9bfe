import { lte, sql } from "drizzle-orm";
import { type NewSpace, newSpaceModel } from "../../shared/api/models.ts";
import type { CreatedSpace } from "../../shared/api/replies.ts";
import { HOUR, SECOND } from "../../shared/durations.ts";
import { LIMITS } from "../../shared/limits.ts";
import type { SignUpPolicy, SignUpTerms } from "../../shared/school/replies.ts";
import { hashPassword } from "../auth/password-hash.ts";
import type { Env } from "../env.ts";
import { addressOf } from "../http/address.ts";
import { readBody } from "../http/body.ts";
import { Problem } from "../http/problem.ts";
import { replyWithSecret } from "../http/reply.ts";
import { ask } from "../routes/edge.ts";
import { createSpace, freeSlots, openDirectory } from "./directory.ts";
import { spaceUrl } from "./host.ts";
import { attemptsTable } from "./schema.ts";
import { isSecret } from "./secrets.ts";
import { coordinatorOf } from "./slots.ts";

const USUAL_TRIES_PER_HOUR = 10;

/** A mistake in the settings closes sign-up. It never opens it. */
function policyOf({ SIGN_UP, SIGN_UP_CODE }: Env): SignUpPolicy {
  return SIGN_UP === "open" || (SIGN_UP === "code" && SIGN_UP_CODE) ? SIGN_UP : "closed";
}

/** No coordinator puts the directory's writes in turn, so one statement both counts and reads. */
async function countTry(request: Request, env: Env): Promise<void> {
  const directory = await openDirectory(env);
  const now = Date.now();
  const [, counted] = await directory.batch<{ count: number; until: number }>([
    directory.orm.delete(attemptsTable).where(lte(attemptsTable.until, now)),
    directory.orm
      .insert(attemptsTable)
      .values({ subject: `sign-up ${addressOf(request)}`, count: 1, until: now + HOUR })
      .onConflictDoUpdate({ target: attemptsTable.subject, set: { count: sql`count + 1` } })
      .returning(),
  ]);
  const tries = counted?.[0];
  if (tries && tries.count > (Number(env.SIGN_UPS_PER_HOUR) || USUAL_TRIES_PER_HOUR)) {
    const retryAfter = Math.ceil((tries.until - now) / SECOND);
    const detail = `Too many sign-ups from this address. Try again in ${Math.ceil(retryAfter / 60)} minutes.`;
    throw new Problem(429, "throttled", detail, { retryAfter });
  }
}

export function readNewSpace(request: Request): Promise<NewSpace> {
  return readBody(request, newSpaceModel, LIMITS.smallBodyBytes);
}

export async function openSpace(request: Request, env: Env, space: NewSpace): Promise<Response> {
  const { slug, code: _, admin, ...school } = space;
  const { password, ...person } = admin;
  const handover = await createSpace(env, space, async ({ slot, generation }) =>
    ask(coordinatorOf(env, slot, generation), "setUp", {
      person,
      passwordHash: hashPassword(password),
      school,
    }),
  );
  const url = spaceUrl(request, env, slug);
  const created: CreatedSpace = { url, signInUrl: `${url}/#handover=${handover}` };
  return replyWithSecret(created, 201);
}

export async function signUp(request: Request, env: Env): Promise<Response> {
  const policy = policyOf(env);
  if (policy === "closed") {
    throw new Problem(403, "sign-up-closed", "This service is not taking sign-ups. Ask whoever runs it.");
  }
  const space = await readNewSpace(request);
  await countTry(request, env);
  if (policy === "code" && !isSecret(space.code?.trim(), env.SIGN_UP_CODE)) {
    const detail = "code: is missing or wrong. Ask whoever runs this service for its sign-up code.";
    throw new Problem(403, "wrong-sign-up-code", detail, { field: "code" });
  }
  return openSpace(request, env, space);
}

export async function signUpTerms(_: Request, env: Env): Promise<Response> {
  const terms: SignUpTerms = { policy: policyOf(env), hasRoom: (await freeSlots(env)) > 0 };
  return Response.json(terms, { headers: { "Cache-Control": "no-store" } });
}
