import { api, call } from "../api/client";
import { t } from "../i18n";
import { PlacePicker } from "../map/PlacePicker";
import { Confirm } from "../ui/Confirm";
import { Dialog } from "../ui/Dialog";
import { Checkbox, Form, Select, TextField } from "../ui/Form";
import { useFields } from "../ui/fields";
import type { Position } from "../ui/position";
import { useLoaded } from "../ui/useLoaded";
import { useCapacity } from "./capacity";
import type { Hospital } from "./planning";
import { Specialities } from "./Specialities";

const ROUTE = "/api/v1/hospitals/{hospital_id}";

export function HospitalForm(props: { hospital?: Hospital; onClose: () => void }) {
  const { hospital, onClose } = props;
  const { values, edits, bind, edit } = useFields({
    name: hospital?.name ?? "",
    place: (hospital ? { lat: hospital.lat, lon: hospital.lon } : null) as Position | null,
    specialities: hospital?.specialities ?? [],
    exercise: false,
  });
  const { capacity, isEdited, fields } = useCapacity(hospital);
  const params = { path: { hospital_id: hospital?.id ?? "" } };

  async function save(): Promise<void> {
    const { place, ...rest } = values;
    if (!place) throw new Error(t("Say where it is."));
    const { lat, lon } = place;
    if (hospital) {
      const { name, specialities } = edits;
      // Untouched figures would pass for a fresh statement, and undo the hospital's own.
      const body = { name, specialities, lat, lon, ...(isEdited && { capacity }) };
      await call(api.PATCH(ROUTE, { params, body }));
    } else {
      await call(api.POST("/api/v1/hospitals", { body: { ...rest, lat, lon, capacity } }));
    }
    onClose();
  }
  return (
    <Dialog title={hospital?.name ?? t("Add a hospital")} onClose={onClose}>
      <Form submit={hospital ? t("Save") : t("Add")} onSubmit={save}>
        {!hospital && <FromTheMap name={values.name} onChoose={edit} />}
        <TextField label={t("Name")} maxLength={80} required {...bind("name")} />
        <PlacePicker {...bind("place")} />
        {fields}
        <fieldset class="field">
          <legend>{t("Specialities")}</legend>
          <Specialities {...bind("specialities")} />
        </fieldset>
        {!hospital && <Checkbox label={t("Only for exercises")} {...bind("exercise")} />}
      </Form>
      {hospital && (
        <Confirm
          text={t("Retire")}
          question={t("Retire {name}?", { name: hospital.name })}
          consequence={t("Nobody is sent there any more, and its staff are signed out.")}
          onConfirm={() => call(api.DELETE(ROUTE, { params })).then(onClose)}
        />
      )}
    </Dialog>
  );
}

function FromTheMap(props: {
  name: string;
  onChoose: (found: { name: string; place: Position }) => void;
}) {
  const known = useLoaded(() => call(api.GET("/api/v1/map/hospitals"))).data?.hospitals ?? [];
  if (known.length === 0) return null;
  const short = (name: string) => name.slice(0, 80);
  const chosen = known.findIndex(({ name }) => short(name) === props.name);
  return (
    <Select
      label={t("Take one from the map")}
      // Not bare numbers, which an object would put before the empty choice.
      options={{
        "#-1": "–",
        ...Object.fromEntries(
          known.map(({ name, emergency }, index) => [
            `#${index}`,
            emergency ? t("{name} (emergency department)", { name }) : name,
          ]),
        ),
      }}
      value={`#${chosen}`}
      onValue={(key) => {
        const found = known[Number(key.slice(1))];
        if (found) props.onChoose({ name: short(found.name), place: found });
      }}
    />
  );
}
