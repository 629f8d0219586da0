import { tourniquetsOn } from "../domain/care";
import type { Victim } from "../domain/fold";
import { overruled } from "../domain/links";
import { t } from "../i18n";
import { measureWords } from "../ui/careWords";
import { describedLines, movedLines, treatmentText } from "./Said";

/** What a merge would hide: a later "none" on one tag wins over an allergy on the other. */
export function Overruled({ sides, merged }: { sides: Victim[]; merged: Victim }) {
  const running = tourniquetsOn(merged.treatments);
  const released = sides
    .flatMap((side) => tourniquetsOn(side.treatments))
    .filter(({ region }) => !running.some((tourniquet) => tourniquet.region === region));
  const changes = [
    ...released.map((one) => [treatmentText(one), measureWords().tourniquet_released]),
    ...overruled(sides, merged).map(({ lost, kept }) =>
      [lost, kept].flatMap((value) => [...describedLines(value), ...movedLines(value)]),
    ),
  ];
  if (changes.length === 0) return null;
  return (
    <section class="card urgent overruled" aria-label={t("Merging overrules these")}>
      <h3>{t("Merging overrules these")}</h3>
      <ul class="divided">
        {changes.map(([lost, kept]) => (
          <li key={lost}>
            <strong>{lost}</strong> → {kept}
          </li>
        ))}
      </ul>
    </section>
  );
}
