import "./hospital.css";
import { api, atHospital, call } from "../api/client";
import type { Api } from "../api/types";
import { t } from "../i18n";
import { MapView } from "../map/MapView";
import { AlertFiles } from "../parcels/AlertFiles";
import { Gate } from "../shell/Gate";
import { StationFrame } from "../station/StationFrame";
import { useStationBoard } from "../station/useStationBoard";
import { Notice } from "../ui/Notice";
import { Arrived } from "./Arrived";
import { Capacity, Overload } from "./Capacity";
import { Coming } from "./Coming";
import { Door } from "./Door";

export function HospitalPage({ hospital }: { hospital: string }) {
  return (
    <Gate to="WARDS">
      <Page key={hospital} id={hospital} />
    </Gate>
  );
}

function Page({ id }: { id: string }) {
  const { link, rows, refusal } = useStationBoard<Api["StationBoard"]>({
    id,
    socket: `/ws/v1/hospitals/${id}/board`,
    ask: () => call(api.GET("/api/v1/hospitals/{hospital_id}", atHospital(id))),
  });
  const hospital = rows?.hospitals[0];
  const isStale = link === "stale";
  return (
    <StationFrame title={hospital?.name} exercise={hospital?.exercise} refusal={refusal} wide>
      <div class="ward" data-stale={isStale}>
        <div class="ward-warnings">
          {isStale && (
            <Notice>
              {t("Not live: others may be coming, and times are old. You can still admit.")}
            </Notice>
          )}
          {hospital && <Overload hospital={hospital} />}
        </div>
        <Door hospital={id} patients={rows?.patients ?? []} incidents={rows?.incidents ?? []} />
        {rows && hospital && (
          <>
            <Coming hospital={id} board={rows} isStale={isStale} />
            <div class="stack ward-side">
              <Capacity hospital={hospital} />
              <AlertFiles of={{ hospital_id: id }} />
              <div class="station-map">
                <MapView centre={hospital} exercise={hospital.exercise} fleet={rows} own={id} />
              </div>
              <Arrived hospital={id} patients={rows.patients} />
            </div>
          </>
        )}
      </div>
    </StationFrame>
  );
}
