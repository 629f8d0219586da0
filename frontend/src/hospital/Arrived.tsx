import { Undo2 } from "lucide-preact";
import { t } from "../i18n";
import { Atmist } from "../station/Atmist";
import type { Patient } from "../station/patients";
import { Button } from "../ui/Button";
import { CategoryLabel } from "../ui/Category";
import { usePaged } from "../ui/usePaged";
import { Dangers } from "../victim/Dangers";
import { whoText } from "../victim/Glance";
import { undoAdmission } from "./admitting";
import { arrived } from "./arrivals";

export function Arrived({ hospital, patients }: { hospital: string; patients: Patient[] }) {
  const all = arrived(patients);
  const [shown, more] = usePaged(all);
  return (
    <section class="card ward-arrived" aria-label={t("Arrived")}>
      <h2>{t("Arrived: {count}", { count: all.length })}</h2>
      <div class="divided">
        {shown.map(({ id, victim, measured_at, admission_id }) => (
          <details key={id}>
            <summary>
              <span class="tag-id">{victim.id}</span> <CategoryLabel of={victim.category} />{" "}
              {!admission_id && <span class="badge">{t("Not scanned yet")}</span>}
            </summary>
            <div class="stack">
              <p>{whoText(victim)}</p>
              <Dangers victim={victim} />
              <Atmist patient={{ victim, measured_at }} />
              {admission_id && (
                <Button
                  icon={Undo2}
                  onPress={() => undoAdmission(hospital, admission_id, victim.id)}
                >
                  {t("Undo the admission")}
                </Button>
              )}
            </div>
          </details>
        ))}
      </div>
      {more}
    </section>
  );
}
