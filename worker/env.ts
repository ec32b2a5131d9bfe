import type { Coordinator } from "./space/coordinator.ts";

/** The Worker's bindings, apart from the slots: only `directory/slots.ts` knows those. */
export interface Env {
  ROOT_DOMAIN: string;
  /** `open`, `code` or `closed`. Anything else means closed. */
  SIGN_UP?: string;
  /** A secret, for `SIGN_UP = "code"`. */
  SIGN_UP_CODE?: string;
  /** Tries from one address. */
  SIGN_UPS_PER_HOUR?: string;
  /** A secret. Without it, the operator's routes are off. */
  OPERATOR_SECRET?: string;
  /** What a space may store unless it has a quota of its own, such as `10GB`. Without it, there is no limit. */
  SPACE_QUOTA?: string;
  /** `requests`, `errors` or `off`. */
  LOG?: string;
  ASSETS: Fetcher;
  DIRECTORY: D1Database;
  COORDINATORS: DurableObjectNamespace<Coordinator>;
}
