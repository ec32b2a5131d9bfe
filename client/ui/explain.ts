import { DataError, LinkError } from "../data/index.ts";
import { messageFor, t } from "./text.ts";

/** What happened and what to do, for a failure's code. The server's own words fill any gap. */
export function explainCode(code: string | null, detail: string | null): string {
  const { byCode, general, unexpected } = t.errors;
  if (code === "unexpected") {
    return unexpected(detail ?? "");
  }
  const vague = messageFor(general, code) ?? messageFor(general, "other");
  return (
    messageFor(byCode, code) ??
    (vague && detail ? `${vague} (\u2068${detail}\u2069)` : (vague ?? detail ?? ""))
  );
}

export function explain(error: unknown): string {
  if (error instanceof LinkError && error.code === "throttled") {
    return t.errors.throttled(Math.max(1, Math.ceil(error.retryAfter / 60_000)));
  }
  return error instanceof DataError
    ? explainCode(error.code, error.message)
    : t.errors.unexpected(String(error));
}
