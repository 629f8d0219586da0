import { useSignal } from "@preact/signals";
import type { Injury } from "../domain/care";
import { t } from "../i18n";
import { harmWords, regionWords } from "../ui/careWords";
import { Dialog } from "../ui/Dialog";
import { Choice } from "../ui/Form";
import { BodyMap } from "./BodyMap";
import { enter } from "./JustSaved";
import { injuryText } from "./Said";
import { mayRecord, type Subject } from "./subject";

export function Injuries({ scene, tag }: Subject) {
  const injuries = scene.replica.victim(tag)?.injuries ?? [];
  const touched = useSignal<Injury["region"] | null>(null);
  const region = touched.value;
  const close = () => (touched.value = null);
  return (
    <section class="card stack" aria-label={t("Injuries")}>
      <h3>{t("Injuries")}</h3>
      <BodyMap
        injuries={injuries}
        onRegion={mayRecord(scene) ? (chosen) => (touched.value = chosen) : undefined}
      />
      <p class="muted small">{t("Left and right are the victim's own.")}</p>
      {injuries.length > 0 && (
        <ul class="divided">
          {injuries.map((injury) => (
            <li key={injury.id}>{injuryText(injury)}</li>
          ))}
        </ul>
      )}
      {region && (
        <Dialog title={regionWords()[region]} onClose={close}>
          <div class="in-pairs">
            <Choice
              label={t("Kind of injury")}
              options={harmWords()}
              value={null}
              onValue={(harm) =>
                enter({ scene, tag }, [{ kind: "injured", data: { region, harm } }]).then(close)
              }
            />
          </div>
        </Dialog>
      )}
    </section>
  );
}
