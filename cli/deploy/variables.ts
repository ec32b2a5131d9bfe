/** The Worker's variables and secrets. None comes from a local run's, which opens sign-up to anybody. */
import { randomBytes } from "node:crypto";
import type { DeployOptions, SecretName } from "./deployment.ts";
import type { Binding } from "./worker.ts";

export interface NewSecret {
  name: SecretName;
  text: string;
  /** The operator does not have it yet. */
  isGenerated: boolean;
}

/** The code is typed on a phone, and wrong tries are counted. */
const SECRET_BYTES = { OPERATOR_SECRET: 32, SIGN_UP_CODE: 6 };

export function textOf(bindings: Binding[], name: string): string | undefined {
  return bindings.find((binding) => binding.name === name)?.text;
}

export function variablesFor(options: DeployOptions, bound: Binding[]): Record<string, string> {
  return {
    ROOT_DOMAIN: options.domain,
    SIGN_UP: options.signUp ?? textOf(bound, "SIGN_UP") ?? "closed",
    SIGN_UPS_PER_HOUR: String(options.signUpsPerHour ?? textOf(bound, "SIGN_UPS_PER_HOUR") ?? 10),
    // An upgrade never puts a limit on schools that had none.
    SPACE_QUOTA: options.quota ?? textOf(bound, "SPACE_QUOTA") ?? (bound.length > 0 ? "none" : "10GB"),
  };
}

/** Those that the Worker needs and lacks, and those that the operator asked to replace. */
export function newSecretsFor(options: DeployOptions, bound: Binding[]): NewSecret[] {
  const needsCode = variablesFor(options, bound).SIGN_UP === "code";
  const needed: SecretName[] = needsCode ? ["OPERATOR_SECRET", "SIGN_UP_CODE"] : ["OPERATOR_SECRET"];
  const missing = needed.filter((name) => !bound.some((binding) => binding.name === name));
  return [...new Set([...missing, ...options.rotate])].map((name) => {
    // When rotating, the environment holds the very secret that is to be replaced.
    const given = name === "OPERATOR_SECRET" && !options.rotate.includes(name) && options.firstOperatorSecret;
    if (given && given.length < 32) {
      throw new Error("DAFTARI_OPERATOR_SECRET must have at least 32 characters. Unset it to have one made.");
    }
    return { name, text: given || randomBytes(SECRET_BYTES[name]).toString("hex"), isGenerated: !given };
  });
}
