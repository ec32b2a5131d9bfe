import type { JSHandle, Page } from "playwright-core";

interface Walk {
  /** How many more presses it needs at least. None once Tab has left the last control. */
  pressesLeft(): number;
  end(): string[];
}

/** Runs in the page. Puts the focus before everything, and then judges each place where Tab takes it. */
function startWalk(controls: Map<HTMLElement, string>): Walk {
  const marker = (): HTMLElement => {
    const element = Object.assign(document.createElement("span"), { tabIndex: 0 });
    element.style.cssText = "position: fixed; top: 0";
    return element;
  };
  const [first, last, before] = [marker(), marker(), document.activeElement];
  document.body.prepend(first);
  document.body.append(last);
  first.focus();
  scrollTo(0, 0);

  // An unseen control that covers a box, such as a file picker, has the ring drawn round that box.
  const ringOf = (control: HTMLElement): string =>
    [control, control.parentElement ?? control]
      .map((element) => getComputedStyle(element))
      .filter(({ opacity }) => opacity !== "0")
      .map((style) => `${style.outlineStyle === "none" || style.outline} ${style.boxShadow} ${style.border}`)
      .join();
  const unreached = new Map([...controls.keys()].map((control) => [control, ringOf(control)]));
  const faults: string[] = [];

  function isInSight(control: HTMLElement): boolean {
    const { left, width, top, height } = control.getClientRects()[0] ?? new DOMRect();
    const isTall = height > innerHeight / 3;
    const heights = (isTall ? [0.02, 0.25, 0.5, 0.75, 0.98] : [0.2, 0.8]).map((part) => top + part * height);
    const showsAt = (y: number): boolean => control.contains(document.elementFromPoint(left + width / 2, y));
    return isTall ? heights.some(showsAt) || showsAt(innerHeight / 2) : heights.every(showsAt);
  }

  function judge(): void {
    const control = document.activeElement as HTMLElement;
    if (unreached.has(control)) {
      if (ringOf(control) === unreached.get(control)) {
        faults.push(`${controls.get(control)} does not show the focus`);
      }
      if (!isInSight(control)) {
        faults.push(`${controls.get(control)} is hidden when it has the focus`);
      }
      unreached.delete(control);
    }
  }

  const listening = new AbortController();
  addEventListener("keyup", judge, listening);
  addEventListener("keydown", (event) => event.target === last && event.preventDefault(), listening);
  return {
    pressesLeft: () => (document.activeElement === last ? 0 : unreached.size + 1),
    end() {
      listening.abort();
      if (document.activeElement !== last) {
        faults.push(`Tab is trapped at ${document.activeElement?.outerHTML.slice(0, 120)}`);
      }
      (before as HTMLElement).focus({ preventScroll: true });
      first.remove();
      last.remove();
      const missed = [...unreached.keys()].filter((each) => each.isConnected && !each.matches(":disabled"));
      return [...faults, ...missed.map((control) => `Tab does not reach ${controls.get(control)}`)];
    },
  };
}

/** A date field, and a lesson's frame, take several presses. More than this many rounds is a trap. */
const MOST_ROUNDS = 40;

/** Presses Tab from the top of the page to the bottom. */
export async function keyboardFaults(
  page: Page,
  controls: JSHandle<Map<HTMLElement, string>>,
): Promise<string[]> {
  const walk = await controls.evaluateHandle(startWalk);
  const pressesLeft = (): Promise<number> => walk.evaluate((each) => each.pressesLeft());
  const hasFrame = await page.evaluate(() => !!document.querySelector("main iframe"));
  let left = await pressesLeft();
  for (let round = 0; left > 0 && round < MOST_ROUNDS; round++) {
    // The browser takes keys in order, so there is no need to wait for each, unless they cross into a frame.
    const presses = Array.from({ length: hasFrame ? 1 : left }, () => [
      page.keyboard.down("Tab"),
      page.keyboard.up("Tab"),
    ]);
    await Promise.all(presses.flat());
    left = await pressesLeft();
    if (left > 0) {
      // These keys come faster than any hand's, so let the page catch up.
      await page.evaluate(() => new Promise(requestAnimationFrame));
    }
  }
  return walk.evaluate((each) => each.end());
}
