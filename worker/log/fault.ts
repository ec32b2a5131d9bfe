/** Carries a fault from the coordinator to the edge, which logs it and takes the header off. */
export const FAULT_HEADER = "X-Fault";

const MAX_FRAMES = 6;
/** The parts of a message that can only come from the platform or the schema. */
const HARMLESS =
  /\b(?:D1|SQLITE)_[A-Z_]+\b|\(100\d\d\)|(?:UNIQUE|NOT NULL|CHECK) constraint failed|no such (?:table|column|function)|Network connection lost|overloaded|timed out|exceeded|too many|too big|not bound|holds a school's data|bucket has lost/g;

/**
 * An error as its kind, the platform's own codes, and where it was thrown. Never its message: a
 * query's quotes its parameters, a parser's its input, and the bucket's a key with a person's id.
 */
export function describeFault(error: unknown): string {
  if (!(error instanceof Error)) {
    return `a thrown ${typeof error}`;
  }
  const messages: string[] = [];
  for (let cause: unknown = error; cause instanceof Error && messages.length < 5; cause = cause.cause) {
    // Drizzle's own message is only the query and its parameters.
    messages.push("params" in cause ? "" : cause.message);
  }
  const { stack = "", message } = error;
  const start = stack.indexOf(message);
  const frames = (start < 0 ? "" : stack.slice(start + message.length))
    .match(/(?<=^\s+at ).*/gm)
    ?.slice(0, MAX_FRAMES)
    .map((frame) => `at ${frame.replace(/[^\s(]*\//, "")}`);
  const words = [error.constructor.name, ...new Set(messages.join(" ").match(HARMLESS)), ...(frames ?? [])];
  return words.join("; ").replace(/[^ -~]/g, "?");
}
