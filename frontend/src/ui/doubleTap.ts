const WITHIN_MS = 400;
const WITHIN_PX = 32;

/**
 * A gloved tap often lands twice. By the second the screen has moved on, so it would press
 * whatever is now under the finger. It is dropped here, for every control at once.
 */
export function ignoreDoubleTaps(): void {
  let last: MouseEvent | undefined;
  const judge = (tap: MouseEvent) => {
    const isPointer = tap.detail > 0;
    if (!isPointer || !(tap.target as Element).closest("a, button")) return;
    if (
      last &&
      tap.timeStamp - last.timeStamp < WITHIN_MS &&
      Math.hypot(tap.clientX - last.clientX, tap.clientY - last.clientY) < WITHIN_PX
    ) {
      tap.preventDefault();
      tap.stopImmediatePropagation();
    } else last = tap;
  };
  addEventListener("click", judge, { capture: true });
}
