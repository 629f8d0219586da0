import { Biohazard, type LucideIcon, ShieldAlert, Timer } from "lucide-preact";
import { tourniquetsOn } from "../domain/care";
import type { Victim } from "../domain/fold";
import { t } from "../i18n";
import { contaminationWords } from "../ui/careWords";
import { duration, now } from "../ui/time";
import { treatmentText } from "./Said";

/** How people write that there are none. Anything else is taken for an allergy. */
const NO_ALLERGY = /^\s*(-*|no|none( known)?|nkd?a|nein|keine( bekannt)?|non|aucune)\.?\s*$/i;

/** What can harm the victim, or whoever touches them next. */
export function Dangers({ victim }: { victim: Victim }) {
  const { allergies, contamination } = victim;
  const dangers = tourniquetsOn(victim.treatments).map((tourniquet): [LucideIcon, string] => [
    Timer,
    `${treatmentText({ ...tourniquet, detail: null })} · ${duration(now() - Date.parse(tourniquet.at))}`,
  ]);
  if (contamination && contamination !== "none" && contamination !== "cleaned") {
    dangers.push([Biohazard, contaminationWords()[contamination]]);
  }
  if (allergies && !NO_ALLERGY.test(allergies)) {
    dangers.push([ShieldAlert, t("Allergies: {allergies}", { allergies })]);
  }
  if (dangers.length === 0) return null;
  return (
    <ul class="dangers" aria-label={t("Dangers")}>
      {dangers.map(([Icon, text]) => (
        <li key={text}>
          <Icon size={18} />
          <span>{text}</span>
        </li>
      ))}
    </ul>
  );
}
