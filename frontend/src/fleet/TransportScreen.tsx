import "./fleet.css";
import { useSignal } from "@preact/signals";
import { Ambulance, Hourglass, WifiOff } from "lucide-preact";
import { useMemo } from "preact/hooks";
import { useLocation } from "preact-iso";
import { AlarmList } from "../alarms/AlarmList";
import { useAlarmSound } from "../alarms/useAlarmSound";
import { useAlarms } from "../alarms/useAlarms";
import type { Victim } from "../domain/fold";
import { t } from "../i18n";
import { MapView } from "../map/MapView";
import { useBoard } from "../sync/board";
import type { Scene } from "../sync/scene";
import { isAmong } from "../sync/session";
import { LinkButton } from "../ui/Button";
import { Empty, Notice } from "../ui/Notice";
import { useSampled } from "../ui/useSampled";
import type { Desk, Errand } from "./desk";
import { FeedNotice } from "./FeedNotice";
import { HospitalDialog, Hospitals } from "./Hospitals";
import { MissionDialog } from "./MissionDialog";
import { Queue, UnderWay } from "./Missions";
import { Proposal } from "./Proposal";
import { byId, type Fleet, waitingOf } from "./planning";
import { RequestDialog } from "./RequestDialog";
import { Summary } from "./Summary";
import { TransferDialog } from "./TransferDialog";
import { VehicleDialog, Vehicles } from "./Vehicles";
import { Waiting } from "./Waiting";

export function TransportScreen({ scene }: { scene: Scene }) {
  const { link, rows } = useBoard<Fleet>(`/ws/v1/incidents/${scene.id}/transport`);
  return (
    <>
      <TransportAlarms scene={scene} />
      {isAmong("OFFICERS") && <FeedNotice />}
      {rows ? (
        <Board scene={scene} fleet={rows} stale={link !== "live"} />
      ) : link === "stale" ? (
        <Empty icon={WifiOff}>
          <p>{t("Vehicles and hospitals show once the server can be reached.")}</p>
        </Empty>
      ) : (
        <Empty icon={Hourglass}>
          <p>{t("Loading vehicles and hospitals…")}</p>
        </Empty>
      )}
    </>
  );
}

function TransportAlarms({ scene }: { scene: Scene }) {
  const open = useAlarms(scene, {}).open.filter((alarm) => alarm.mishap);
  useAlarmSound(open);
  if (open.length === 0) return null;
  return (
    <div class="transport-alarms">
      <AlarmList scene={scene} alarms={{ open, acknowledged: [] }} side="command" first={3} />
    </div>
  );
}

function Board({ scene, fleet, stale }: Pick<Desk, "scene" | "fleet" | "stale">) {
  const { route } = useLocation();
  const victims = useSampled(scene.replica.victims);
  const theirs = scene.transportLog.plannedElsewhere.value;
  const [waiting, elsewhere] = useMemo(() => {
    const unplanned = waitingOf(victims, fleet.missions);
    const isTheirs = (victim: Victim) => victim.tags.some((tag) => theirs.has(tag));
    return [unplanned.filter((victim) => !isTheirs(victim)), unplanned.filter(isTheirs)];
  }, [victims, fleet.missions, theirs]);
  const errand = useSignal<Errand | null>(null);
  const chosen = useSignal<string | undefined>(undefined);
  const choose = (id: string) => (chosen.value = chosen.value === id ? undefined : id);
  const desk: Desk = { scene, fleet, waiting, stale, open: (next) => (errand.value = next) };
  const incident = scene.info.value;
  const choice = { desk, chosen: chosen.value, onChoose: choose };
  return (
    <div class="transport" data-stale={stale}>
      {stale && (
        <Notice>
          {t("Not live: positions, times and room are the last that came. Use the radio.")}
        </Notice>
      )}
      {(fleet.vehicles.length === 0 || fleet.hospitals.length === 0) && isAmong("OFFICERS") && (
        <div class="card row">
          <p class="grow">
            {incident?.exercise
              ? t("An exercise needs vehicles and hospitals that are registered for exercises.")
              : t("Transport needs vehicles and hospitals. Register them first.")}
          </p>
          <LinkButton icon={Ambulance} href="/fleet">
            {t("Hospitals and vehicles")}
          </LinkButton>
        </div>
      )}
      <Summary desk={desk} />
      <div class="transport-road">
        <div class="stack">
          <UnderWay {...choice} />
          <Queue desk={desk} />
        </div>
        <div class="transport-map">
          {incident && (
            <MapView
              centre={incident}
              exercise={incident.exercise}
              victims={waiting}
              zones={scene.logbook.zones.value}
              fleet={fleet}
              own={chosen.value}
              onVehicle={choose}
              onHospital={choose}
              onVictim={(tag) => route(`/command/${scene.id}/victims/${tag}`)}
            />
          )}
        </div>
      </div>
      <div class="columns">
        <Waiting desk={desk} elsewhere={elsewhere} />
        <Hospitals desk={desk} />
        <Vehicles {...choice} />
      </div>
      {errand.value && <Opened desk={desk} errand={errand.value} />}
    </div>
  );
}

function Opened({ desk, errand }: { desk: Desk; errand: Errand }) {
  if (errand.is === "proposal") return <Proposal desk={desk} />;
  if (errand.is === "request") return <RequestDialog desk={desk} victims={errand.victims} />;
  const { missions, hospitals, vehicles } = desk.fleet;
  const [mission, hospital, vehicle] = [
    byId(missions, errand.id),
    byId(hospitals, errand.id),
    byId(vehicles, errand.id),
  ];
  if (mission) return <MissionDialog key={errand.id} desk={desk} mission={mission} />;
  if (hospital && errand.is === "transfer") return <TransferDialog desk={desk} from={hospital} />;
  if (hospital) return <HospitalDialog desk={desk} hospital={hospital} />;
  return vehicle ? <VehicleDialog desk={desk} vehicle={vehicle} /> : null;
}
