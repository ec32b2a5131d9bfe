import { createHash } from "node:crypto";
import { writePack } from "../shared/content/pack.ts";
import type { Caller } from "./school.ts";

/** Publishes a lesson of one page, and returns that page's path. */
export async function publishPage(caller: Caller, id: string, text: string): Promise<string> {
  const bytes = new TextEncoder().encode(text);
  const integrity = `sha256-${createHash("sha256").update(bytes).digest("base64")}`;
  await caller.json("POST", "/api/uploads/pack", writePack([{ integrity, bytes }]));
  const files = [{ path: "a page.html", integrity }];
  const version = { format: "html", files, entry: "a page.html", found: { title: id } };
  const { url } = await caller.json<{ url: string }>("POST", `/api/content/${id}`, version);
  return `${new URL(url).pathname}a%20page.html`;
}
