import { Ambulance, Check, Hospital } from "lucide-preact";
import type { Victim } from "../domain/fold";
import { isAtScene } from "../domain/listing";
import { t } from "../i18n";
import type { Scene } from "../sync/scene";
import { stationName } from "./Said";

/** Which vehicle takes the victim where. It comes from the journal, so it shows offline too. */
export function Journey({ scene, victim }: { scene: Scene; victim: Victim }) {
  const [vehicle, hospital] = [victim.vehicle_id, victim.hospital_id].map(
    (id) => id && stationName(id),
  );
  const waits = isAtScene(victim);
  const isBound = waits || victim.stage === "transport";
  const lines = [
    isBound && vehicle && (
      <li key="vehicle">
        <Ambulance size={20} />
        {waits ? t("To be fetched by {vehicle}", { vehicle }) : t("Aboard {vehicle}", { vehicle })}
      </li>
    ),
    isBound && hospital && (
      <li key="hospital">
        <Hospital size={20} />
        {t("Goes to {hospital}", { hospital })}
        {scene.transportLog.isExpected(victim) ? (
          <span class="badge">
            <Check size={16} />
            {t("Hospital has acknowledged")}
          </span>
        ) : (
          <span class="badge muted">{t("Not acknowledged yet")}</span>
        )}
      </li>
    ),
    victim.stage === "hospital" && hospital && (
      <li key="hospital">
        <Hospital size={20} />
        {t("Arrived at {hospital}", { hospital })}
      </li>
    ),
  ].filter(Boolean);
  return lines.length === 0 ? null : (
    <ul class="journey" aria-label={t("Transport")}>
      {lines}
    </ul>
  );
}
