import type { Incident } from "../api/types";
import { t } from "../i18n";
import { PlacePicker } from "../map/PlacePicker";
import { isAmong } from "../sync/session";
import { Checkbox, Form, TextField } from "../ui/Form";
import { useFields } from "../ui/fields";
import type { Position } from "../ui/position";

type Basics = Pick<Incident, "name" | "lat" | "lon"> & { exercise?: boolean };

export function IncidentForm(props: {
  present?: Basics;
  submit: string;
  onSubmit: (basics: Basics) => Promise<void>;
}) {
  const { present } = props;
  const commands = isAmong("COMMANDERS");
  const { values, bind, clear } = useFields({
    name: present?.name ?? "",
    place: (present ?? null) as Position | null,
    exercise: present?.exercise ?? false,
  });
  async function submit(): Promise<void> {
    const { name, place, exercise } = values;
    if (!place) return; // The browser does not send a form without its coordinates.
    await props.onSubmit({ name, lat: place.lat, lon: place.lon, ...(commands && { exercise }) });
    clear();
  }
  return (
    <Form submit={props.submit} onSubmit={submit}>
      <TextField
        label={t("Name")}
        maxLength={200}
        required
        autofocus={!present}
        {...bind("name")}
      />
      <PlacePicker {...bind("place")} />
      {commands && <Checkbox label={t("This is an exercise")} {...bind("exercise")} />}
    </Form>
  );
}
