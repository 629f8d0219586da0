import { Check } from "lucide-preact";
import { t } from "../i18n";
import { Atmist, Who } from "../station/Atmist";
import { withTag } from "../station/patients";
import { CategoryLabel } from "../ui/Category";
import { Dangers } from "../victim/Dangers";
import type { OnMission } from "./useCrew";

export function Passengers({ crew, mission }: OnMission) {
  if (mission.victims.length === 0) {
    return <p class="card muted">{t("No victims are named yet. Scan those whom you load.")}</p>;
  }
  return (
    <>
      {mission.victims.map((tag) => {
        const patient = withTag(crew.board.patients, tag);
        return (
          <section key={tag} class="card stack" aria-label={tag}>
            <div class="row">
              <Passenger crew={crew} mission={mission} tag={tag} />
            </div>
            {patient && <Dangers victim={patient.victim} />}
            {patient && <Atmist patient={patient} />}
            {patient?.acknowledged && (
              <p class="row muted">
                <Check /> {t("Expected by the hospital")}
              </p>
            )}
          </section>
        );
      })}
    </>
  );
}

/** It goes in a `.row`. */
export function Passenger({ crew, mission, tag }: OnMission & { tag: string }) {
  const victim = withTag(crew.board.patients, tag)?.victim;
  return (
    <>
      {victim ? (
        <Who victim={victim} />
      ) : (
        <div class="who">
          <h3 class="tag-id">{tag}</h3>
          <p class="muted">{t("The record is not on this device.")}</p>
        </div>
      )}
      {mission.unplanned.includes(tag) && <span class="badge attention">{t("Not planned")}</span>}
    </>
  );
}

export function Aboard({ crew, mission }: OnMission) {
  return (
    <ul class="stack" aria-label={t("Aboard")}>
      {mission.aboard.map((tag) => {
        const victim = withTag(crew.board.patients, tag)?.victim;
        return (
          <li key={tag} class="row">
            <span class="tag-id grow">{tag}</span>
            {victim && <CategoryLabel of={victim.category} />}
          </li>
        );
      })}
    </ul>
  );
}
