import * as z from "zod/mini";
import * as field from "../../shared/collections/fields.ts";
import { tidy } from "../../shared/roster/cells.ts";
import { FIELDS } from "../../shared/roster/columns.ts";
import { DATE_ORDERS } from "../../shared/roster/roster.ts";
import { EXPORT_FORMATS } from "../../shared/roster/school.ts";

// Strict, so that a misspelt `dryrun` is refused instead of importing for real.
export const importModel = z.strictObject({
  dryRun: z.optional(field.oneOf(["true", "false"])),
  dateOrder: z.optional(field.oneOf(DATE_ORDERS)),
  encoding: z.optional(field.line(40)),
  sheet: z.optional(field.name),
  class: z.optional(z.pipe(field.name, z.transform(tidy))),
  headerRow: z.optional(
    z.pipe(z.string().check(z.regex(/^\d{1,7}$/, "must be a row's number, or 0")), z.transform(Number)),
  ),
  columns: z.optional(
    z.pipe(
      z.pipe(
        z.string(),
        z.transform((list) => list.split(",")),
      ),
      z.array(field.oneOf(FIELDS)),
    ),
  ),
});
export const exportModel = z.object({ format: z.optional(field.oneOf([...EXPORT_FORMATS, "oneroster"])) });
