import { existsSync } from "node:fs";
import { join } from "node:path";

/** The bundled CLI lies in `dist`, one folder down like this file, so the two agree. */
export const ROOT = join(import.meta.dirname, "..");
export const DIST = join(ROOT, "dist");

/** An installed package has the build, and neither its sources nor its tools. */
export const IS_CHECKOUT = existsSync(join(ROOT, "cli", "main.ts"));
