/** Opening an envelope as its author, and writing its receipt. Who carried it makes no difference. */
import { eq } from "drizzle-orm";
import { LIMITS } from "../../shared/limits.ts";
import {
  type Answer,
  type Errand,
  envelopeModel,
  errandModel,
  idOfEnvelope,
  type Receipt,
} from "../../shared/nearby/envelope.ts";
import { isSignedBy, type PublicKeys, seal, unseal } from "../../shared/nearby/jose.ts";
import { bytesOf, claimOf, signValue } from "../../shared/nearby/messages.ts";
import { toBase64Url } from "../../shared/text/base64.ts";
import { encodeCompact } from "../../shared/wire/compact.ts";
import { type Caller, callerOf, renewIfDue } from "../auth/sessions.ts";
import { parseWith, requireFewValues } from "../http/body.ts";
import { outcomeOf, unwrap } from "../http/problem.ts";
import type { Term } from "../space/term.ts";
import { certificatesTable } from "./schema.ts";
import { spaceKeys } from "./space-keys.ts";

export interface Author {
  tokenHash: string;
  keys: PublicKeys;
}

/** An envelope whose signature is good. */
export interface Opened {
  author: Author;
  errand: unknown;
}

/** Undefined if it is for another space, has been changed, or was not signed by a device of this one. */
export async function openEnvelope(term: Term, envelope: string): Promise<Opened | undefined> {
  const signed = await unseal(await spaceKeys(term), bytesOf(envelope));
  const claim = signed && claimOf(envelopeModel, signed, LIMITS.bodyBytes);
  if (!claim) {
    return undefined;
  }
  const { serial, tokenHash, keys } = certificatesTable;
  const author = await term.database.orm
    .select({ tokenHash, keys })
    .from(certificatesTable)
    .where(eq(serial, claim.serial))
    .get();
  return author && (await isSignedBy(author.keys, "envelope", signed))
    ? { author, errand: claim.errand }
    : undefined;
}

/**
 * Runs an errand with its author's session. Whatever goes wrong is the author's answer, so that one
 * envelope never holds up its carrier (S8), unless the space is busy and all of them must come again.
 */
export async function runErrand(
  term: Term,
  { author, errand }: Opened,
  run: (errand: Errand, caller: Caller) => Promise<Answer>,
): Promise<Answer> {
  const attempt = async (): Promise<Answer> => {
    const caller = await callerOf(term, author.tokenHash);
    await renewIfDue(term, caller.session);
    requireFewValues(errand);
    return run(parseWith(errandModel, errand), caller);
  };
  const outcome = await outcomeOf(attempt());
  if (!("problem" in outcome) || outcome.problem.status === 503) {
    return unwrap(outcome);
  }
  const { code, message, extras } = outcome.problem;
  return { problem: { code, detail: message, survivor: extras.survivor } };
}

function refusedIn({ reply, problem }: Answer): Receipt["refused"] {
  const places = (reply?.verdicts ?? []).flatMap(({ status }, index) =>
    status === "refused" ? [index] : [],
  );
  return problem ? true : places.length > 0 ? places : undefined;
}

/** With no author, the receipt only tells the carrier to let the envelope go. */
export async function writeReceipt(
  term: Term,
  envelope: string,
  answered: { author: Author; answer: Answer } | undefined,
): Promise<string> {
  const receipt: Receipt = {
    id: await idOfEnvelope(envelope),
    through: answered?.answer.reply?.through ?? term.through,
    refused: answered ? refusedIn(answered.answer) : true,
    isEarly: answered?.answer.reply?.verdicts?.some(({ code }) => code === "missing-parent") || undefined,
    answer: answered && toBase64Url(await seal(answered.author.keys, encodeCompact(answered.answer))),
  };
  return toBase64Url(await signValue(await spaceKeys(term), "receipt", receipt));
}
