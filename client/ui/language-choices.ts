/** Who reads which language on this device. */
import { type Language, spokenOf } from "./languages.ts";

/** By person's id, and under the two keys below. */
export type Choices = Record<string, string | undefined>;

/** Chosen before signing in, by somebody whom the device does not know yet. */
export const VISITOR = "@visitor";
/** The school's setting as last heard, which is empty if it has none. */
export const SCHOOL = "@school";

export interface Readers {
  activeId?: string;
  /** Everybody who is signed in on the device. */
  ids: string[];
}

/** Best first. A locked phone speaks its owner's language, but a shared one favours nobody. */
export function wantedBy(
  choices: Choices,
  { activeId, ids }: Readers,
  browser: readonly string[],
): Language[] {
  const readerId = activeId ?? (ids.length === 1 ? ids[0] : undefined);
  const tags = [choices[VISITOR], readerId && choices[readerId], choices[SCHOOL], ...browser, "en"];
  return [...new Set(spokenOf(tags))];
}

/** A choice made on the way in belongs to whoever comes in, and not to the next person. */
export function claimedBy(choices: Choices, personId: string | undefined): Choices {
  const { [VISITOR]: chosen, ...rest } = choices;
  return chosen && personId ? { ...rest, [personId]: chosen } : choices;
}
