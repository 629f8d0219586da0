import { Pencil, Trash2 } from "lucide-preact";
import type { Zone } from "../domain/logbook";
import { isPlaced } from "../fleet/planning";
import { t } from "../i18n";
import { MapView } from "../map/MapView";
import { PlaceFields } from "../map/PlaceFields";
import { usePlacing } from "../map/usePlacing";
import { recordForScene } from "../sync/record";
import type { Scene } from "../sync/scene";
import { Button } from "../ui/Button";
import { Form, TextField } from "../ui/Form";
import { useFields } from "../ui/fields";
import { coordinates, type Position } from "../ui/position";
import { useSampled } from "../ui/useSampled";
import { renameZone } from "./renameZone";

const usualNames = () => [
  t("Casualty clearing"),
  t("Ambulance loading"),
  t("Walking wounded"),
  t("Body holding"),
];

export function ZonesScreen({ scene }: { scene: Scene }) {
  const victims = useSampled(scene.replica.victims);
  const zones = scene.logbook.zones.value;
  const incident = scene.info.value ?? undefined;
  const { values, bind, edit, clear } = useFields(
    { name: "", place: null as Position | null, was: "" },
    `${scene.id}:zone`,
  );
  const draft: Zone = { name: values.name.trim(), lat: null, lon: null, ...values.place };
  const others = zones.filter((zone) => zone.name !== (values.was || draft.name));
  const placing = usePlacing(bind("place"));
  function take(zone: Zone, was: string): void {
    edit({ name: zone.name, place: isPlaced(zone) ? { lat: zone.lat, lon: zone.lon } : null, was });
  }

  async function save(): Promise<void> {
    if (others.some(({ name }) => name === draft.name)) {
      throw new Error(t("Another zone has this name."));
    }
    if (values.was && values.was !== draft.name) await renameZone(scene, values.was, draft);
    else await recordForScene(scene, { kind: "zoned", data: draft });
    clear();
  }
  async function remove(zone: Zone): Promise<void> {
    await recordForScene(scene, { kind: "zoned", data: { name: zone.name, removed: true } });
    take(zone, ""); // Saving the form puts it back.
  }

  return (
    <div class="overview">
      <div class="stack">
        <section class="card stack" aria-label={t("Zone")}>
          <h2>{others.length < zones.length ? t("Change a zone") : t("Add a zone")}</h2>
          <Form
            submit={t("Save the zone")}
            disabled={!draft.name}
            onSubmit={save}
            beside={values.was ? <Button onPress={clear}>{t("Cancel")}</Button> : undefined}
          >
            <TextField label={t("Name")} maxLength={80} required {...bind("name")} />
            {!values.name && (
              <div class="choices small">
                {usualNames()
                  .filter((name) => !zones.some((zone) => zone.name === name))
                  .map((name) => (
                    <Button key={name} onPress={() => edit({ name })}>
                      {name}
                    </Button>
                  ))}
              </div>
            )}
            <p class="muted">{t("Tap the map to place it. It can also stay unplaced.")}</p>
            <PlaceFields {...bind("place")} near={incident} optional />
          </Form>
        </section>
        {zones.length > 0 && (
          <ul class="card divided zones" aria-label={t("Zones")}>
            {zones.map(({ name, lat, lon }) => (
              <li key={name} class="row">
                <div class="grow">
                  <h3>{name}</h3>
                  <p class="muted small">
                    {lat === null || lon === null ? t("No position") : coordinates({ lat, lon })}
                  </p>
                </div>
                <Button
                  icon={Pencil}
                  label={t("Change {name}", { name })}
                  onPress={() => take({ name, lat, lon }, name)}
                />
                <Button
                  icon={Trash2}
                  label={t("Remove {name}", { name })}
                  onPress={() => remove({ name, lat, lon })}
                />
              </li>
            ))}
          </ul>
        )}
      </div>
      {incident && (
        <div class="map-large">
          <MapView
            centre={incident}
            exercise={incident.exercise}
            victims={victims}
            zones={others}
            {...placing}
          />
        </div>
      )}
    </div>
  );
}
