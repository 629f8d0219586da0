import { ExternalLink } from "lucide-preact";
import { api, call } from "../api/client";
import { t } from "../i18n";
import { LinkButton } from "../ui/Button";
import { Dialog } from "../ui/Dialog";
import { Choice } from "../ui/Form";
import { usePaged } from "../ui/usePaged";
import type { Desk } from "./desk";
import { CallSign, type Choosing, Opener } from "./parts";
import type { Vehicle } from "./planning";
import { roomText, statusWords } from "./words";

const ORDER: Vehicle["status"][] = ["broken", "available", "busy", "off_duty"];

export function setStatus(vehicle: Vehicle, status: Exclude<Vehicle["status"], "busy">) {
  const request = { params: { path: { vehicle_id: vehicle.id } }, body: { status } };
  return call(api.PATCH("/api/v1/vehicles/{vehicle_id}", request));
}

/** All that are not in the table of this incident's missions. */
export function Vehicles(choosing: Choosing) {
  const { desk } = choosing;
  const driving = new Set(desk.fleet.missions.map((mission) => mission.vehicle_id));
  const others = ORDER.flatMap((status) =>
    desk.fleet.vehicles.filter((vehicle) => vehicle.status === status && !driving.has(vehicle.id)),
  );
  const [shown, more] = usePaged(others, 8);
  return (
    <section class="card stack listed" aria-label={t("Other vehicles")}>
      <h2>{t("Other vehicles")}</h2>
      {others.length === 0 && <p class="muted">{t("No vehicle is free")}</p>}
      <ul class="divided">
        {shown.map((vehicle) => (
          <li key={vehicle.id} class="choosable">
            <div class="grow">
              <CallSign {...choosing} vehicle={vehicle} />
            </div>
            <span class={vehicle.status === "broken" ? "badge attention" : "badge"}>
              {vehicle.status === "busy" ? t("At another incident") : statusWords()[vehicle.status]}
            </span>
            <Opener
              desk={desk}
              errand={{ is: "row", id: vehicle.id }}
              label={t("Status of {vehicle}", { vehicle: vehicle.call_sign })}
            />
          </li>
        ))}
      </ul>
      {more}
    </section>
  );
}

export function VehicleDialog({ desk, vehicle }: { desk: Desk; vehicle: Vehicle }) {
  const { busy, ...duties } = statusWords();
  const close = () => desk.open(null);
  return (
    <Dialog title={vehicle.call_sign} onClose={close}>
      <p class="muted">{roomText(vehicle)}</p>
      {vehicle.status === "busy" ? (
        <p>{busy}</p>
      ) : (
        <Choice
          label={t("Status")}
          options={duties}
          value={vehicle.status}
          onValue={(status) => setStatus(vehicle, status).then(close)}
        />
      )}
      <CrewLink vehicle={vehicle} />
    </Dialog>
  );
}

export function CrewLink({ vehicle }: { vehicle: Vehicle }) {
  return (
    <LinkButton icon={ExternalLink} href={`/crew/${vehicle.id}`}>
      {t("The crew's page")}
    </LinkButton>
  );
}
