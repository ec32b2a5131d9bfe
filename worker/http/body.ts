import { Gunzip, Unzlib } from "fflate";
import type * as z from "zod/mini";
import { config } from "zod/mini";
import english from "zod/v4/locales/en.js";
import { COMPACT_TYPE } from "../../shared/api/names.ts";
import { LIMITS } from "../../shared/limits.ts";
import { concatenate } from "../../shared/wire/bytes.ts";
import { decodeCompact } from "../../shared/wire/compact.ts";
import { inflateWithin } from "../../shared/wire/inflate.ts";
import { WireError } from "../../shared/wire/wire-error.ts";
import { badField, Problem } from "./problem.ts";

// zod/mini has no messages of its own, and a caller must be told the cause.
config(english());

function tooLarge(maxBytes: number): Problem {
  return new Problem(413, "too-large", `body: is too large; the limit is ${maxBytes} bytes`, {
    field: "body",
  });
}

/** The body as it was sent. Reading stops at the limit, whatever `Content-Length` claimed. */
export async function readBytes(request: Request, maxBytes: number): Promise<Uint8Array> {
  if (Number(request.headers.get("Content-Length")) > maxBytes) {
    throw tooLarge(maxBytes);
  }
  const chunks: Uint8Array[] = [];
  let length = 0;
  try {
    for await (const chunk of request.body?.values({ preventCancel: true }) ?? []) {
      length += chunk.length;
      if (length > maxBytes) {
        break;
      }
      chunks.push(chunk);
    }
  } catch {
    throw badField("body", "was cut short");
  }
  if (length > maxBytes) {
    throw tooLarge(maxBytes);
  }
  return concatenate(chunks);
}

function decompress(bytes: Uint8Array, encoding: string | null, maxBytes: number): Uint8Array {
  switch (encoding?.toLowerCase() ?? "identity") {
    case "identity":
      return bytes;
    case "gzip":
      return inflateWithin(Gunzip, bytes, maxBytes);
    case "deflate":
      return inflateWithin(Unzlib, bytes, maxBytes);
    default:
      throw new Problem(415, "unknown-encoding", "Content-Encoding: must be gzip or deflate, or absent");
  }
}

/** Looks before parsing, so that no parser or validator recurses through a deep document. */
function nestsTooDeeply(json: string): boolean {
  let depth = 0;
  let inString = false;
  for (let index = 0; index < json.length && depth <= LIMITS.nesting; index++) {
    const character = json[index];
    if (inString) {
      index += character === "\\" ? 1 : 0;
      inString = character !== '"';
    } else if (character === '"') {
      inString = true;
    } else if (character === "[" || character === "{") {
      depth++;
    } else if (character === "]" || character === "}") {
      depth--;
    }
  }
  return depth > LIMITS.nesting;
}

function parseJson(bytes: Uint8Array): unknown {
  let text: string;
  try {
    text = new TextDecoder("utf-8", { fatal: true, ignoreBOM: false }).decode(bytes);
  } catch {
    throw badField("body", "is not UTF-8 text");
  }
  if (nestsTooDeeply(text)) {
    throw badField("body", `is nested more than ${LIMITS.nesting} levels deep`);
  }
  try {
    return JSON.parse(text);
  } catch (error) {
    throw badField("body", `is not valid JSON (${(error as Error).message.slice(0, 120)})`);
  }
}

/** A megabyte of tiny values, each with its own validation error, would fill the Worker's memory. */
export function requireFewValues(document: unknown): void {
  const values = [document];
  for (const value of values) {
    const children = typeof value === "object" && value !== null ? Object.values(value) : [];
    if (values.length + children.length > LIMITS.values) {
      const detail = `body: has too many values; the limit is ${LIMITS.values}, in at most ${LIMITS.recordsPerWrite} records`;
      throw new Problem(413, "too-large", detail, { field: "body" });
    }
    for (const child of children) {
      values.push(child);
    }
  }
}

export function isCompact(request: Request): boolean {
  return request.headers.get("Content-Type") === COMPACT_TYPE;
}

export function parseWith<T>(model: z.ZodMiniType<T>, value: unknown): T {
  // Only the first error is reported, so a long array is not searched for more.
  const context: z.core.ParseContextInternal<z.core.$ZodIssue> = { abortEarly: true };
  const result = model.safeParse(value, context);
  if (result.success) {
    return result.data;
  }
  const issue = result.error.issues[0];
  throw badField(issue?.path.join(".") || "body", issue?.message ?? "is not valid");
}

/** Reads JSON or the compact format, within the limits, and validates it. */
export async function readBody<T>(request: Request, model: z.ZodMiniType<T>, maxBytes: number): Promise<T> {
  const sent = await readBytes(request, maxBytes);
  try {
    const bytes = decompress(sent, request.headers.get("Content-Encoding"), maxBytes);
    const document = isCompact(request) ? decodeCompact(bytes, maxBytes) : parseJson(bytes);
    requireFewValues(document);
    return parseWith(model, document);
  } catch (error) {
    if (error instanceof WireError) {
      const detail = `body: cannot be read, because ${error.message}`;
      throw new Problem(error.tooLarge ? 413 : 400, error.tooLarge ? "too-large" : "invalid", detail, {
        field: "body",
      });
    }
    throw error;
  }
}
