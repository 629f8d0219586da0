import { Plus } from "lucide-preact";
import { api, call } from "../api/client";
import { isPlaced } from "../fleet/planning";
import { t } from "../i18n";
import { MapView } from "../map/MapView";
import { PlacePicker } from "../map/PlacePicker";
import { useKeptMap } from "../map/useKeptMap";
import { Button } from "../ui/Button";
import { Dialog } from "../ui/Dialog";
import { Form } from "../ui/Form";
import { useFields } from "../ui/fields";
import { Notice } from "../ui/Notice";
import type { Position } from "../ui/position";
import { dateAndTime } from "../ui/time";
import { useLoaded } from "../ui/useLoaded";
import type { Alert } from "./needs";
import { change } from "./useAlerts";
import { placeText } from "./words";

type Props = { alert: Alert; onClose: () => void };

export function MapDialog({ alert, onClose }: Props) {
  useKeptMap(null);
  return (
    <Dialog title={alert.system} onClose={onClose}>
      <p class="alert-place">{placeText(alert)}</p>
      {isPlaced(alert) && (
        <div class="alert-map">
          <MapView centre={alert} pin={alert} exercise={alert.exercise} />
        </div>
      )}
    </Dialog>
  );
}

export function PlaceDialog({ alert, onClose }: Props) {
  const { values, bind } = useFields({ place: null as Position | null });
  async function save(): Promise<void> {
    if (!values.place) throw new Error(t("Say where it is."));
    await change(alert, { lat: values.place.lat, lon: values.place.lon });
    onClose();
  }
  return (
    <Dialog title={t("Where is {name}?", { name: alert.system })} onClose={onClose}>
      <p class="alert-place">{placeText(alert)}</p>
      <Form submit={t("It is here")} onSubmit={save}>
        <PlacePicker {...bind("place")} />
      </Form>
    </Dialog>
  );
}

export function MoveDialog({ alert, onClose }: Props) {
  const { data, error } = useLoaded(() => call(api.GET("/api/v1/incidents")));
  const others = (data?.incidents ?? []).filter(
    ({ id, closed_at, exercise }) =>
      id !== alert.incident_id && !closed_at && exercise === alert.exercise,
  );
  const move = (incident_id: string) => change(alert, { incident_id }).then(onClose);
  return (
    <Dialog title={t("Which incident does it belong to?")} onClose={onClose}>
      <p>{t("Its ISAN and its mission move with it.")}</p>
      {error && <Notice>{error}</Notice>}
      <Button icon={Plus} onPress={() => move("new")}>
        {t("A new incident")}
      </Button>
      {others.map(({ id, name, opened_at }) => (
        <Button key={id} onPress={() => move(id)}>
          <span class="alert-target">
            {name} <span class="muted small">{dateAndTime(opened_at)}</span>
          </span>
        </Button>
      ))}
    </Dialog>
  );
}
