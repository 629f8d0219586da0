import type { Api } from "../api/types";
import { isForTransportLog, type TransportEntry } from "../domain/transportLog";
import { t } from "../i18n";
import type { Scene } from "../sync/scene";
import { Confirm } from "../ui/Confirm";
import { hourAndMinute } from "../ui/time";
import { usePaged } from "../ui/usePaged";

type Entry = Api["Entry"];

/** What a restored server lacks and this device cannot send, for someone to do again. */
export function Losses({ scene }: { scene: Scene }) {
  const [lost, more] = usePaged(scene.lost.value);
  if (lost.length === 0) return null;
  return (
    <section class="card stack" aria-label={t("Lost in a restore")}>
      <h2>{t("Lost in a restore")}</h2>
      <p class="muted">
        {t(
          "The server lacks these, and this device cannot send them. Each goes from here when another device does. Do again what still matters.",
        )}
      </p>
      <ul class="divided">
        {lost.map((entry) => (
          <li key={entry.id}>
            <p>
              <strong>{inWords(entry).filter(Boolean).join(" · ")}</strong>
            </p>
            <p class="muted small">
              {hourAndMinute(entry.at)} · {entry.author}
            </p>
          </li>
        ))}
      </ul>
      {more}
      <Confirm
        text={t("Clear the list")}
        question={t("Has all that matters been done again?")}
        consequence={t("This list may be the only record of it.")}
        onConfirm={() => scene.forgetLost()}
      />
    </section>
  );
}

function inWords(entry: Entry): unknown[] {
  const { kind, victim, data } = entry;
  if (isForTransportLog(entry)) {
    const known = entry as unknown as TransportEntry;
    if (known.kind === "received") {
      const { how, tag, hospital } = known.data;
      const what =
        how === "undone" ? t("Undo the admission of {tag}", { tag }) : t("Admit {tag}", { tag });
      return [what, hospital];
    }
    const { state, vehicle, victims, hospital } = known.data;
    const what = {
      queued: t("A waiting mission"),
      to_scene: t("A mission to the scene"),
      to_hospital: t("A mission to a hospital"),
      done: t("A finished mission"),
      cancelled: t("A cancelled mission"),
    }[state];
    return [what, vehicle, victims.join(", "), hospital];
  }
  if (kind === "photographed") return [t("A photo"), victim];
  if (kind === "isan_added") return ["ISAN", data.isan];
  if (kind === "incident_changed") return [t("A change to the incident"), data.name];
  return [t("An entry that this role may not send"), victim ?? data.name];
}
