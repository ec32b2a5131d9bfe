import type { SignUpPolicy } from "../../shared/school/replies.ts";
import type { Api, Permission } from "./cloudflare.ts";

export const LOCATIONS = ["weur", "eeur", "apac", "oc", "wnam", "enam"] as const;

export type SecretName = "OPERATOR_SECRET" | "SIGN_UP_CODE";

/** What the operator asked for. A setting that is left out stays as it is deployed. */
export interface DeployOptions {
  account: string;
  domain: string;
  /** Of the Worker, and the start of every database's and bucket's. */
  name: string;
  spare: number;
  location?: (typeof LOCATIONS)[number];
  signUp?: SignUpPolicy;
  signUpsPerHour?: number;
  /** A size such as `10GB`, or `none`. */
  quota?: string;
  /** Used only if the Worker has none yet. */
  firstOperatorSecret?: string;
  rotate: SecretName[];
  dryRun: boolean;
}

export interface Deployment extends DeployOptions {
  api: Api;
  /** The build to upload. */
  dist: string;
  say(line: string): void;
}

/** One change to the account. After any of them the service is whole, and a new run carries on. */
export interface Step {
  /** Reads after "Would" and after "Could not". */
  action: string;
  permission: Permission;
  run(): Promise<unknown>;
}
