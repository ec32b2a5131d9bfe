import type { Values } from "../../../shared/collections/collection.ts";
import type { ChangeSummary } from "../../data/repositories/sync.ts";
import { formatDay } from "../../ui/format.ts";
import { messageFor, t } from "../../ui/text.ts";

function describeField(field: string, value: unknown): string | undefined {
  switch (field) {
    case "deleted":
      return value ? t.sync.removed : t.sync.restored;
    case "status":
      return messageFor(t.register.statuses, String(value));
    case "role":
      return messageFor(t.common.roles, String(value));
    case "beginDate":
    case "endDate":
      return `${t.members[field]}: ${typeof value === "string" ? formatDay(value) : "–"}`;
    default: {
      const label = messageFor(t.sync.fields, field);
      return label && `${label}: ${value ?? "–"}`;
    }
  }
}

export function describeValues(values: Values): string {
  const shown = values.deleted ? { deleted: true } : values;
  return Object.entries(shown)
    .filter(([field]) => field !== "deleted" || !("status" in shown))
    .flatMap(([field, value]) => describeField(field, value) ?? [])
    .join(", ");
}

/** Who or what a change is about, and what it says, in the school's words. */
export function describeChange({ collection, names, values }: ChangeSummary): {
  title: string;
  detail: string;
} {
  const [subject, ...others] = Object.values(names).filter(Boolean);
  const day = typeof values.date === "string" ? formatDay(values.date) : undefined;
  const kind = messageFor(t.sync.kinds, collection) ?? collection;
  return {
    title: subject ?? kind,
    detail: [describeValues(values) || kind, ...others, day].filter(Boolean).join(t.common.separator),
  };
}

/** The fields of a refused change that are typed text, and so can be corrected. */
export function fixableFields({ values }: ChangeSummary): { field: string; label: string }[] {
  return Object.entries(t.sync.fields).flatMap(([field, label]) =>
    typeof values[field] === "string" ? [{ field, label }] : [],
  );
}
