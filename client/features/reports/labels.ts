import type { Days } from "../../../shared/reports/periods.ts";
import { type Figure, type Group, type Grouping, PERCENTAGES } from "../../../shared/reports/report.ts";
import { formatNumber, locale } from "../../ui/format.ts";
import { messageFor, t } from "../../ui/text.ts";

const STYLES = {
  day: { day: "numeric", month: "short" },
  date: { dateStyle: "medium" },
  month: { month: "long", year: "numeric" },
} as const;

/** Making a format costs far more than using one, and a table uses it on every row. */
const formats: Record<string, Intl.DateTimeFormat> = {};

export function formatAs(style: keyof typeof STYLES, day: string): string {
  const key = t.language + style;
  formats[key] ??= new Intl.DateTimeFormat(locale(), { ...STYLES[style], timeZone: "UTC" });
  return formats[key].format(Date.parse(day));
}

export function formatDays({ from, to }: Days): string {
  return `${formatAs("date", from)} – ${formatAs("date", to)}`;
}

export function formatFigure(figure: Figure, value: number | null | undefined): string {
  return typeof value === "number"
    ? formatNumber(value, PERCENTAGES.includes(figure) ? "percent" : "decimal")
    : "–";
}

export function groupLabel(grouping: Grouping | undefined, { name }: Group): string {
  if (name === null) {
    return grouping === "term" ? t.reports.noTerm : t.reports.unknown;
  }
  if (grouping === "day" || grouping === "week" || grouping === "month") {
    return formatAs(grouping === "month" ? "month" : "day", name);
  }
  return (grouping === "gender" && messageFor(t.people.genders, name)) || name;
}

/** English keeps the API's own headings, which programs read. No heading needs quoting. */
export function withLocalHeadings(csv: string): string {
  const headings = { ...t.reports.groupings, ...t.reports.figures };
  const translate = (heading: string, name: string, id = ""): string =>
    messageFor(headings, name)?.concat(id && " (id)") ?? heading;
  return t.language === "en"
    ? csv
    : csv.replace(/.*/, (row) => row.replace(/([a-z]\w*?)(Id)?\b/g, translate));
}
