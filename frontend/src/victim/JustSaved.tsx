import { signal } from "@preact/signals";
import { Undo2 } from "lucide-preact";
import { useLayoutEffect } from "preact/hooks";
import { retractedIds, type Statement } from "../domain/events";
import { t } from "../i18n";
import { record, retract } from "../sync/record";
import { Button } from "../ui/Button";
import { Said } from "./Said";
import type { Subject } from "./subject";

interface Entry {
  statements: Statement[];
  events: string[];
  words?: string;
  undo: () => Promise<unknown>;
}

const last = signal<Entry | null>(null);

function forget(): void {
  last.value = null;
}

/** Records, and offers to undo it: by retracting it, or else by its `opposite`. */
export async function enter(
  { scene, tag }: Subject,
  statements: Statement[],
  { opposite, words }: { opposite?: Statement[]; words?: string } = {},
): Promise<void> {
  const events = await record(scene, tag, statements);
  const undo = () => (opposite ? record(scene, tag, opposite) : retract(scene, tag, events));
  last.value = { statements, events, words, undo };
}

export function JustSaved({ scene, tag }: Subject) {
  useLayoutEffect(forget, [tag]);
  const entry = last.value;
  const family = scene.replica.family(tag);
  const retracted = retractedIds(family);
  const standing = family.filter(({ id }) => entry?.events.includes(id) && !retracted.has(id));
  // It may have been taken back from the history, or refused by the server.
  if (!entry?.statements[0] || standing.length < entry.events.length) return null;
  return (
    <section class="just-saved" aria-label={t("Last entry")}>
      <p role="status">{entry.words ?? <Said event={entry.statements[0]} />}</p>
      <Button icon={Undo2} onPress={() => entry.undo().then(forget)}>
        {t("Undo")}
      </Button>
    </section>
  );
}
