/** The names inside a backup, which is a zip file. `docs/operating.md` specifies it. */
export const FORMAT = "daftari-backup";
export const FORMAT_VERSION = 1;

export const MANIFEST_ENTRY = "manifest.json";
export const CHECKSUMS_ENTRY = "SHA256SUMS";
export const FILES_FOLDER = "files/";

export function tableEntry(table: string): string {
  return `records/${table}.ndjson`;
}

/** A key holds a person's id, which is anybody's text, and must not lead out of the folder when unpacked. */
export function fileEntry(key: string): string {
  const encode = (segment: string): string => encodeURIComponent(segment).replaceAll(".", "%2E");
  return FILES_FOLDER + key.split("/").map(encode).join("/");
}

export function keyOfEntry(name: string): string {
  return decodeURIComponent(name.slice(FILES_FOLDER.length));
}

/** Takes from the front of a list as much as fits in one request, and always at least one. */
export function takeFitting<T>(
  list: T[],
  sizeOf: (item: T) => number,
  maxBytes: number,
  maxItems: number,
): T[] {
  let bytes = 0;
  const head = list.slice(0, maxItems);
  const overflow = head.findIndex((item) => {
    bytes += sizeOf(item);
    return bytes > maxBytes;
  });
  return list.splice(0, overflow < 0 ? head.length : Math.max(overflow, 1));
}
