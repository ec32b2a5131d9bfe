/** By then a tap is painted and saved, and the next is still some way off. */
const AFTER_A_TAP = 150;
const WITH_NO_TAP = 1000;

/** Resolves at the next moment when a short piece of work is unlikely to hold up a tap. */
export function nextLull(): Promise<void> {
  const ended = new AbortController();
  return new Promise<void>((resolve) => {
    let timer = setTimeout(resolve, WITH_NO_TAP);
    addEventListener("pointerdown", () => clearTimeout(timer), { signal: ended.signal });
    for (const type of ["pointerup", "pointercancel"]) {
      const wait = (): void => {
        timer = setTimeout(resolve, AFTER_A_TAP);
      };
      addEventListener(type, wait, { signal: ended.signal });
    }
  }).finally(() => ended.abort());
}
