import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { ROOT } from "../../cli/paths.ts";
import { hasNames, layoutOf } from "../../shared/roster/columns.ts";
import { NOTICE_WORDS } from "../../worker/http/notice-words.ts";
import { LANGUAGE_NAMES } from "../ui/languages.ts";
import { english } from "./en/index.ts";

const TRANSLATED = Object.keys(LANGUAGE_NAMES).filter((language) => language !== "en");
const catalogues = Object.fromEntries(
  await Promise.all(
    TRANSLATED.map(async (language) => [
      language,
      (await import(`./${language}/optional-language-${language}.ts`)).catalogue,
    ]),
  ),
);

/** Names, and words that a language really shares with English. */
const SHARED_WORDS = {
  all: "Daftari OneRoster",
  fr: "Absent Alphabet Audio Catalogue Classes classes Description Document Invitations Minutes Pause Score Scores Total absent A E P",
  es: "Audio PIN Total Video A P bytes",
  sw: "PIN Video",
  ar: "",
};

/** Codes that no screen shows by `errors`. */
const NOT_SHOWN = {
  "only other programs can cause them":
    "bad-range files-missing no-operator no-route not-a-socket not-found not-operator not-runnable read-only reserved-address too-many-records unknown-encoding",
  "only the operator meets them": "current-unreadable incomplete newer-backup slot-in-use unknown-restore",
  "the app acts on them": "moved not-own-page restored used-link",
  "they have wording of their own": "not-importable throttled unreadable-feed",
  "it is Zod's": "custom",
};

const SOURCES = ["worker", "shared", "client"]
  .flatMap((folder) => readdirSync(join(ROOT, folder), { recursive: true }).map((path) => join(folder, path)))
  .filter((path) => /\.tsx?$/.test(path) && !/\.test\.|^client.messages/.test(path))
  .map((path) => readFileSync(join(ROOT, path), "utf8"))
  .join("\n");

const VALUES = [37, 41, 53];
const latinDigits = (text) => text.replace(/[٠-٩]/g, (digit) => digit.charCodeAt(0) - 0x660);
const plain = (text) => latinDigits(text).replace(/[\u2066-\u2069]/g, "");

/** Every message by its path, with `VALUES` as its parameters. */
function textsOf(part, path = "") {
  if (typeof part === "object") {
    return Object.assign({}, ...Object.entries(part).map(([key, each]) => textsOf(each, `${path}/${key}`)));
  }
  return { [path]: plain(typeof part === "function" ? part(...VALUES) : part) };
}

const inEnglish = textsOf(english);
const parametersOf = (text) => [...new Set(text.match(/\{\d\}|\b(37|41|53)\b|#/g))].sort();

describe.each(TRANSLATED)("%s", (language) => {
  const catalogue = catalogues[language];
  const texts = textsOf(catalogue);

  it("has every message, with the same parameters", () => {
    expect(catalogue.language).toBe(language);
    expect(Object.keys(inEnglish).filter((path) => !texts[path]?.trim())).toEqual([]);
    for (const [path, text] of Object.entries(inEnglish)) {
      expect(parametersOf(texts[path]), path).toEqual(parametersOf(text));
    }
  });

  it("has nothing left in English", () => {
    const shared = `${SHARED_WORDS.all} ${SHARED_WORDS[language]}`.split(" ");
    const originals = {
      ...inEnglish,
      ...textsOf(Object.fromEntries(Object.keys(catalogue.phrases).map((key) => [key, key])), "/phrases"),
    };
    const left = Object.entries(texts).filter(([path, text]) => {
      const words = text.replace(/https:\S+/g, "").match(/\p{L}+/gu) ?? [];
      const isCopy = text === originals[path] && words.some((word) => !shared.includes(word));
      return isCopy || words.some((word) => /^(the|and|your?|this|that|with|not|is|of)$/i.test(word));
    });
    expect(left).toEqual([]);
  });

  it("has a message for every code that the server or the data layer can give", () => {
    const found = SOURCES.matchAll(/(?:new (?:Problem|DataError)\(\s*(?:\w+,\s*)?|\bcode: )"([a-z-]+)"/g);
    const codes = new Set([...found].map(([, code]) => code));
    const { byCode, general } = catalogue.errors;
    const known = [byCode, general, catalogue.roster.remarks].flatMap(Object.keys);
    const excused = Object.values(NOT_SHOWN).join(" ").split(" ");
    expect(
      excused.filter((code) => known.includes(code)),
      "no longer need an excuse",
    ).toEqual([]);
    expect(codes.size).toBeGreaterThan(60);
    expect([...codes].filter((code) => !known.includes(code) && !excused.includes(code))).toEqual([]);
  });

  it("translates only phrases that the code still uses, and every notice page", () => {
    expect(Object.keys(catalogue.phrases).filter((phrase) => !SOURCES.includes(phrase))).toEqual([]);
    expect(Object.keys(NOTICE_WORDS[language].byCode)).toEqual(Object.keys(NOTICE_WORDS.fr.byCode));
  });

  it("gives an example of pasted cells that the importer understands", () => {
    const lines = catalogue.roster.pasteExample.split("\n");
    const { columns } = layoutOf(lines.map((line, index) => ({ row: index + 1, cells: line.split(", ") })));
    expect([hasNames(columns), columns[1]]).toEqual([true, "class"]);
  });
});

it("counts in all six of Arabic's forms, and by each language's own rule", () => {
  expect([0, 1, 2, 3, 11, 100, 103].map(catalogues.ar.classes.pupils).map(plain)).toEqual([
    "لا طلاب",
    "طالب واحد",
    "طالبان",
    "3 طلاب",
    "11 طالبًا",
    "100 طالب",
    "103 طلاب",
  ]);
  expect([0, 1, 2000].map(catalogues.fr.classes.pupils)).toEqual(["0 élève", "1 élève", "2\u202f000 élèves"]);
  expect([1, 2].map(catalogues.sw.classes.pupils)).toEqual(["Mwanafunzi 1", "Wanafunzi 2"]);
});

it("sets names apart in Arabic, so that a Latin one keeps its order", () => {
  expect(catalogues.ar.members.moved("4 B.")).toContain("\u20684 B.\u2069");
  expect(catalogues.ar.roster.remarks["bad-email"]).toContain("\u2068{0}\u2069");
});
