import { useSignal } from "@preact/signals";
import { useLayoutEffect } from "preact/hooks";
import type { Statement } from "../domain/events";
import { record } from "../sync/record";
import { failure, messageOf } from "../ui/action";
import { draftNamed, useFields } from "../ui/fields";
import {
  beyondDoubt,
  changing,
  type Fields,
  fieldsOf,
  newerThan,
  only,
  statementsOf,
} from "./detailFields";
import { enter } from "./JustSaved";
import { beingSaved, draftName } from "./leftovers";
import { mayRecord, type Subject } from "./subject";
import { type Entry, stands } from "./Undo";

/** The details form's state. Leaving the form records it, but for what needs a second look. */
export function useDetails(subject: Subject) {
  const { scene, tag } = subject;
  const name = draftName(subject, "details");
  const draft = draftNamed<Fields>(name);
  const present = () => fieldsOf(scene.replica.victim(tag));
  const fields = useFields(present(), name);
  const last = useSignal<Entry | null>(null);

  /** Takes `edits` out of the draft once `by` has recorded `said`. */
  async function write(edits: Partial<Fields>, said: Statement[], by: () => Promise<unknown>) {
    if (beingSaved.peek().includes(name)) return;
    beingSaved.value = [...beingSaved.peek(), name];
    try {
      if (said.length > 0) await by();
      // What was held back stays, and so does what was typed while the disk was busy.
      const kept = draft.peek();
      const rest = only(kept?.edits ?? {}, (field) => kept?.edits[field] !== edits[field]);
      const over = only({ ...kept?.over, ...edits }, (field) => field in rest);
      draft.value =
        kept && Object.keys(rest).length > 0 ? { ...kept, edits: rest, over } : undefined;
    } finally {
      beingSaved.value = beingSaved.peek().filter((other) => other !== name);
    }
  }

  function save(): Promise<void> {
    const said = statementsOf(fields.edits);
    return write(fields.edits, said, async () => (last.value = await enter(subject, said)));
  }

  function leave(): void {
    const left = draft.peek();
    if (!left || !mayRecord(scene)) return;
    const edits = beyondDoubt(left, present());
    const said = statementsOf(changing(edits, present()));
    write(edits, said, () => record(scene, tag, said)).catch((error) => {
      failure.value = messageOf(error);
    });
  }
  useLayoutEffect(() => leave, [name]);

  return {
    ...fields,
    newer: draft.value ? newerThan(draft.value, present()) : {},
    isSaved: !draft.value && !!last.value && stands(scene, last.value),
    save,
  };
}
