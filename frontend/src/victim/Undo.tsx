import "./undo.css";
import { useSignal } from "@preact/signals";
import { Undo2 } from "lucide-preact";
import { retractedIds, type Statement } from "../domain/events";
import { aftermath, retractionsOf } from "../domain/undoing";
import { t } from "../i18n";
import { record, retract } from "../sync/record";
import type { Scene } from "../sync/scene";
import { Button } from "../ui/Button";
import { CategoryLabel } from "../ui/Category";
import { Dialog } from "../ui/Dialog";
import { Form } from "../ui/Form";
import { now } from "../ui/time";
import { ConflictBadge } from "./Glance";
import type { Subject } from "./subject";

/** Later than this, a tap on Undo is more likely a stray one. The history still takes it back. */
const OFFERED_MS = 2 * 60_000;

/** What one tap recorded. It is undone by retracting it, or else by its `opposite`. */
export interface Entry {
  tag: string;
  events: string[];
  opposite?: Statement[];
}

export function isTakenBack(scene: Scene, { tag, events }: Entry): boolean {
  const retracted = retractedIds(scene.replica.family(tag));
  return events.some((id) => retracted.has(id));
}

/** Neither taken back nor refused by the server. */
export const stands = (scene: Scene, entry: Entry): boolean =>
  !isTakenBack(scene, entry) && entry.events.every((id) => scene.replica.peek(id));

export function mayUndo(scene: Scene, entry: Entry): boolean {
  const at = scene.replica.peek(entry.events[0] ?? "")?.at ?? "";
  return stands(scene, entry) && Math.abs(now() - Date.parse(at)) < OFFERED_MS;
}

/** The one way to undo. It shows the category that comes back, and asks if that is a graver step. */
export function Undo(props: { scene: Scene; entry: Entry; text?: string; onUndone?: () => void }) {
  const { scene, entry } = props;
  const { tag, events, opposite } = entry;
  // By entry, so that an open question never passes to the next victim.
  const asked = useSignal<Entry | null>(null);
  const close = () => (asked.value = null);
  const statements = opposite ?? retractionsOf(events);
  const { victims, grave } = aftermath(scene.replica.family(tag), tag, statements);
  const isOffered = mayUndo(scene, entry);
  const becomes = <Becomes {...{ scene, tag, statements }} />;

  async function undo(): Promise<void> {
    await (opposite ? record(scene, tag, opposite) : retract(scene, tag, events));
    close();
    props.onUndone?.();
  }
  return (
    <>
      {isOffered && victims.some(({ category }) => category !== "white") && becomes}
      <Button
        icon={Undo2}
        disabled={!isOffered}
        onPress={grave ? () => (asked.value = entry) : undo}
      >
        {props.text ?? t("Undo")}
      </Button>
      {asked.value === entry && (
        <Dialog title={t("Change the category of {tag}?", { tag })} onClose={close}>
          <Form submit={t("Undo")} onSubmit={undo}>
            <p class="row">
              {t("At present:")}
              <CategoryLabel of={scene.replica.victim(tag)?.category ?? "white"} />
            </p>
            {becomes}
          </Form>
        </Dialog>
      )}
    </>
  );
}

/** What the victim would be after `statements`, if that is another category. */
export function Becomes({ scene, tag, statements }: Subject & { statements: Statement[] }) {
  const { victims } = aftermath(scene.replica.family(tag), tag, statements);
  if (victims.length === 0) return null;
  return (
    <span class="row becomes">
      {t("If taken back:")}
      {victims.map(({ id, category, conflict }) => (
        <span key={id} class="row">
          {victims.length > 1 && <span class="tag-id">{id}</span>}
          <CategoryLabel of={category} />
          {conflict && <ConflictBadge />}
        </span>
      ))}
    </span>
  );
}
