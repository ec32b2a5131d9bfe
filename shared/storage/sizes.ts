const UNITS = ["B", "kB", "MB", "GB", "TB"];

/** Reads `500MB`, `2.5 GB`, `1GiB` or a number of bytes. Undefined for anything else. */
export function parseSize(text: string): number | undefined {
  const [, digits, prefix = "", binary] =
    /^(\d+(?:\.\d+)?) ?(?:(?:([kmgt])(i)?)?b)?$/i.exec(text.trim()) ?? [];
  const power = prefix ? "kmgt".indexOf(prefix.toLowerCase()) + 1 : 0;
  const bytes = Math.round(Number(digits) * (binary ? 1024 : 1000) ** power);
  return Number.isSafeInteger(bytes) && bytes > 0 ? bytes : undefined;
}

export function formatSize(bytes: number): string {
  const power = Math.min(Math.floor(Math.log10(Math.max(bytes, 1)) / 3), UNITS.length - 1);
  return `${Number((bytes / 1000 ** power).toPrecision(3))} ${UNITS[power]}`;
}
