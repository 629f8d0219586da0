import { LocateFixed } from "lucide-preact";
import type { Incident } from "../api/types";
import { t } from "../i18n";
import { Button } from "../ui/Button";
import { Checkbox, Form, TextField } from "../ui/Form";
import { useFields } from "../ui/fields";
import { findPosition } from "../ui/position";

type Basics = Pick<Incident, "name" | "lat" | "lon" | "exercise">;

export function IncidentForm(props: {
  present?: Basics;
  submit: string;
  onSubmit: (basics: Basics) => Promise<void>;
}) {
  const { present } = props;
  const { values, bind, edit, clear } = useFields({
    name: present?.name ?? "",
    lat: String(present?.lat ?? ""),
    lon: String(present?.lon ?? ""),
    exercise: present?.exercise ?? false,
  });
  async function locate(): Promise<void> {
    const { lat, lon } = await findPosition();
    edit({ lat: String(lat), lon: String(lon) });
  }
  async function submit(): Promise<void> {
    await props.onSubmit({ ...values, lat: Number(values.lat), lon: Number(values.lon) });
    clear();
  }
  const degrees = { type: "number", step: "any", required: true } as const;
  return (
    <Form submit={props.submit} onSubmit={submit}>
      <TextField
        label={t("Name")}
        maxLength={200}
        required
        autofocus={!present}
        {...bind("name")}
      />
      <div class="pair">
        <TextField label={t("Latitude")} min={-90} max={90} {...degrees} {...bind("lat")} />
        <TextField label={t("Longitude")} min={-180} max={180} {...degrees} {...bind("lon")} />
      </div>
      <Button icon={LocateFixed} onPress={locate}>
        {t("Use my position")}
      </Button>
      <Checkbox label={t("This is an exercise")} {...bind("exercise")} />
    </Form>
  );
}
