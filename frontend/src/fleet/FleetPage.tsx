import "./fleet.css";
import { useSignal } from "@preact/signals";
import {
  Ambulance,
  Hospital as HospitalIcon,
  type LucideIcon,
  Pencil,
  Plus,
  QrCode,
} from "lucide-preact";
import type { ComponentChildren } from "preact";
import { api, call } from "../api/client";
import type { Api } from "../api/types";
import { ImportCard } from "../exchange/ImportCard";
import { t } from "../i18n";
import { Frame } from "../shell/Frame";
import { Gate } from "../shell/Gate";
import { isAmong } from "../sync/session";
import { Button } from "../ui/Button";
import { Empty, Notice } from "../ui/Notice";
import { useLoaded } from "../ui/useLoaded";
import { HospitalForm } from "./HospitalForm";
import { PositionAge } from "./parts";
import type { Hospital, Vehicle } from "./planning";
import { StationCode } from "./StationCode";
import { Tracker } from "./Tracker";
import { VehicleForm } from "./VehicleForm";
import { freeText, nameOf, roomText, specialitiesText, statusWords } from "./words";

export function FleetPage() {
  return (
    <Gate to="OFFICERS">
      <Frame title={t("Hospitals and vehicles")} wide>
        <Registry />
      </Frame>
    </Gate>
  );
}

async function loadStations() {
  const lists = await Promise.all([
    call(api.GET("/api/v1/hospitals")),
    call(api.GET("/api/v1/vehicles")),
  ]);
  return { ...lists[0], ...lists[1] };
}

function Registry() {
  const { data, error, reload } = useLoaded(loadStations, 5000);
  const dialog = useSignal<ComponentChildren>(null);
  function show(next: ComponentChildren = null): void {
    dialog.value = next;
    reload();
  }
  const close = () => show();
  const tracked = (vehicle: Api["TrackedVehicle"]) =>
    show(<Tracker vehicle={vehicle} onClose={close} />);
  const invite = (station: Hospital | Vehicle) =>
    show(<StationCode station={station} onClose={close} />);
  return (
    <div class="stack registry">
      {error && <Notice>{error}</Notice>}
      {data && (
        <div class="columns">
          <Stations
            title={t("Hospitals")}
            icon={HospitalIcon}
            add={t("Add a hospital")}
            empty={t("No hospital is registered yet. Each serves every incident.")}
            stations={data.hospitals}
            lines={(hospital) => [freeText(hospital), specialitiesText(hospital.specialities)]}
            onEdit={(hospital) => show(<HospitalForm hospital={hospital} onClose={close} />)}
            onInvite={invite}
          />
          <Stations
            title={t("Vehicles")}
            icon={Ambulance}
            add={t("Add a vehicle")}
            empty={t("No vehicle is registered yet. Each serves every incident.")}
            stations={data.vehicles}
            lines={(vehicle) => [
              roomText(vehicle),
              [statusWords()[vehicle.status], vehicle.area && t("Has an area")]
                .filter(Boolean)
                .join(" · "),
              <PositionAge key="age" vehicle={vehicle} />,
            ]}
            onEdit={(vehicle) =>
              show(<VehicleForm vehicle={vehicle} onTracked={tracked} onClose={close} />)
            }
            onInvite={invite}
          />
        </div>
      )}
      {data && isAmong("COMMANDERS") && <ImportCard onDone={reload} />}
      {dialog.value}
    </div>
  );
}

function Stations<Station extends Hospital | Vehicle>(props: {
  title: string;
  icon: LucideIcon;
  add: string;
  empty: string;
  stations: Station[];
  lines: (station: Station) => ComponentChildren[];
  /** With none, a new one. */
  onEdit: (station?: Station) => void;
  onInvite: (station: Station) => void;
}) {
  const mayEdit = isAmong("COMMANDERS");
  return (
    <section class="card stack listed" aria-label={props.title}>
      <div class="row">
        <h2 class="grow">{props.title}</h2>
        {mayEdit && (
          <Button look="primary" icon={Plus} onPress={() => props.onEdit()}>
            {props.add}
          </Button>
        )}
      </div>
      {props.stations.length === 0 && (
        <Empty icon={props.icon}>
          <p>{props.empty}</p>
        </Empty>
      )}
      <ul class="divided">
        {props.stations.map((station) => {
          const name = nameOf(station);
          return (
            <li key={station.id}>
              <div class="grow">
                <h3>
                  {name} {station.exercise && <span class="badge">{t("Exercise")}</span>}
                </h3>
                {props.lines(station).map((line, index) => (
                  <p key={index} class="muted small">
                    {line}
                  </p>
                ))}
              </div>
              <Button
                icon={QrCode}
                label={t("Sign-in for {name}", { name })}
                onPress={() => props.onInvite(station)}
              />
              {mayEdit && (
                <Button
                  icon={Pencil}
                  label={t("Change {name}", { name })}
                  onPress={() => props.onEdit(station)}
                />
              )}
            </li>
          );
        })}
      </ul>
    </section>
  );
}
