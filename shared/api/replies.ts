/** Answers of the routes that are not collections. Types only, so the sign-in page stays small. */
import type { Access } from "../access/access.ts";

export interface SignedIn {
  token: string;
  personId: string;
  /** For a device to show before its first sync. */
  name: string;
  username: string | null;
  access: Access;
}

export interface CreatedSpace {
  url: string;
  /** Signs the new admin in, once, within five minutes. */
  signInUrl: string;
}

/** RFC 9457, with a stable `code` and the `field` at fault. */
export interface ProblemDetails {
  title: string;
  status: number;
  detail: string;
  code: string;
  field?: string;
  /** Names the request's line in the server's log. */
  requestId?: string;
  /** With the code `restored`: the newest commit that the server has, up to the one that was `seen`. */
  survivor?: number;
}
