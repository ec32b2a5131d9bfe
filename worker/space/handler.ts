import type { IRequest } from "itty-router";
import { authenticate, bearerTokenOf, type Caller } from "../auth/sessions.ts";
import type { Term } from "./term.ts";

export interface RouteContext {
  term: Term;
  rowsPerPage: number;
  /** The newest commit that the caller has heard of. A route that finds it in the body puts it here. */
  device: { seen: number };
}

export type Handler = (request: IRequest, context: RouteContext) => Promise<Response>;

/** The token is checked before the body is read, so a stranger costs no parsing. */
export function signedIn(
  handle: (request: IRequest, context: RouteContext, caller: Caller) => Promise<Response>,
): Handler {
  return async (request, context) =>
    handle(request, context, await authenticate(context.term, bearerTokenOf(request)));
}
