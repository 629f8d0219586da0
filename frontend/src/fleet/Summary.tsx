import { Plus, Split } from "lucide-preact";
import { countByCategory } from "../domain/listing";
import { t } from "../i18n";
import { isAmong } from "../sync/session";
import { Button } from "../ui/Button";
import { CategoryLabel } from "../ui/Category";
import type { Desk } from "./desk";
import { BEDS, type Bed, BY_URGENCY } from "./planning";

/** Who waits, what there is to take them, and how much room there is for them. */
export function Summary({ desk }: { desk: Desk }) {
  const { fleet, waiting, stale, open } = desk;
  const counts = countByCategory(waiting);
  const room = (bed: Bed) => fleet.hospitals.reduce((sum, h) => sum + Math.max(h.free[bed], 0), 0);
  const free = fleet.vehicles.filter(({ status }) => status === "available").length;
  const shown = BY_URGENCY.filter((one) => counts[one] > 0 || BEDS.includes(one as Bed));
  return (
    <section class="transport-summary" aria-label={t("At a glance")}>
      <dl class="card">
        <dt>{t("Waiting")}</dt>
        {shown.map((category) => (
          <dd key={category}>
            <strong>{counts[category]}</strong> <CategoryLabel of={category} />
          </dd>
        ))}
      </dl>
      <dl class="card">
        <dt>{t("Vehicles")}</dt>
        <dd>
          <strong>{free}</strong> {t("Available")}
        </dd>
        <dd>
          <strong>
            {
              fleet.missions.filter(({ state }) => state === "to_scene" || state === "to_hospital")
                .length
            }
          </strong>{" "}
          {t("On the road")}
        </dd>
      </dl>
      <dl class="card">
        <dt>{t("Room in hospitals")}</dt>
        {BEDS.map((bed) => (
          <dd key={bed}>
            <strong>{room(bed)}</strong> <CategoryLabel of={bed} />
          </dd>
        ))}
      </dl>
      {isAmong("OFFICERS") && !desk.scene.info.value?.closed_at && (
        <div class="transport-actions">
          <Button
            look="primary"
            icon={Split}
            disabled={stale}
            onPress={() => open({ is: "proposal" })}
          >
            {t("Propose who goes next")}
          </Button>
          <Button icon={Plus} disabled={stale} onPress={() => open({ is: "request", victims: [] })}>
            {t("Send for a vehicle")}
          </Button>
        </div>
      )}
    </section>
  );
}
