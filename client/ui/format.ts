import { localeOf } from "./languages.ts";
import { t } from "./text.ts";

export function locale(): string {
  return localeOf(t.language);
}

/** Making a format costs far more than using one, and a table uses it in every cell. */
const numberFormats: Record<string, Intl.NumberFormat> = {};

/** A percentage is given as a number out of 100. */
export function formatNumber(value: number, style: "decimal" | "percent" = "decimal"): string {
  const key = t.language + style;
  numberFormats[key] ??= new Intl.NumberFormat(locale(), { style, maximumFractionDigits: 2 });
  return numberFormats[key].format(style === "percent" ? value / 100 : value);
}

export function formatDay(day: string): string {
  const options = {
    weekday: "short",
    day: "numeric",
    month: "short",
    year: "numeric",
    timeZone: "UTC",
  } as const;
  return new Intl.DateTimeFormat(locale(), options).format(Date.parse(day));
}

export function formatMoment(time: number): string {
  return new Intl.DateTimeFormat(locale(), { dateStyle: "medium", timeStyle: "short" }).format(time);
}

export function formatBytes(bytes: number): string {
  const [unit, size] =
    bytes >= 1e9
      ? ["gigabyte", bytes / 1e9]
      : bytes >= 1e6
        ? ["megabyte", bytes / 1e6]
        : ["kilobyte", bytes / 1e3];
  return new Intl.NumberFormat(locale(), {
    style: "unit",
    unit,
    maximumFractionDigits: size < 10 ? 1 : 0,
  }).format(size);
}
