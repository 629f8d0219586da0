const WITHIN_MS = 400;
/** Within `data-repeats`, as on a keypad, a quick second tap is meant: 88, 100. */
const BOUNCE_MS = 90;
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
    const repeats = [tap, last].every((one) => (one?.target as Element)?.closest("[data-repeats]"));
    if (
      last &&
      tap.timeStamp - last.timeStamp < (repeats ? BOUNCE_MS : WITHIN_MS) &&
      Math.hypot(tap.clientX - last.clientX, tap.clientY - last.clientY) < WITHIN_PX
    ) {
      tap.preventDefault();
      tap.stopImmediatePropagation();
    } else last = tap;
  };
  addEventListener("click", judge, { capture: true });
}
