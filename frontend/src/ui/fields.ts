import { useSignal } from "@preact/signals";
import { recall, remember } from "../sync/remembered";
import type { Bound } from "./Form";

/**
 * A form's state: what was edited, over `present`. Fields that nobody touched follow `present`
 * as it changes. With a `draft` name, the edits come back after a reload.
 */
export function useFields<Values extends object>(present: Values, draft?: string) {
  const key = draft && `draft:${draft}`;
  const edits = useSignal<Partial<Values>>(key ? recall(key, {}) : {});
  const values = { ...present, ...edits.value };

  function keep(edited: Partial<Values>): void {
    edits.value = edited;
    if (key) remember(key, Object.keys(edited).length > 0 ? edited : undefined);
  }
  const edit = (changes: Partial<Values>) => keep({ ...edits.peek(), ...changes });

  return {
    values,
    edits: edits.value,
    edit,
    clear: () => keep({}),
    bind: <Name extends keyof Values>(name: Name): Bound<Values[Name]> => ({
      value: values[name],
      onValue: (value) => edit({ [name]: value } as unknown as Partial<Values>),
    }),
  };
}
