import { CheckCheck, HardDrive, Pencil, TriangleAlert } from "lucide-preact";
import { t } from "../i18n";
import { outbox } from "../sync/outbox";
import { remembered } from "../sync/remembered";
import type { Scene } from "../sync/scene";
import { LinkButton } from "../ui/Button";
import { CategoryLabel } from "../ui/Category";
import { type Entry, isTakenBack, Undo } from "../victim/Undo";

export const lastTriage = remembered<(Entry & { incident: string }) | null>("last-triage", null);

/** What was just saved, where it is now, and the way to take it back. */
export function LastTriage({ scene }: { scene: Scene }) {
  const last = lastTriage.value;
  const victim = last?.incident === scene.id && scene.replica.victim(last.tag);
  if (!last || !victim || isTakenBack(scene, last)) return null;
  const states = last.events.map((id) =>
    scene.replica.peek(id)?.seq ? "sent" : outbox.value.find((item) => item.event.id === id)?.state,
  );
  // Being out of the outbox is not being sent: it may have been discarded.
  if (states.includes(undefined)) return null;
  const [Icon, whereabouts] = states.includes("rejected")
    ? [TriangleAlert, t("Refused by the server")]
    : states.includes("waiting")
      ? [HardDrive, t("Saved on this device")]
      : [CheckCheck, t("Saved and sent")];
  return (
    <section class="card last-triage" aria-label={t("Last triage")}>
      <div role="status">
        <p class="tag-id">{last.tag}</p>
        <p class="row muted small">
          <Icon size={18} />
          {whereabouts}
        </p>
      </div>
      <CategoryLabel of={victim.category} filled />
      <div class="pair">
        <Undo scene={scene} entry={last} />
        <LinkButton icon={Pencil} href={`/respond/${scene.id}/victims/${last.tag}/details`}>
          {t("Add details")}
        </LinkButton>
      </div>
    </section>
  );
}
