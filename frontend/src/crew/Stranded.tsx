import { Ambulance } from "lucide-preact";
import type { Mission } from "../domain/steps";
import { t } from "../i18n";
import { Eta } from "../station/Eta";
import { Button } from "../ui/Button";
import { Unheard } from "./Idle";
import { Passengers } from "./Passengers";
import { RouteMap } from "./RouteMap";
import { type Crew, type OnMission, vehicleIn } from "./useCrew";

/** The vehicle has stopped with victims aboard. */
export function Stranded({ crew, reliefs }: { crew: Crew; reliefs: Mission[] }) {
  return (
    <>
      <Unheard crew={crew} />
      {reliefs.map((mission) => (
        <Relief key={mission.id} crew={crew} mission={mission} />
      ))}
      <RouteMap crew={crew} />
      {reliefs.map((mission) => (
        <Passengers key={mission.id} crew={crew} mission={mission} />
      ))}
      <div class="crew-next">
        <Button icon={Ambulance} onPress={() => crew.take({ kind: "available" })}>
          {t("We can drive again")}
        </Button>
      </div>
    </>
  );
}

function Relief({ crew, mission }: OnMission) {
  const relief = vehicleIn(crew, mission.vehicle_id);
  const none = crew.isAhead ? t("Asking for a relief") : t("No vehicle is free yet");
  return (
    <header class="crew-task">
      <div>
        <p class="muted">{t("Broken down")}</p>
        <h2>{relief ? t("{vehicle} is coming to you", { vehicle: relief.call_sign }) : none}</h2>
      </div>
      {relief && <Eta of={mission} vehicle={relief} toHospital={false} />}
    </header>
  );
}
