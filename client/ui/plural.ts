import { localeOf } from "./languages.ts";

type Forms = Partial<Record<Intl.LDMLPluralRule, string>> & { other: string };

/** Making a format costs far more than using one, so it waits until it is needed and is then kept. */
export function numbersOf(language: string): (value: number) => string {
  let format: Intl.NumberFormat | undefined;
  return (value) => {
    format ??= new Intl.NumberFormat(localeOf(language));
    return format.format(value);
  };
}

/** Makes messages that choose their form by a count. `#` stands for the number. */
export function pluralsOf(language: string): (forms: Forms) => (count: number) => string {
  const rules = new Intl.PluralRules(language);
  const number = numbersOf(language);
  return (forms) => (count) => (forms[rules.select(count)] ?? forms.other).replace("#", number(count));
}
