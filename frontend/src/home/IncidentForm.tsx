import type { Incident } from "../api/types";
import { t } from "../i18n";
import { PlacePicker } from "../map/PlacePicker";
import { Checkbox, Form, TextField } from "../ui/Form";
import { useFields } from "../ui/fields";
import type { Position } from "../ui/position";

type Basics = Pick<Incident, "name" | "lat" | "lon" | "exercise">;

export function IncidentForm(props: {
  present?: Basics;
  submit: string;
  onSubmit: (basics: Basics) => Promise<void>;
}) {
  const { present } = props;
  const { values, bind, clear } = useFields({
    name: present?.name ?? "",
    place: (present ?? null) as Position | null,
    exercise: present?.exercise ?? false,
  });
  async function submit(): Promise<void> {
    const { place, ...rest } = values;
    if (!place) return; // The browser does not send a form without its coordinates.
    await props.onSubmit({ ...rest, lat: place.lat, lon: place.lon });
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
      <Checkbox label={t("This is an exercise")} {...bind("exercise")} />
    </Form>
  );
}
