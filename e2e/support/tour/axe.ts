import axe from "axe-core";
import type { Page } from "playwright-core";

/** Runs in the page: contrast on `texts`, or else the other rules on all of it. */
async function seriousFindings(texts?: Element[]): Promise<string[]> {
  const inPage = (globalThis as unknown as { axe: typeof axe }).axe;
  // What is in a frame is a lesson, which is its author's.
  const options: axe.RunOptions = { resultTypes: ["violations"], iframes: false, preload: false };
  const { violations } = await (texts
    ? // With the title, there is something to check even if every text has just gone.
      inPage.run([...texts.filter((text) => text.isConnected), "title"], {
        ...options,
        runOnly: ["color-contrast"],
      })
    : // `region` is slow, and never serious.
      inPage.run({
        ...options,
        rules: { "color-contrast": { enabled: false }, region: { enabled: false } },
      }));
  return violations
    .filter(({ impact }) => impact === "serious" || impact === "critical")
    .flatMap(({ id, nodes }) => nodes.slice(0, 3).map(({ html }) => `axe ${id}: ${html.slice(0, 120)}`));
}

/** Runs in the page. Each mix of ink, size and backgrounds that is not among `seen`, with a text that has it. */
function newLooks(seen: string[]): Map<string, Element> {
  const looks = new Map<string, Element>();
  for (const element of document.body.querySelectorAll("*")) {
    const hasText = [...element.childNodes].some((node) => node instanceof Text && node.data.trim());
    const isDrawn = element.checkVisibility({ contentVisibilityAuto: true, opacityProperty: true });
    if (
      (hasText || element.matches("input, select, textarea")) &&
      isDrawn &&
      !element.closest(":disabled, svg")
    ) {
      const { color, fontSize, fontWeight } = getComputedStyle(element);
      const layers = new Set([color, fontSize, fontWeight]);
      for (let layer: Element | null = element; layer; layer = layer.parentElement) {
        const { backgroundColor, opacity } = getComputedStyle(layer);
        layers.add(`on ${backgroundColor} ${opacity}`);
      }
      const key = [...layers].join();
      if (!seen.includes(key) && !looks.has(key)) {
        looks.set(key, element);
      }
    }
  }
  return looks;
}

/** Contrast is by far the slowest rule, so it judges each look once in a tour. */
async function contrastFaults(page: Page, seen: string[]): Promise<string[]> {
  const looks = await page.evaluateHandle(newLooks, seen);
  const keys = await looks.evaluate((all) => [...all.keys()]);
  seen.push(...keys);
  return keys.length > 0
    ? (await looks.evaluateHandle((all) => [...all.values()])).evaluate(seriousFindings)
    : [];
}

/** The serious and critical findings, with contrast in both themes. */
export async function axeFaults(page: Page, seenLooks: string[]): Promise<string[]> {
  // The security policy forbids a script tag, but not the test tool's own evaluation.
  if (await page.evaluate(() => !("axe" in globalThis))) {
    await page.evaluate(`${axe.source};undefined`);
  }
  const faults = [
    ...(await page.evaluate(seriousFindings, undefined)),
    ...(await contrastFaults(page, seenLooks)),
  ];
  await page.emulateMedia({ colorScheme: "dark" });
  const inDark = await contrastFaults(page, seenLooks);
  await page.emulateMedia({ colorScheme: "light" });
  return [...faults, ...inDark.map((fault) => `in the dark, ${fault}`)];
}
