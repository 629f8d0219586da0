import type { Settings } from "../domain/logbook";
import { t } from "../i18n";
import { recordForScene } from "../sync/record";
import type { Scene } from "../sync/scene";
import { Form, TextField } from "../ui/Form";
import { useFields } from "../ui/fields";
import { categoryWords } from "../ui/words";

type Limit = Exclude<keyof Settings, "protocol">;

const RETRIAGED = ["red", "yellow", "green", "silver", "blue", "white"] as const;

export function AlarmLimits({ scene }: { scene: Scene }) {
  const present = Object.entries(scene.logbook.settings.value).map(([k, v]) => [k, String(v)]);
  const { edits, bind, clear } = useFields(Object.fromEntries(present) as Record<Limit, string>);
  async function save(): Promise<void> {
    const data = Object.fromEntries(Object.entries(edits).map(([k, v]) => [k, Number(v)]));
    await recordForScene(scene, { kind: "configured", data });
    clear();
  }
  const field = (limit: Limit, label: string) => (
    <TextField
      key={limit}
      label={label}
      type="number"
      min={0}
      max={1440}
      required
      {...bind(limit)}
    />
  );
  return (
    <section class="card stack" aria-label={t("Alarm limits")}>
      <h2>{t("Alarm limits")}</h2>
      <p class="muted">{t("In minutes. 0 turns an alarm off.")}</p>
      <Form
        submit={t("Save the limits")}
        disabled={Object.keys(edits).length === 0}
        onSubmit={save}
      >
        <div class="pair">
          {field("red_waiting_min", t("Red waiting"))}
          {field("tourniquet_min", t("Tourniquet"))}
          {field("device_silent_min", t("Silent device"))}
        </div>
        <h3>{t("Triage again after")}</h3>
        <div class="pair">
          {RETRIAGED.map((category) =>
            field(`retriage_${category}_min`, categoryWords()[category]),
          )}
        </div>
      </Form>
    </section>
  );
}
