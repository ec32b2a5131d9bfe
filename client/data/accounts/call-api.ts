import { SECOND } from "../../../shared/durations.ts";
import { fetchJson } from "../fetch-json.ts";

const PATIENCE = 45 * SECOND;

/** Plain JSON from the page itself, for what has to work before there is a replica. */
export function callApi<T>(
  path: string,
  body?: object,
  token?: string,
  method = body ? "POST" : "GET",
): Promise<T> {
  const headers = {
    ...(body && { "Content-Type": "application/json" }),
    ...(token && { Authorization: `Bearer ${token}` }),
  };
  return fetchJson(path, { method, headers, body: body && JSON.stringify(body) }, PATIENCE);
}
