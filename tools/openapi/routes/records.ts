/** A school's records in bulk: the roster, and reports. */
import * as z from "zod/mini";
import { ROLES } from "../../../shared/access/access.ts";
import { attendance } from "../../../shared/collections/attendance.ts";
import * as field from "../../../shared/collections/fields.ts";
import { GENDERS } from "../../../shared/collections/people.ts";
import {
  FIGURES,
  FILTERS,
  GROUPINGS,
  groupingsOf,
  PERCENTAGES,
  type ReportName,
} from "../../../shared/reports/report.ts";
import { FIELDS } from "../../../shared/roster/columns.ts";
import { DETAILS } from "../../../shared/roster/roster.ts";
import { exportModel, importModel } from "../../../worker/roster/models.ts";
import type { Area, Route } from "../route.ts";
import { named, told } from "../schemas.ts";
import { CONDITIONAL } from "./collections.ts";

const text = z.string();

function shapeOf<Name extends string>(
  names: readonly Name[],
  modelOf: (name: Name) => z.ZodMiniType,
): Record<string, z.ZodMiniType> {
  return Object.fromEntries(names.map((name) => [name, modelOf(name)]));
}

const remark = z.object({ message: text, code: text });
const plan = z.object({
  people: z.array(
    z.object({
      id: text,
      givenName: text,
      ...shapeOf(["familyName", ...DETAILS], () => z.optional(text)),
      role: z.enum(ROLES),
      classes: z.array(text),
      outcome: z.enum(["added", "updated", "unchanged"]),
    }),
  ),
  problems: z.array(z.extend(remark, { row: z.int(), file: z.optional(text) })),
  newClasses: z.array(text),
  notes: z.array(remark),
});

export const roster: Area = {
  tag: "Roster",
  page: "roster.md",
  routes: {
    "POST /api/roster/import": {
      summary: "Import people from CSV, XLSX or a OneRoster zip",
      notes: `\`columns\` says what each column holds, with commas between: ${FIELDS.join(", ")}.`,
      by: "admins",
      query: importModel.shape,
      body: { "*/*": null },
      replies: { 200: plan },
    },
    "GET /api/roster/export": {
      summary: "Export people and classes",
      by: "admins",
      query: exportModel.shape,
      replies: { 200: { "text/csv": null, "application/zip": null } },
      gives: ["Content-Disposition"],
    },
  },
};

const percentage = named("Percentage", z.nullable(z.number()), {
  description: "To one decimal place. Null where there is nothing to take a share of.",
});
const group = named("ReportGroup", z.object({ id: z.nullable(text), name: z.nullable(text) }));

function reportRoute(report: ReportName): Route {
  const isRegister = report === "register";
  const filters = shapeOf(
    FILTERS.filter((name) => name !== "lessonId" || report === "lessons"),
    (name) => {
      const model = name === "gender" ? z.enum(GENDERS) : field.id;
      return isRegister && name === "classId" ? model : z.optional(model);
    },
  );
  const asked = { from: field.day, to: field.day, ...filters };
  const groupings = groupingsOf(report).join(", ");
  const figures = shapeOf(FIGURES[report], (name) => (PERCENTAGES.includes(name) ? percentage : z.number()));
  const marks = z.record(text, attendance.fields.status ?? text);
  const answer = z.object({
    report: z.literal(report),
    ...asked,
    by: z.array(z.enum(GROUPINGS)),
    rows: z.array(z.object({ groups: z.array(group), ...figures, ...(isRegister && { marks }) })),
    total: z.object(figures),
    ...(isRegister && { days: z.array(field.day) }),
  });
  return {
    summary: `Get the ${report} report`,
    notes: "It counts what the caller may read.",
    by: "members",
    query: {
      ...asked,
      ...(groupings && { by: z.optional(told(`One or two of ${groupings}, with a comma between.`, text)) }),
      format: z._default(z.enum(["json", "csv"]), "json"),
    },
    replies: { 200: { "application/json": answer, "text/csv": null } },
    ...CONDITIONAL,
    errors: { ...CONDITIONAL.errors, 400: "invalid report-too-long" },
  };
}

export const reports: Area = {
  tag: "Reports",
  page: "reports.md",
  routes: Object.fromEntries(
    (Object.keys(FIGURES) as ReportName[]).map((name) => [
      `GET,HEAD /api/reports/${name}`,
      reportRoute(name),
    ]),
  ),
};
