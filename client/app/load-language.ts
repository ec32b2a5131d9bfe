import { IMPORT_FAULTS } from "../../shared/content/import-faults.ts";
import { WORDING } from "../../shared/roster/wording.ts";
import { catalogueOf } from "../ui/catalogue.ts";
import type { Language } from "../ui/languages.ts";
import { pluralsOf } from "../ui/plural.ts";
import type { Loaded } from "../ui/speak.ts";

// Using here what the languages import makes it come with the page, so that each of them is a single request.
[IMPORT_FAULTS, WORDING, catalogueOf, pluralsOf].forEach(Object.freeze);

const LOADERS: Record<Language, () => Promise<Loaded>> = {
  en: () => import("../messages/en/english-messages.ts"),
  fr: () => import("../messages/fr/optional-language-fr.ts"),
  es: () => import("../messages/es/optional-language-es.ts"),
  sw: () => import("../messages/sw/optional-language-sw.ts"),
  ar: () => import("../messages/ar/optional-language-ar.ts"),
};

const loads: Partial<Record<Language, Promise<Loaded>>> = {};

/** Some browsers remember that an import failed until the page is reloaded. A new fragment makes them ask again. */
function importAgain(error: unknown): Promise<Loaded> {
  const path = /\/assets\/[\w-]+\.js/.exec(String(error))?.[0];
  return path ? import(/* @vite-ignore */ `${path}#${Date.now()}`) : Promise.reject(error);
}

/** Undefined if it is not on the device and cannot be fetched. */
export function loadLanguage(language: Language): Promise<Loaded | undefined> {
  loads[language] ??= LOADERS[language]().catch(importAgain);
  return loads[language].catch(() => {
    loads[language] = undefined;
    return undefined;
  });
}
