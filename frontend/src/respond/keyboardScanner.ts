import { useLayoutEffect, useRef } from "preact/hooks";

/** A scanner types far faster than a person, but Bluetooth adds gaps. */
const LONGEST_GAP_MS = 300;
/** In a field, where people type too, a code must be this long and on average this fast. */
const FEWEST_KEYS = 4;
const SLOWEST_KEY_MS = 40;

const FIELDS = "input:not([type=checkbox], [type=file]), textarea, select";
const FIELDS_FOR_CODES = "[type=search], [data-takes-codes]";

type Field = HTMLInputElement | HTMLTextAreaElement | HTMLSelectElement;

let claims = 0;

/**
 * Takes the codes of a scanner that acts as a keyboard. One that lands in a field is taken out of
 * it again, unless the field is for codes. While a part takes them `alone`, the screen around it
 * gets none.
 */
export function useKeyboardScanner(onCode: (text: string) => void, { alone = false } = {}): void {
  const handler = useRef(onCode);
  handler.current = onCode;
  useLayoutEffect(() => {
    let typed = "";
    let start = { at: 0, value: "" };
    let lastKeyAt = 0;
    function hear(event: KeyboardEvent): void {
      if (claims > 0 && !alone) return;
      const field = (event.target as Element).closest<Field>(FIELDS);
      if (field?.matches(FIELDS_FOR_CODES)) return;
      if (event.timeStamp - lastKeyAt > LONGEST_GAP_MS || event.repeat) typed = "";
      lastKeyAt = event.timeStamp;
      // A browser that fills in a field sends events with no key.
      if (event.key?.length === 1 && !event.ctrlKey && !event.metaKey) {
        if (!typed) start = { at: event.timeStamp, value: field?.value ?? "" };
        // A space within a code, like its Enter, must not press the button that has the focus.
        else if (!field) event.preventDefault();
        if (typed || event.key !== " ") typed += event.key;
      } else if (typed && (event.key === "Enter" || event.key === "Tab")) {
        const code = typed;
        typed = "";
        if (field && !isMachineFast(code, event.timeStamp - start.at)) return;
        event.preventDefault();
        if (field) restore(field, start.value);
        handler.current(code);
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

const isMachineFast = (keys: string, tookMs: number) =>
  keys.length >= FEWEST_KEYS && tookMs <= keys.length * SLOWEST_KEY_MS;

function restore(field: Field, value: string): void {
  field.value = value;
  for (const type of ["input", "change"]) field.dispatchEvent(new Event(type, { bubbles: true }));
}
