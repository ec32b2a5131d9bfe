import * as z from "zod/mini";
import * as field from "../../shared/collections/fields.ts";

export const newKeyModel = z.object({ name: field.name });
export const newLaunchModel = z.object({ lessonId: field.id });
