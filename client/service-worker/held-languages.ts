const LANGUAGE_FILE = /\/optional-language-[a-z]+-/;

/** Of a release's optional files, the languages that an earlier release has on this device. */
export async function heldLanguages(optional: string[]): Promise<string[]> {
  const held = new Set<string | undefined>();
  for (const name of await caches.keys()) {
    for (const { url } of await (await caches.open(name)).keys()) {
      held.add(LANGUAGE_FILE.exec(url)?.[0]);
    }
  }
  return optional.filter((path) => held.has(LANGUAGE_FILE.exec(path)?.[0] ?? ""));
}
