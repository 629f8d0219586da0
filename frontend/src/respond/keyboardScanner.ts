import { useLayoutEffect, useRef } from "preact/hooks";

/** A scanner types far faster than a person, but Bluetooth adds gaps. */
const LONGEST_GAP_MS = 300;

let claims = 0;

/**
 * Takes the codes of a scanner that acts as a keyboard, on any screen with no field in focus.
 * While a part takes them `alone`, the screen around it gets none.
 */
export function useKeyboardScanner(onCode: (text: string) => void, { alone = false } = {}): void {
  const handler = useRef(onCode);
  handler.current = onCode;
  useLayoutEffect(() => {
    let typed = "";
    let lastKeyAt = 0;
    function hear(event: KeyboardEvent): void {
      if (claims > 0 && !alone) return;
      if ((event.target as Element).closest("input, textarea, select")) return;
      if (event.timeStamp - lastKeyAt > LONGEST_GAP_MS) typed = "";
      lastKeyAt = event.timeStamp;
      if (event.key.length === 1 && !event.ctrlKey && !event.metaKey) {
        // A space within a code, like its Enter, must not press the button that has the focus.
        if (typed) event.preventDefault();
        if (typed || event.key !== " ") typed += event.key;
      } else if (typed && (event.key === "Enter" || event.key === "Tab")) {
        event.preventDefault();
        handler.current(typed);
        typed = "";
      }
    }
    addEventListener("keydown", hear, { capture: true });
    if (alone) claims++;
    return () => {
      if (alone) claims--;
      removeEventListener("keydown", hear, { capture: true });
    };
  }, []);
}
