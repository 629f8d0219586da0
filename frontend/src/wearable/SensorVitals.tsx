import "./wearable.css";
import { VITALS } from "../domain/vitals";
import { shown, t } from "../i18n";
import { unitWords } from "../ui/careWords";
import { ago, now } from "../ui/time";
import { vitalWords } from "../ui/words";
import type { Subject } from "../victim/subject";
import { areOld } from "./state";
import { useWorn, type Worn } from "./useWorn";

export function WornVitals(subject: Subject) {
  return useWorn(subject).map((worn) => <SensorVitals key={worn.id} {...worn} />);
}

/** The sensor's latest readings. The record keeps only those that mean a change. */
export function SensorVitals({ wearable, isLive }: Worn) {
  const measured = VITALS.filter((vital) => typeof wearable?.vitals[vital] === "number");
  if (!wearable || measured.length === 0) return null;
  const isOld = areOld(wearable, isLive, now());
  const when = { ago: wearable.vitals_at ? ago(wearable.vitals_at) : "?" };
  return (
    <section class="sensor-vitals" data-old={isOld} aria-label={t("Sensor readings")}>
      <p class={isOld ? "attention" : "muted"}>
        {isOld ? t("OLD readings, measured {ago}", when) : t("From the sensor, {ago}", when)}
      </p>
      <dl>
        {measured.map((vital) => (
          <div key={vital}>
            <dt class="muted small">{vitalWords()[vital]}</dt>
            <dd>
              <strong>{shown(wearable.vitals[vital])}</strong>{" "}
              <span class="muted small">{unitWords()[vital]}</span>
            </dd>
          </div>
        ))}
      </dl>
    </section>
  );
}
