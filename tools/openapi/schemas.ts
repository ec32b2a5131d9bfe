/** Zod models as JSON Schema. */
import * as z from "zod/mini";
import * as field from "../../shared/collections/fields.ts";

export type Json = Record<string, unknown>;

const metadata = z.registry<z.core.GlobalMeta>();

/** Makes a model one of the document's components, so that it is written once. */
export function named<Model extends z.ZodMiniType>(id: string, model: Model, more: Json = {}): Model {
  metadata.add(model as z.ZodMiniType, { id, ...more });
  return model;
}

/** A copy of a model, with a description. */
export function told<Model extends z.ZodMiniType>(description: string, model: Model): z.ZodMiniLazy<Model> {
  const copy = z.lazy(() => model);
  metadata.add(copy as z.ZodMiniType, { description });
  return copy;
}

named("Id", field.id);
named("Name", field.name);
named("Day", field.day, { format: "date" });
named("Time", field.time);

/** Few validators outside JavaScript know Unicode's classes in a pattern. */
const CONTROL_CLASSES = String.raw`\p{Cc}\p{Cs}`;
const CONTROL_RANGES = String.raw`\x00-\x1f\x7f-\x9f`;

function portable(key: string, value: unknown): unknown {
  if (key === "$ref") {
    return String(value).replace("#/$defs/", "#/components/schemas/");
  }
  if (key === "pattern" && typeof value === "string") {
    return value.replace(CONTROL_CLASSES, CONTROL_RANGES);
  }
  // Zod bounds every integer by what JavaScript can hold, which says nothing of the API.
  return typeof value === "number" && Math.abs(value) === Number.MAX_SAFE_INTEGER ? undefined : value;
}

/** Converts models, and gathers the named ones that they use. */
export class Schemas {
  readonly components: Record<string, Json> = {};

  /** What the model accepts. Its objects stay open, because a later release may add to an answer. */
  of(model: z.ZodMiniType): Json {
    // Wrapped, so that a named model becomes a reference even at the top.
    const converted = z.toJSONSchema(z.object({ model }), { io: "input", metadata });
    const { properties, $defs } = JSON.parse(JSON.stringify(converted), portable);
    Object.assign(this.components, $defs);
    return properties.model;
  }
}
