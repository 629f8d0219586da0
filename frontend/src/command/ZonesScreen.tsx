import { LocateFixed, MapPin, Trash2 } from "lucide-preact";
import type { Zone } from "../domain/logbook";
import { t } from "../i18n";
import { recordForScene } from "../sync/record";
import type { Scene } from "../sync/scene";
import { Button } from "../ui/Button";
import { Form, TextField } from "../ui/Form";
import { useFields } from "../ui/fields";
import { coordinates, findPosition, type Position } from "../ui/position";
import { useSampled } from "../ui/useSampled";
import { ScenePlan } from "./ScenePlan";

const usualNames = () => [
  t("Casualty clearing"),
  t("Ambulance loading"),
  t("Walking wounded"),
  t("Body holding"),
];

export function ZonesScreen({ scene }: { scene: Scene }) {
  const victims = useSampled(scene.replica.victims);
  const zones = scene.logbook.zones.value;
  const { values, bind, edit, clear } = useFields(
    { name: "", lat: "", lon: "" },
    `${scene.id}:zone`,
  );
  const number = (text: string) => (text === "" ? null : Number(text));
  const draft: Zone = {
    name: values.name.trim(),
    lat: number(values.lat),
    lon: number(values.lon),
  };
  const others = zones.filter((zone) => zone.name !== draft.name);
  const place = ({ lat, lon }: Position) => edit({ lat: String(lat), lon: String(lon) });
  const take = ({ name, lat, lon }: Zone) =>
    edit({ name, lat: String(lat ?? ""), lon: String(lon ?? "") });

  async function save(): Promise<void> {
    await recordForScene(scene, { kind: "zoned", data: draft });
    clear();
  }
  async function remove(zone: Zone): Promise<void> {
    await recordForScene(scene, { kind: "zoned", data: { name: zone.name, removed: true } });
    take(zone); // Saving the form puts it back.
  }

  const degrees = {
    type: "number",
    step: "any",
    required: Boolean(values.lat || values.lon),
  } as const;
  return (
    <div class="overview">
      <div class="stack">
        <section class="card stack" aria-label={t("Zone")}>
          <h2>{others.length < zones.length ? t("Move a zone") : t("Add a zone")}</h2>
          <Form submit={t("Save the zone")} disabled={!draft.name} onSubmit={save}>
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
            <p class="muted">{t("Tap the plan to place it. It can also stay unplaced.")}</p>
            <div class="pair">
              <TextField label={t("Latitude")} min={-90} max={90} {...degrees} {...bind("lat")} />
              <TextField
                label={t("Longitude")}
                min={-180}
                max={180}
                {...degrees}
                {...bind("lon")}
              />
            </div>
            <Button icon={LocateFixed} onPress={async () => place(await findPosition())}>
              {t("Use my position")}
            </Button>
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
                  icon={MapPin}
                  label={t("Move {name}", { name })}
                  onPress={() => take({ name, lat, lon })}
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
      {scene.info.value && (
        <ScenePlan
          centre={scene.info.value}
          victims={victims}
          zones={[...others, draft]}
          onPoint={place}
        />
      )}
    </div>
  );
}
