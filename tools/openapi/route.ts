/** How a route is described. Each file of `routes/` is a table of these, and `document.ts` lists the files. */
import type * as z from "zod/mini";
import type { CALLERS, HEADERS, REQUEST_HEADERS } from "./vocabulary.ts";

/** A model is JSON. Otherwise, media types with a model, or null for bytes. */
export type Content = z.ZodMiniType | Record<string, z.ZodMiniType | null>;

export interface Route {
  summary: string;
  /** What the summary and the models leave unsaid, in Markdown. */
  notes?: string;
  by: keyof typeof CALLERS;
  /** Models of the path's `{parameters}`. One that has none here is an id. */
  path?: Record<string, z.ZodMiniType>;
  query?: Record<string, z.ZodMiniType>;
  /** Request headers. With `If-None-Match`, the route also answers 304. */
  takes?: (keyof typeof REQUEST_HEADERS)[];
  body?: Content;
  /** Each status of success, with its content, or null for none. */
  replies: Record<number, Content | null>;
  /** Headers of those replies. */
  gives?: (keyof typeof HEADERS)[];
  /** The route's own problems, as codes by status. The common ones need no mention. */
  errors?: Record<number, string>;
}

export interface Area {
  tag: string;
  /** The page of `docs/` that explains it. */
  page: string;
  /** A space's host, unless it says otherwise. */
  hosts?: ("root" | "space")[];
  /** By `METHOD /path/{parameter}`. `GET,HEAD /path` describes both. */
  routes: Record<string, Route>;
}
