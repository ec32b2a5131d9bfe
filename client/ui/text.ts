import { createSignal } from "solid-js";
import type { Catalogue } from "../messages/en/index.ts";

export const [catalogue, setCatalogue] = createSignal({} as Catalogue);

/**
 * The message catalogue. The entry point fills it in before anything is drawn, so screens depend
 * on its type alone, and a changed message does not change their files. Reading it is reactive:
 * a new language rewords a screen in place, and what was typed stays.
 */
export const t = new Proxy({} as Catalogue, { get: (_, part) => catalogue()[part as keyof Catalogue] });

/** A message chosen by a code that may be newer than this release. */
export function messageFor(messages: Record<string, string>, code: string | null): string | undefined {
  return code !== null && Object.keys(messages).includes(code) ? messages[code] : undefined;
}

/** Translates a piece of English from outside the catalogue, if it is a known one. */
export function phrase(english: string): string {
  return messageFor(t.phrases, english) ?? english;
}
