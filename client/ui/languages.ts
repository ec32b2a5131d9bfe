/** Each language by its own name, which is how somebody who reads no other finds it. */
export const LANGUAGE_NAMES = {
  en: "English",
  fr: "Français",
  es: "Español",
  sw: "Kiswahili",
  ar: "العربية",
};

export type Language = keyof typeof LANGUAGE_NAMES;

export function directionOf(language: string): "ltr" | "rtl" {
  return language === "ar" ? "rtl" : "ltr";
}

/** Those of some tags, such as `fr-SN`, that Daftari speaks, in their order. */
export function spokenOf(tags: readonly (string | null | undefined)[]): Language[] {
  return tags
    .map((tag) => tag?.split("-")[0]?.toLowerCase() ?? "")
    .filter((language): language is Language => Object.keys(LANGUAGE_NAMES).includes(language));
}

/** The user's own region, when it speaks the language. It decides the digits and the order of a date. */
export function localeOf(language: string): string {
  const regional = new RegExp(`^${language}-([A-Z]{2}|\\d{3})$`);
  return navigator.languages.find((tag) => regional.test(tag)) ?? language;
}
