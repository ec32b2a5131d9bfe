import { assignmentsProcedures } from "../assignments/procedures.ts";
import { authProcedures } from "../auth/routes.ts";
import { backupProcedures } from "../backup/procedures.ts";
import { cataloguesProcedures } from "../catalogues/routes.ts";
import { contentProcedures } from "../content/routes.ts";
import { nearbyProcedures } from "../nearby/routes.ts";
import { rosterProcedures } from "../roster/routes.ts";
import { storageProcedures } from "../storage/procedures.ts";
import { xapiProcedures } from "../xapi/routes.ts";
import { setUp } from "./set-up.ts";
import type { Term } from "./term.ts";

/** What the edge can ask of a coordinator. No request from outside reaches these directly. */
export const PROCEDURES = {
  setUp,
  ...backupProcedures,
  ...storageProcedures,
  ...authProcedures,
  ...rosterProcedures,
  ...contentProcedures,
  ...cataloguesProcedures,
  ...xapiProcedures,
  ...assignmentsProcedures,
  ...nearbyProcedures,
} satisfies Record<string, (term: Term, ...args: never[]) => Promise<unknown>>;

export type ProcedureName = keyof typeof PROCEDURES;
export type ArgumentsOf<Name extends ProcedureName> =
  Parameters<(typeof PROCEDURES)[Name]> extends [Term, ...infer Rest] ? Rest : never;
export type ResultOf<Name extends ProcedureName> = Awaited<ReturnType<(typeof PROCEDURES)[Name]>>;
