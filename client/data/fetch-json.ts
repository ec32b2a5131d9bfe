import { errorFor, LinkError } from "./sync/link-error.ts";

/** The server's JSON, or nothing for a 204. Anything else, or no answer within `patience`, is a `LinkError`. */
export async function fetchJson<T>(path: string, request: RequestInit, patience: number): Promise<T> {
  // Not `AbortSignal.timeout`, which would keep each request alive until its time had run out.
  const controller = new AbortController();
  const timer = setTimeout(() => controller.abort(), patience);
  try {
    const response = await fetch(path, { ...request, signal: controller.signal });
    const text = await response.text();
    if (response.status === 204) {
      return undefined as T;
    }
    // A Wi-Fi portal's page is a success too, but is not JSON.
    if (response.ok && response.headers.get("Content-Type")?.startsWith("application/json")) {
      return JSON.parse(text);
    }
    throw errorFor(response, text);
  } catch (error) {
    throw error instanceof LinkError ? error : new LinkError("offline");
  } finally {
    clearTimeout(timer);
  }
}
