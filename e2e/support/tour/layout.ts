/** Runs in the page. What scrolls sideways, is cut off, overlaps, or is too small to tap. */
export function layoutFaults(controls: Map<HTMLElement, string>): string[] {
  const SMALLEST_TARGET = 44;
  const SLACK = 1.5;
  const root = document.documentElement;
  const faults: string[] = [];
  const around = (element: Element | null): Element[] =>
    element && element !== root ? [element, ...around(element.parentElement)] : [];
  // A wide table scrolls within its own box, and a bar floats over the page. Each is a layer of its own.
  const layerOf = (element: Element): Element | undefined =>
    around(element).find((each) => {
      const { position, overflowX } = getComputedStyle(each);
      return /fixed|sticky/.test(position) || overflowX === "auto";
    });
  const isOffScreen = (element: Element, { left, right }: DOMRect): boolean =>
    (left < -SLACK || right > root.clientWidth + SLACK) &&
    !around(element.parentElement).some((each) => getComputedStyle(each).overflowX === "auto");

  if (root.scrollWidth > root.clientWidth) {
    faults.push("the page scrolls sideways");
  }

  const placed = [...controls]
    // A register’s lines that are out of sight are not laid out.
    .filter(([control]) => control.checkVisibility({ contentVisibilityAuto: true }))
    .map(([control, name]) => ({
      control,
      name,
      box: control.getBoundingClientRect(),
      layer: layerOf(control),
    }));
  for (const [index, { control, name, box, layer }] of placed.entries()) {
    const isInText = getComputedStyle(control).display === "inline";
    if (isOffScreen(control, box)) {
      faults.push(`${name} runs off the screen`);
    }
    if (!isInText && Math.min(box.width, box.height) < SMALLEST_TARGET - SLACK) {
      faults.push(`${name} is too small to tap`);
    }
    const other = placed
      .slice(index + 1)
      .find(
        (each) =>
          each.layer === layer &&
          !control.contains(each.control) &&
          Math.min(box.right, each.box.right) - Math.max(box.left, each.box.left) > SLACK &&
          Math.min(box.bottom, each.box.bottom) - Math.max(box.top, each.box.top) > SLACK,
      );
    if (other && !isInText) {
      faults.push(`${name} overlaps ${other.name}`);
    }
  }

  const texts = document.createTreeWalker(document.body, NodeFilter.SHOW_TEXT);
  const range = document.createRange();
  while (texts.nextNode()) {
    const text = texts.currentNode as Text;
    const parent = text.parentElement;
    if (
      !text.data.trim() ||
      !parent?.checkVisibility({ contentVisibilityAuto: true }) ||
      parent.closest("svg, select, textarea")
    ) {
      continue;
    }
    const name = `“${text.data.slice(0, 30)}”`;
    const holders = around(parent).map((element) => ({ element, style: getComputedStyle(element) }));
    // For screen readers alone, or shortened on purpose with an ellipsis.
    if (holders.some(({ style }) => style.clipPath !== "none" || style.textOverflow === "ellipsis")) {
      continue;
    }
    range.selectNodeContents(text);
    const box = range.getBoundingClientRect();
    const holder = holders.find(
      ({ element, style }) => element.matches("button, a") || style.overflowX !== "visible",
    );
    const room = holder?.style.overflowX === "auto" ? undefined : holder?.element.getBoundingClientRect();
    const middleOfLastLine = box.bottom - Number.parseFloat(getComputedStyle(parent).fontSize) / 2;
    if (isOffScreen(parent, box)) {
      faults.push(`${name} runs off the screen`);
    } else if (
      room &&
      (box.left < room.left - SLACK || box.right > room.right + SLACK || middleOfLastLine > room.bottom)
    ) {
      faults.push(`${name} does not fit its box`);
    }
    // Any word may break rather than overflow. A short one does so only in a column that is too narrow to read.
    const words =
      range.getClientRects().length > 1 ? text.data.matchAll(/(?<!\S)\p{L}{2,11}(?=[.,]?(\s|$))/gu) : [];
    for (const { 0: word, index } of words) {
      range.setStart(text, index);
      range.setEnd(text, index + word.length);
      if (new Set([...range.getClientRects()].map(({ top }) => top)).size > 1) {
        faults.push(`the word “${word}” is broken`);
      }
    }
  }
  return faults;
}
