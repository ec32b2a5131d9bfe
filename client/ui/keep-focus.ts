/**
 * When the control that has the focus is removed, as a button often is once it has been used, the focus goes
 * to whatever took its place. Otherwise a screen reader falls silent, and starts again from the top.
 */
export function keepFocus(): void {
  let focused: HTMLElement | undefined;
  addEventListener("focusin", ({ target }) => {
    focused = target as HTMLElement;
  });
  new MutationObserver((changes) => {
    if (!focused || document.activeElement !== document.body) {
      return;
    }
    const removal = changes.find(
      ({ target, removedNodes }) =>
        target.isConnected && [...removedNodes].some((node) => node.contains(focused ?? null)),
    );
    if (focused.isConnected) {
      // Moving an element takes its focus too.
      return removal && focused.focus({ preventScroll: true });
    }
    const parent = removal?.target as Element | undefined;
    const before = removal?.previousSibling as Element | null | undefined;
    const place =
      parent && parent !== document.body
        ? ((before?.isConnected ? before.nextElementSibling : parent.firstElementChild) ?? parent)
        : undefined;
    // A whole new page may still be loading. Then there is no heading yet, and a later change brings it.
    const heir = (place ?? document.body).querySelector("h1") ?? (place as HTMLElement | undefined);
    if (heir && heir.tabIndex < 0) {
      heir.tabIndex = -1;
    }
    heir?.focus({ preventScroll: true });
  }).observe(document.body, { childList: true, subtree: true });
}
