export interface Command {
  summary: string;
  usage: string;
  /** For a command whose actions each have their own help. */
  usageOf?(args: string[]): string;
  run(args: string[]): Promise<void>;
}

/** The command line was wrong. The exit code is 2, where any other failure's is 1. */
export class UsageError extends Error {}

export function wholeNumber(flag: string, text: string, min: number, max: number): number {
  const value = /^\d+$/.test(text) ? Number(text) : Number.NaN;
  if (!(value >= min && value <= max)) {
    throw new UsageError(`${flag} must be a whole number from ${min} to ${max}, not "${text}".`);
  }
  return value;
}

/** One token in 64 starts with a dash, and `parseArgs` would take it for a flag. */
export function withValuesJoined(args: string[], flags: string[]): string[] {
  const at = args.slice(0, -1).findIndex((arg) => flags.includes(arg));
  return at < 0 ? args : withValuesJoined(args.toSpliced(at, 2, `${args[at]}=${args[at + 1]}`), flags);
}
