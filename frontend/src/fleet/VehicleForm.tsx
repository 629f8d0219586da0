import { api, call } from "../api/client";
import type { Api } from "../api/types";
import { t } from "../i18n";
import { PlacePicker } from "../map/PlacePicker";
import { Confirm } from "../ui/Confirm";
import { Dialog } from "../ui/Dialog";
import { Checkbox, Form, TextField } from "../ui/Form";
import { useFields } from "../ui/fields";
import type { Position } from "../ui/position";
import { AreaField, checkedArea } from "./AreaField";
import type { Vehicle } from "./planning";
import { CrewLink } from "./Vehicles";

const ROUTE = "/api/v1/vehicles/{vehicle_id}";
const COUNT = { type: "number", min: 0, max: 100, required: true } as const;

export function VehicleForm(props: {
  vehicle?: Vehicle;
  onTracked: (vehicle: Api["TrackedVehicle"]) => void;
  onClose: () => void;
}) {
  const { vehicle, onTracked, onClose } = props;
  const { values, bind } = useFields({
    call_sign: vehicle?.call_sign ?? "",
    place: (vehicle ?? null) as Position | null,
    stretchers: String(vehicle?.stretchers ?? 1),
    seats: String(vehicle?.seats ?? 1),
    area: vehicle?.area ?? [],
    rescuetrack_id: vehicle?.rescuetrack_id ?? "",
    exercise: false,
  });
  const { call_sign, place, area, exercise } = values;
  const params = { path: { vehicle_id: vehicle?.id ?? "" } };

  async function save(): Promise<void> {
    if (!place) throw new Error(t("Say where it is."));
    const said = {
      call_sign,
      stretchers: Number(values.stretchers),
      seats: Number(values.seats),
      area: checkedArea(area),
      rescuetrack_id: values.rescuetrack_id.trim() || null,
    };
    if (vehicle) return call(api.PATCH(ROUTE, { params, body: said })).then(onClose);
    const body = { ...said, lat: place.lat, lon: place.lon, exercise };
    onTracked(await call(api.POST("/api/v1/vehicles", { body })));
  }
  return (
    <Dialog title={vehicle?.call_sign ?? t("Add a vehicle")} onClose={onClose}>
      <Form submit={vehicle ? t("Save") : t("Add")} onSubmit={save}>
        <TextField label={t("Call sign")} maxLength={80} required {...bind("call_sign")} />
        <div class="pair">
          <TextField label={t("Stretchers")} {...COUNT} {...bind("stretchers")} />
          <TextField label={t("Seats")} {...COUNT} {...bind("seats")} />
        </div>
        {!vehicle && (
          <>
            <p class="muted">{t("Where it stands, until it reports its position:")}</p>
            <PlacePicker {...bind("place")} />
          </>
        )}
        {place && (
          <AreaField
            centre={place}
            hint={t("It is sent outside its area only by an officer's choice.")}
            {...bind("area")}
          />
        )}
        <TextField
          label={t("Rescuetrack ID")}
          hint={t("Only if its positions come from Rescuetrack.")}
          maxLength={80}
          {...bind("rescuetrack_id")}
        />
        {!vehicle && <Checkbox label={t("Only for exercises")} {...bind("exercise")} />}
      </Form>
      {vehicle && (
        <>
          <div class="pair">
            <Confirm
              text={t("New tracker ID")}
              question={t("Give {name} a new tracker ID?", { name: vehicle.call_sign })}
              consequence={t("The present one stops working at once.")}
              onConfirm={() => call(api.POST(`${ROUTE}/tracker`, { params })).then(onTracked)}
            />
            <Confirm
              text={t("Retire")}
              question={t("Retire {name}?", { name: vehicle.call_sign })}
              consequence={t("It is never sent again, and its crew are signed out.")}
              onConfirm={() => call(api.DELETE(ROUTE, { params })).then(onClose)}
            />
          </div>
          <CrewLink vehicle={vehicle} />
        </>
      )}
    </Dialog>
  );
}
