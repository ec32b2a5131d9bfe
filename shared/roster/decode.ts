import { headerScore } from "./columns.ts";
import { RosterError } from "./roster.ts";

const WORDS_SAMPLED = 2_000;

/** For each code page, the words that the languages written in it could have, in lower case. */
const SPELLINGS: Record<string, RegExp[]> = {
  "windows-1252": [/^[a-zß-öø-ÿœšž]+$/],
  "windows-1250": [
    /^[a-záäčďéěíĺľňóôŕřšťúůýžćđ]+$/,
    /^[a-ząćęłńóśźż]+$/,
    /^[a-záéíóöőúüű]+$/,
    /^[a-zăâîşţ]+$/,
  ],
  "windows-1254": [/^(?:[a-zâçğıîöşûü]|\u0307)+$/],
  "windows-1257": [/^[a-ząčęėįšųūž]+$/, /^[a-zāčēģīķļņšūž]+$/, /^[a-zäõöüšž]+$/],
  "windows-1251": [/^(?![ъыь])[а-џґ]+$/],
  "windows-1253": [/^[ΐά-ρσ-ώ]*[ΐά-ςτ-ώ]$|^σ$/],
  "windows-1256": [/^(?!.*ة\p{L})[\u0621-\u06d2]+$/u],
  "windows-1255": [/^(?!.*[ךםןףץ].)[\u05b0-\u05ea]+$/],
  macintosh: [/^[a-zß-öø-ÿœ]+$/],
};

/** The last ones are never guessed, because almost any bytes make words in them. */
const CODE_PAGES = [...Object.keys(SPELLINGS), "windows-874", "gbk", "big5", "shift_jis", "euc-kr"];
const ENCODINGS = ["utf-8", ...CODE_PAGES];

/**
 * Western letters where Western languages put them. The same bytes elsewhere in a word are more
 * likely Polish, Czech or Turkish: "Núñez" is Spanish, but "Kamiñski" is "Kamiński".
 */
const SURELY_WESTERN =
  /^(?:[a-záâäçéëíóôöúüßœîšž]|(?<=[aeiouáéíóú])ñ(?=[aeiouáéíóú])|(?<=[^aeiou])[èê](?![aiouáíkz])|(?<=[aeo])ï|ã(?=[oe])|õ(?=e)|(?<![aeiou])[øåæ](?=[b-df-hj-np-tv-z])|[àìòù]$)+$/;

function decodeAs(encoding: string, bytes: Uint8Array): string | undefined {
  try {
    return new TextDecoder(encoding, { fatal: true, ignoreBOM: false }).decode(bytes);
  } catch {
    return undefined;
  }
}

/** By its byte-order mark or, for UTF-16 without one, by where its zero bytes fall. */
function markedEncoding(bytes: Uint8Array): string | undefined {
  const mark = ((bytes[0] ?? 0) << 8) | (bytes[1] ?? 0);
  const start = bytes.subarray(0, 400);
  const zeros = (parity: number): number => start.filter((byte, at) => !byte && at % 2 === parity).length;
  if (mark === 0xfffe || mark === 0xfeff) {
    return mark === 0xfffe ? "utf-16le" : "utf-16be";
  }
  if (Math.abs(zeros(1) - zeros(0)) > start.length / 50) {
    return zeros(1) > zeros(0) ? "utf-16le" : "utf-16be";
  }
  return mark === 0xefbb ? "utf-8" : undefined;
}

/** Each different run of letters and symbols that is not plain ASCII. */
function foreignWords(text: string): string[] {
  const words = new Set<string>();
  for (const [word] of text.matchAll(/[^\s!-@[-`{-~‘’“”–—°º«»،؛]{1,60}/g)) {
    if (/[^\0-~]/.test(word) && words.add(word).size >= WORDS_SAMPLED) {
      break;
    }
  }
  return [...words];
}

function isWellFormed(word: string, spelling: RegExp): boolean {
  const lacksGreekAccent = /^[Α-Ωα-ω][α-ω]{4,}$/.test(word);
  const hasStrayCapital = /\p{Ll}(?![A-Z])\p{Lu}|(?![a-z])\p{Ll}\p{Lu}|\p{Lu}{2}(?!ß)\p{Ll}/u.test(word);
  const isAllAccents = /[À-ž]{4}|^[À-ž]{3}$/.test(word);
  return spelling.test(word.toLowerCase()) && !lacksGreekAccent && !hasStrayCapital && !isAllAccents;
}

/** Takes a code page only when no other gives different text that is as believable. */
function guessCodePage(bytes: Uint8Array, firstRow: number): string {
  const readings = Object.entries(SPELLINGS).flatMap(([encoding, spellings]) => {
    const text = decodeAs(encoding, bytes);
    const words = foreignWords(text ?? "");
    const fits = spellings.some(
      (spelling) => words.filter((word) => !isWellFormed(word, spelling)).length <= words.length / 50,
    );
    const score = headerScore(text?.slice(0, 2_000).split(/[\r\n,;\t|]/) ?? []);
    return text && fits ? [{ encoding, words, score }] : [];
  });
  const best = readings.filter(({ score }) => readings.every((other) => other.score <= score));
  const [first] = best;
  const isWestern =
    first?.encoding === "windows-1252" &&
    first.words.every((word) => SURELY_WESTERN.test(word.toLowerCase()));
  if (first && (isWestern || best.every(({ words }) => words.join() === first.words.join()))) {
    return first.encoding;
  }
  const choices = [...new Set([...best.map(({ encoding }) => encoding), ...CODE_PAGES])];
  throw new RosterError("ask-encoding", [firstRow], { option: "encoding", choices });
}

function rowAt(text: string, index: number): number {
  return (
    text
      .slice(0, index)
      .replace(/\r\n?/g, "\n")
      .replace(/[^\n]+/g, "").length + 1
  );
}

/** Old programs end a file with a control character. Anywhere else, one means damage or another format. */
function requireText(text: string): void {
  const control = /(?![\s~-ÿ])\p{Cc}(?!\s?\s?$)/gu;
  if (/^(%PDF|\{\\rtf)/.test(text) || (text.slice(0, 200).match(control)?.length ?? 0) > 6) {
    throw new RosterError("not-a-table");
  }
  const at = text.search(control);
  if (at >= 0) {
    throw new RosterError("control-character", [rowAt(text, at)]);
  }
}

/** `guessed` names the code page, if it had to be worked out. A byte-order mark beats `stated`. */
export function decodeText(bytes: Uint8Array, stated?: string): { text: string; guessed?: string } {
  const marked = markedEncoding(bytes);
  const text = decodeAs(marked ?? stated ?? "utf-8", bytes);
  if (text !== undefined) {
    requireText(text);
    return { text };
  }
  if (marked) {
    throw new RosterError("damaged");
  }
  if (stated) {
    throw new RosterError("wrong-encoding", [stated], { option: "encoding", choices: ENCODINGS });
  }
  const lossy = new TextDecoder().decode(bytes);
  requireText(lossy);
  const guessed = guessCodePage(bytes, rowAt(lossy, lossy.indexOf("\ufffd")));
  return { text: decodeAs(guessed, bytes) ?? "", guessed };
}
