import { Check, Hospital, ScanLine } from "lucide-preact";
import { t } from "../i18n";
import { AlertFiles } from "../parcels/AlertFiles";
import { Eta } from "../station/Eta";
import { Button } from "../ui/Button";
import { Notice } from "../ui/Notice";
import { coordinates } from "../ui/position";
import { Asking } from "./Asking";
import { Breakdown } from "./Breakdown";
import { Departure, HandingOver } from "./Destination";
import { Unheard } from "./Idle";
import { useLoading } from "./Loading";
import { Passengers } from "./Passengers";
import { RouteMap } from "./RouteMap";
import { hospitalOf, type OnMission, vehicleIn } from "./useCrew";

export function Driving({ onLoad, ...on }: OnMission & { onLoad: () => void }) {
  const { crew, mission } = on;
  const toHospital = mission.state === "to_hospital";
  useLoading(on, onLoad); // A keyboard scanner needs no tap first.
  return (
    <>
      <Unheard crew={crew} />
      <header class="crew-task">
        {toHospital ? <ToHospital {...on} /> : <ToScene {...on} />}
        <Eta of={mission} vehicle={crew.vehicle} toHospital={toHospital} />
      </header>
      {toHospital && mission.overload.length > 0 && (
        <Notice>{t("This hospital is being sent more than it has room for.")}</Notice>
      )}
      <RouteMap crew={crew} />
      <AlertFiles of={{ vehicle_id: crew.vehicle.id }} />
      <Passengers {...on} />
      <div class="scan-tools">
        {toHospital && (
          <>
            <Asking icon={Hospital} text={t("Change hospital")} question={t("Where to?")}>
              {(close) => <Departure {...on} submit={t("Go there")} onDone={close} />}
            </Asking>
            <Button icon={ScanLine} onPress={onLoad}>
              {t("Load more")}
            </Button>
          </>
        )}
        <Breakdown {...on} />
      </div>
      <div class="crew-next">
        {toHospital ? (
          <Asking
            look="primary"
            icon={Check}
            text={t("Handed over")}
            question={t("All handed over?")}
          >
            {() => <HandingOver {...on} />}
          </Asking>
        ) : (
          <Button look="primary" icon={ScanLine} onPress={onLoad}>
            {t("Load victims")}
          </Button>
        )}
      </div>
    </>
  );
}

function ToScene({ crew, mission }: OnMission) {
  const broken = vehicleIn(crew, mission.relieving_id);
  const incident = crew.board.incidents.find(({ id }) => id === mission.incident_id);
  const hospital = hospitalOf({ crew, mission });
  const origin = crew.board.hospitals.find(({ id }) => id === mission.from_hospital_id);
  const errand = origin ? t("Transfer a patient") : t("To the scene");
  return (
    <div>
      <p class="muted">{broken ? t("To a broken-down vehicle") : errand}</p>
      <h2>
        {broken
          ? t("Take over from {vehicle}", { vehicle: broken.call_sign })
          : (origin ?? incident)?.name}
      </h2>
      <p class="muted small">{coordinates(mission)}</p>
      {hospital && <p>{t("Then to {hospital}", { hospital: hospital.name })}</p>}
    </div>
  );
}

function ToHospital(on: OnMission) {
  return (
    <div>
      <p class="muted">{t("To the hospital")}</p>
      <h2>{hospitalOf(on)?.name ?? t("No hospital yet")}</h2>
    </div>
  );
}
