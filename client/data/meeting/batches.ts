import { MEETING_LIMITS } from "./limits.ts";
import type { FileSpan } from "./models.ts";

export function lengthOf(spans: FileSpan[]): number {
  return spans.reduce((sum, { start, end }) => sum + end - start, 0);
}

/** Cuts large files up and puts small ones together, so that little is in memory and little is lost to a cut. */
export function* batchesOf(spans: FileSpan[]): Generator<FileSpan[]> {
  const { batchBytes, batchFiles } = MEETING_LIMITS;
  let batch: FileSpan[] = [];
  for (const span of spans) {
    let { start } = span;
    do {
      const end = Math.min(span.end, start + batchBytes);
      if (batch.length === batchFiles || lengthOf(batch) + end - start > batchBytes) {
        yield batch;
        batch = [];
      }
      batch.push({ ...span, start, end });
      start = end;
    } while (start < span.end);
  }
  if (batch.length > 0) {
    yield batch;
  }
}
