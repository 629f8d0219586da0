import { AlarmClock } from "lucide-preact";
import type { Api } from "../api/types";
import { IMMINENT_S, OLD_POSITION_MS } from "../fleet/planning";
import { t } from "../i18n";
import { duration, now } from "../ui/time";

interface Props {
  of: Pick<Api["MissionInfo"], "eta_s" | "eta_source"> & { blocked?: boolean };
  /** Whose last position the time is from. */
  vehicle?: Api["VehicleInfo"];
  toHospital: boolean;
}

/** The time left, with every reason to doubt it. */
export function Eta({ of: { eta_s, eta_source, blocked }, vehicle, toHospital }: Props) {
  if (eta_s === null) return <p class="station-eta muted">{t("No time yet")}</p>;
  const urgent = toHospital && eta_s < IMMINENT_S;
  const ageMs = vehicle?.position_at ? now() - Date.parse(vehicle.position_at) : null;
  return (
    <p class="station-eta" data-urgent={urgent}>
      <strong>
        {urgent && <AlarmClock size="0.8em" role="img" aria-label={t("Under three minutes")} />}
        {t("{minutes} min", { minutes: eta_s < 60 ? "<1" : Math.floor(eta_s / 60) })}
      </strong>
      {eta_source === "straight_line" && <span>{t("Straight-line estimate")}</span>}
      {blocked && <span class="doubt">{t("No open road: a guess")}</span>}
      {ageMs === null && <span class="doubt">{t("No position yet")}</span>}
      {ageMs !== null && ageMs > OLD_POSITION_MS && (
        <span class="doubt">{t("Position {duration} old", { duration: duration(ageMs) })}</span>
      )}
    </p>
  );
}
