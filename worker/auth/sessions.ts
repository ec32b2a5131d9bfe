import { createHash, randomBytes } from "node:crypto";
import { and, eq, lt, type SQL, type SQLWrapper } from "drizzle-orm";
import { type Access, runsClass } from "../../shared/access/access.ts";
import { DAY, MINUTE } from "../../shared/durations.ts";
import { toBase64Url } from "../../shared/text/base64.ts";
import { Problem } from "../http/problem.ts";
import { expectNotices } from "../nearby/notices.ts";
import type { Term } from "../space/term.ts";
import { accessOf } from "./accesses.ts";
import { type Session, sessionsTable, type Tablet, tabletsTable } from "./schema.ts";

/** A bearer token lasts this long after its last use: longer than any school holiday. */
export const LIFETIMES = { bearer: 180 * DAY, handover: 5 * MINUTE };
const RENEW_EVERY = 7 * DAY;

/** The watermark from just before each remembered session was read. */
const readThrough = new WeakMap<Session, number>();

export interface Caller {
  session: Session;
  access: Access;
  /** The watermark from just before `access` was read, so no change up to it is missing there. */
  through: number;
}

export function hashToken(token: string): string {
  return createHash("sha256").update(token).digest("base64url");
}

export function notSignedIn(): Problem {
  return new Problem(
    401,
    "not-signed-in",
    "Authorization: the token is missing, has expired or was revoked. Sign in again.",
  );
}

/** A token of 128 random bits, short because every request carries it, and how to store it. */
export function newSession(
  term: Term,
  personId: string,
  kind: Session["kind"],
  device?: string,
): [string, SQLWrapper[]] {
  const { orm } = term.database;
  const token = toBase64Url(randomBytes(16));
  const created = term.now();
  const expired = and(eq(sessionsTable.personId, personId), lt(sessionsTable.expires, created));
  const session = {
    tokenHash: hashToken(token),
    personId,
    kind,
    device,
    created,
    expires: created + LIFETIMES[kind],
  };
  return [token, [orm.delete(sessionsTable).where(expired), orm.insert(sessionsTable).values(session)]];
}

export async function findSession(
  term: Term,
  tokenHash: string,
  kind: Session["kind"],
): Promise<Session | undefined> {
  const session = await term.sessions.read(tokenHash, async () => {
    const { through, database } = term;
    const row = await database.orm
      .select()
      .from(sessionsTable)
      .where(eq(sessionsTable.tokenHash, tokenHash))
      .get();
    if (row) {
      readThrough.set(row, through);
    }
    return row;
  });
  return session?.kind === kind && session.expires > term.now() ? session : undefined;
}

/** Revokes sessions in one transaction with `alongside`. Call it inside `term.exclusively`. */
export async function revokeSessions(
  term: Term,
  where: SQL | undefined,
  alongside: SQLWrapper[] = [],
): Promise<void> {
  const { orm } = term.database;
  const revoked = await orm.select({ tokenHash: sessionsTable.tokenHash }).from(sessionsTable).where(where);
  const tokenHashes = revoked.map(({ tokenHash }) => tokenHash);
  await term.write([orm.delete(sessionsTable).where(where), ...alongside]);
  term.sessions.forget(tokenHashes);
  term.listener.revoked(tokenHashes);
  expectNotices(term);
}

export async function renewIfDue(term: Term, { tokenHash, expires: previous }: Session): Promise<void> {
  const expires = term.now() + LIFETIMES.bearer;
  if (expires - previous > RENEW_EVERY) {
    const update = term.database.orm.update(sessionsTable).set({ expires });
    await term.exclusively(() => term.write([update.where(eq(sessionsTable.tokenHash, tokenHash))]));
    term.sessions.forget([tokenHash]);
  }
}

/** Its maker saw the key, so it must not open a class that they no longer run. */
export async function isInService(term: Term, { maker, classId }: Tablet): Promise<boolean> {
  const access = await accessOf(term, maker);
  return !!access && runsClass(access, classId);
}

/** A tablet gains no staff rights, even if one of its pupils is given them. */
async function mayUseTablet(term: Term, { role }: Access, id: string): Promise<boolean> {
  const tablet = await term.tablets.read(id, () =>
    term.database.orm.select().from(tabletsTable).where(eq(tabletsTable.id, id)).get(),
  );
  return role === "student" && !!tablet && isInService(term, tablet);
}

/** Who holds this token, and what they may do now. Runs no query once both are remembered. */
export async function findCaller(term: Term, tokenHash: string): Promise<Caller | undefined> {
  const { through } = term;
  const session = await findSession(term, tokenHash, "bearer");
  const access = session && (await accessOf(term, session.personId));
  if (!session || !access || (session.tabletId && !(await mayUseTablet(term, access, session.tabletId)))) {
    return undefined;
  }
  // Triggers delete sessions on archiving and on promotion, which the memory of them does not know.
  if (Math.min(access.changed, through) > (readThrough.get(session) ?? 0)) {
    term.sessions.forget([tokenHash]);
    return findCaller(term, tokenHash);
  }
  return { session, access, through };
}

export async function callerOf(term: Term, tokenHash: string): Promise<Caller> {
  const caller = await findCaller(term, tokenHash);
  if (!caller) {
    throw notSignedIn();
  }
  return caller;
}

export async function authenticate(term: Term, token: string | undefined): Promise<Caller> {
  if (!token) {
    throw notSignedIn();
  }
  const caller = await callerOf(term, hashToken(token));
  await renewIfDue(term, caller.session);
  return caller;
}

export function bearerTokenOf(request: Request): string | undefined {
  return /^Bearer +(\S{1,200})$/i.exec(request.headers.get("Authorization") ?? "")?.[1];
}
