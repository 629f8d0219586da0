import "./crew.css";
import { useSignal } from "@preact/signals";
import { Hourglass } from "lucide-preact";
import { useLayoutEffect } from "preact/hooks";
import { reliefsOf } from "../domain/steps";
import { t } from "../i18n";
import { Gate } from "../shell/Gate";
import { StationFrame } from "../station/StationFrame";
import { UnsentDeeds } from "../station/UnsentDeeds";
import { held } from "../sync/deeds";
import { Empty } from "../ui/Notice";
import { Driving } from "./Driving";
import { Idle } from "./Idle";
import { Loading } from "./Loading";
import { News } from "./News";
import { Reporting } from "./Reporting";
import { Stranded } from "./Stranded";
import { type Crew, type OnMission, useCrew } from "./useCrew";

export function CrewPage({ vehicle }: { vehicle: string }) {
  return (
    <Gate to="CREWS">
      <Page key={vehicle} id={vehicle} />
    </Gate>
  );
}

function Page({ id }: { id: string }) {
  const { crew, link, refusal } = useCrew(id);
  const troubled = held.value?.deeds.filter((deed) => deed.station === id && deed.problem) ?? [];
  return (
    <StationFrame
      title={crew?.vehicle.call_sign}
      exercise={crew?.vehicle.exercise}
      refusal={refusal}
    >
      <UnsentDeeds deeds={troubled} />
      {crew ? (
        <>
          <News crew={crew} />
          <Task crew={crew} />
          <Reporting vehicle={id} />
        </>
      ) : (
        <Empty icon={Hourglass}>
          <p>
            {link === "stale"
              ? t("This vehicle is not on this device yet. It opens once the server gives it.")
              : t("Connecting…")}
          </p>
        </Empty>
      )}
    </StationFrame>
  );
}

function Task({ crew }: { crew: Crew }) {
  const { mission } = crew;
  if (mission) return <Leg key={mission.id + mission.state} crew={crew} mission={mission} />;
  const reliefs = reliefsOf(crew.board, crew.vehicle.id);
  return reliefs.length > 0 ? <Stranded crew={crew} reliefs={reliefs} /> : <Idle crew={crew} />;
}

function Leg({ crew, mission }: OnMission) {
  const loading = useSignal(mission.state === "to_scene" && mission.aboard.length > 0);
  // Or the camera, or the new destination, would open above what is in view.
  useLayoutEffect(() => void scrollTo(0, 0), [loading.value]);
  return loading.value ? (
    <Loading crew={crew} mission={mission} onBack={() => (loading.value = false)} />
  ) : (
    <Driving crew={crew} mission={mission} onLoad={() => (loading.value = true)} />
  );
}
