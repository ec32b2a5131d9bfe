const isolated = (text: string): string => `\u2068${text}\u2069`;

/**
 * For a right-to-left language: sets apart whatever is put into a message. Otherwise a Latin name,
 * an address or a file's path would change places with the numbers and punctuation around it.
 */
export function isolating<T>(message: T): T {
  if (typeof message === "string") {
    return message.replace(/\{\d\}/g, isolated) as T;
  }
  if (typeof message === "function") {
    return ((...values: unknown[]) =>
      message(...values.map((value) => (value && typeof value === "string" ? isolated(value) : value)))) as T;
  }
  return Object.fromEntries(
    Object.entries(message as object).map(([key, each]) => [key, isolating(each)]),
  ) as T;
}
