import axe from "axe-core";
import type { Page } from "playwright-core";

/** Runs in the page: every rule on all of it, or else contrast alone on `texts`. */
async function seriousFindings(texts?: Element[]): Promise<string[]> {
  const context = texts ? [...texts.filter((text) => text.isConnected), "title"] : "html";
  const { violations } = await (globalThis as unknown as { axe: typeof axe }).axe.run(context, {
    resultTypes: ["violations"],
    // What is in a frame is a lesson, which is its author's.
    iframes: false,
    preload: false,
    ...(texts && { runOnly: ["color-contrast"] }),
  });
  return violations
    .filter(({ impact }) => impact === "serious" || impact === "critical")
    .flatMap(({ id, nodes }) => nodes.slice(0, 3).map(({ html }) => `axe ${id}: ${html.slice(0, 120)}`));
}

/** Each mix of ink, size and backgrounds on the page, as a key, with the first text that has it. */
function looksOnPage(): Map<string, Element> {
  const looks = new Map<string, Element>();
  for (const element of document.body.querySelectorAll("*")) {
    const hasText = [...element.childNodes].some((node) => node instanceof Text && node.data.trim());
    if ((hasText || element.matches("input, select, textarea")) && element.checkVisibility()) {
      const { color, fontSize, fontWeight } = getComputedStyle(element);
      const layers = new Set([color, fontSize, fontWeight]);
      for (let layer: Element | null = element; layer; layer = layer.parentElement) {
        const { backgroundColor, opacity } = getComputedStyle(layer);
        layers.add(`on ${backgroundColor} ${opacity}`);
      }
      const key = [...layers].join();
      looks.set(key, looks.get(key) ?? element);
    }
  }
  return looks;
}

/** Every rule on the whole page in the light theme. In the dark, contrast, for each look that `seenInDark` lacks. */
export async function axeFaults(page: Page, seenInDark: Set<string>): Promise<string[]> {
  // The security policy forbids a script tag, but not the test tool's own evaluation.
  if (await page.evaluate(() => !("axe" in globalThis))) {
    await page.evaluate(`${axe.source};undefined`);
  }
  const faults = await page.evaluate(seriousFindings, undefined);
  await page.emulateMedia({ colorScheme: "dark" });
  const looks = await page.evaluateHandle(looksOnPage);
  const fresh = await looks.evaluate((all, seen) => [...all.keys()].filter((key) => !seen.includes(key)), [
    ...seenInDark,
  ]);
  if (fresh.length > 0) {
    const texts = await looks.evaluateHandle((all, keys) => keys.flatMap((key) => all.get(key) ?? []), fresh);
    const inDark = await texts.evaluate(seriousFindings);
    faults.push(...inDark.map((fault) => `in the dark, ${fault}`));
    for (const key of fresh) {
      seenInDark.add(key);
    }
  }
  await page.emulateMedia({ colorScheme: "light" });
  return faults;
}
