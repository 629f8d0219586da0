import { X } from "lucide-preact";
import { t } from "../i18n";
import { remembered } from "../sync/remembered";
import type { Scene } from "../sync/scene";
import { Button } from "../ui/Button";
import { Notice } from "../ui/Notice";

/** Apart from the batch, so that finishing it does not hide them. */
const missed = remembered<{ incident: string; tag: string }[]>("missed", []);

export function markMissed(scene: Scene, tag: string, isMissed: boolean): void {
  const others = missed.value.filter((one) => one.incident !== scene.id || one.tag !== tag);
  missed.value = isMissed ? [...others, { incident: scene.id, tag }] : others;
}

/** The tags that a batch failed to save, until each is scanned again or dismissed. */
export function Missed({ scene }: { scene: Scene }) {
  return missed.value
    .filter(({ incident }) => incident === scene.id)
    .map(({ tag }) => {
      const dismiss = () => markMissed(scene, tag, false);
      return (
        <Notice
          key={tag}
          action={<Button look="quiet" icon={X} label={t("Dismiss")} onPress={dismiss} />}
        >
          {t("{tag} was NOT saved. Scan it again.", { tag })}
        </Notice>
      );
    });
}
