/** A credential for a lesson that talks to the server itself, such as one opened on another host. */
import { randomBytes } from "node:crypto";
import { and, desc, eq, gt, lte, notInArray } from "drizzle-orm";
import type { Access } from "../../shared/access/access.ts";
import { lessonsTable } from "../../shared/collections/lessons.ts";
import { peopleTable } from "../../shared/collections/people.ts";
import { HOUR } from "../../shared/durations.ts";
import { LIMITS } from "../../shared/limits.ts";
import { isoTime } from "../../shared/sync/records.ts";
import { type Launch, launchOf, launchParameters } from "../../shared/xapi/launch.ts";
import { findCaller, hashToken } from "../auth/sessions.ts";
import { readBody } from "../http/body.ts";
import { Problem } from "../http/problem.ts";
import { replyWithSecret } from "../http/reply.ts";
import { signedIn } from "../space/handler.ts";
import type { Term } from "../space/term.ts";
import { newLaunchModel } from "./models.ts";
import { launchesTable } from "./schema.ts";

/** The user name of every launch's Basic credential. No key looks like it. */
export const LAUNCH_USER = "launch";
const LIFETIME = 4 * HOUR;
const LAUNCHES_PER_SESSION = 20;

export const createLaunch = signedIn(async (request, { term }, { session: { personId, tokenHash } }) => {
  const { lessonId } = await readBody(request, newLaunchModel, LIMITS.smallBodyBytes);
  const { orm } = term.database;
  const lesson = await orm.select().from(lessonsTable).where(eq(lessonsTable.id, lessonId)).get();
  if (!lesson || lesson.deleted) {
    throw new Problem(404, "no-record", "lessonId: there is no such lesson", { field: "lessonId" });
  }
  const learner = await orm.select().from(peopleTable).where(eq(peopleTable.id, personId)).get();
  const { origin } = new URL(request.url);
  const launch = launchOf(personId, lesson, origin);
  const { activityId, registration } = launch;
  const secret = randomBytes(16).toString("hex");
  const expires = term.now() + LIFETIME;
  const ofSession = eq(launchesTable.tokenHash, tokenHash);
  const newest = orm
    .select({ secretHash: launchesTable.secretHash })
    .from(launchesTable)
    .where(ofSession)
    .orderBy(desc(launchesTable.expires))
    .limit(LAUNCHES_PER_SESSION - 1);
  await term.exclusively(() =>
    term.write([
      orm.delete(launchesTable).where(lte(launchesTable.expires, term.now())),
      orm.delete(launchesTable).where(and(ofSession, notInArray(launchesTable.secretHash, newest))),
      orm
        .insert(launchesTable)
        .values({ secretHash: hashToken(secret), tokenHash, lessonId, activityId, registration, expires }),
    ]),
  );
  const auth = `Basic ${btoa(`${LAUNCH_USER}:${secret}`)}`;
  const parameters = launchParameters(launch, learner ?? { id: personId }, {
    endpoint: `${origin}/xapi/`,
    auth,
  });
  return replyWithSecret({ ...parameters, expires: isoTime(expires) }, 201);
});

export async function findLaunch(
  term: Term,
  secret: string,
): Promise<{ access: Access; launch: Omit<Launch, "homePage"> } | undefined> {
  const launch = await term.database.orm
    .select()
    .from(launchesTable)
    .where(and(eq(launchesTable.secretHash, hashToken(secret)), gt(launchesTable.expires, term.now())))
    .get();
  const access = launch && (await findCaller(term, launch.tokenHash))?.access;
  return launch && access && { access, launch };
}
