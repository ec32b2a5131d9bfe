/** Runs in the page. Everything that can be used now, each with a name for a fault to call it by. */
export function controlsOnPage(): Map<HTMLElement, string> {
  const all = document.querySelectorAll<HTMLElement>(
    "a[href], button, input, select, textarea, summary, [tabindex='0'], [role=button], [role=switch]",
  );
  const nameOf = (control: HTMLElement): string =>
    control.ariaLabel ?? ((control as HTMLInputElement).labels?.[0] ?? control).textContent.slice(0, 30);
  return new Map(
    [...all]
      .filter((control) => control.checkVisibility() && !control.matches(":disabled"))
      .map((control) => [control, `${control.localName} “${nameOf(control)}”`]),
  );
}
