import type { Victim } from "../domain/fold";
import { fullName } from "../domain/listing";
import { t } from "../i18n";
import { describedLines, injuryText, movedLines, treatmentText } from "./Said";

/** What is known of a victim, only to read. */
export function Particulars({ victim, withCare }: { victim: Victim; withCare?: boolean }) {
  const known = Object.fromEntries(Object.entries(victim).filter(([, value]) => value !== null));
  const named = fullName(victim) ? { identity_confirmed: victim.identity_confirmed ?? false } : {};
  const lines = [
    ...describedLines({ ...known, ...named }),
    ...movedLines(known),
    ...(withCare ? victim.injuries.map(injuryText) : []),
    ...(withCare ? victim.treatments.map(treatmentText) : []),
  ];
  if (lines.length === 0) return <p class="muted">{t("No details are recorded.")}</p>;
  return (
    <ul class="divided particulars">
      {lines.map((line, index) => (
        <li key={index}>{line}</li>
      ))}
    </ul>
  );
}
