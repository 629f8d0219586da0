import { signal } from "@preact/signals";
import { useLayoutEffect } from "preact/hooks";
import type { Statement } from "../domain/events";
import { t } from "../i18n";
import { record } from "../sync/record";
import type { Scene } from "../sync/scene";
import { Said } from "./Said";
import type { Subject } from "./subject";
import { type Entry, mayUndo, Undo } from "./Undo";

type Offer = Entry & { words?: string };

const last = signal<Offer | null>(null);

export function offerUndo(offer: Offer | null): void {
  last.value = offer;
}

/** Records, and offers to undo it. */
export async function enter(
  { scene, tag }: Subject,
  statements: Statement[],
  how: Pick<Offer, "opposite" | "words"> = {},
): Promise<Entry> {
  const entry = { tag, events: await record(scene, tag, statements), ...how };
  offerUndo(entry);
  return entry;
}

/** The last entry made on this screen. With no `tag` the screen is about many, so it says whose. */
export function JustSaved({ scene, tag }: { scene: Scene; tag?: string }) {
  useLayoutEffect(() => offerUndo(null), [tag]);
  const entry = last.value;
  if (!entry || !mayUndo(scene, entry)) return null;
  // A slow disk may finish one victim's entry when the next is already open.
  if (tag && !scene.replica.family(tag).some(({ id }) => entry.events.includes(id))) return null;
  const said = entry.events
    .map((id) => scene.replica.peek(id))
    .find((event) => event?.kind !== "registered");
  return (
    <section class="just-saved" aria-label={t("Last entry")}>
      <p role="status">
        {!tag && <span class="tag-id">{entry.tag} </span>}
        {entry.words ?? (said && <Said event={said} />)}
      </p>
      <Undo scene={scene} entry={entry} onUndone={() => offerUndo(null)} />
    </section>
  );
}
