/** The options of the settings. Their names come from the browser, so they cost no bytes. */
import type { Option } from "../../ui/field.tsx";
import { t } from "../../ui/text.ts";

const LANGUAGES =
  "am ar bn de el en es fa fil fr ha hi id ig km my ne pt ps ru rw si so sw ta tg th tr uk ur vi xh yo zh zu".split(
    " ",
  );

function withCurrent(values: readonly string[], current: string | null): string[] {
  return [...new Set(current ? [...values, current] : values)];
}

function byLabel(a: Option, b: Option): number {
  return a.label.localeCompare(b.label);
}

export function languageOptions(current: string | null): Option[] {
  const names = new Intl.DisplayNames(t.language, { type: "language" });
  const known = LANGUAGES.map((value) => ({ value, label: names.of(value) ?? value }));
  const other = current && !LANGUAGES.includes(current) ? [{ value: current, label: current }] : [];
  return [{ value: "", label: t.people.notGiven }, ...[...known, ...other].sort(byLabel)];
}

export function timeZoneOptions(current: string | null): Option[] {
  // Chrome 98 cannot list them.
  const zones = withCurrent([...(Intl.supportedValuesOf?.("timeZone") ?? []), "UTC"], current);
  const options = zones.map((value) => ({ value, label: value.replaceAll("_", " ") }));
  return [{ value: "", label: t.school.deviceZone }, ...options.sort(byLabel)];
}

/** Monday first, numbered as the calendar numbers them. */
export function weekdayOptions(): { day: number; label: string }[] {
  const format = new Intl.DateTimeFormat(t.language, { weekday: "short", timeZone: "UTC" });
  // 1 January 2024 was a Monday.
  return [1, 2, 3, 4, 5, 6, 7].map((day) => ({ day, label: format.format(Date.UTC(2024, 0, day)) }));
}
