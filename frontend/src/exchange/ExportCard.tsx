import "./exchange.css";
import { useSignal } from "@preact/signals";
import { Download } from "lucide-preact";
import { slowApi } from "../api/client";
import { t } from "../i18n";
import type { Scene } from "../sync/scene";
import { Button } from "../ui/Button";
import { Checkbox } from "../ui/Form";
import { offline, save, timeZone, unsent } from "./saving";

const formats = () =>
  [
    ["xlsx", "Excel", t("Coloured categories, filters and a summary. Also for LibreOffice.")],
    ["csv", "CSV", t("A plain table, for any program.")],
    ["geojson", "GeoJSON", t("Positions, for a mapping system.")],
    ["fhir.json", "FHIR", t("For a hospital's information system.")],
    ["tep.xml", "EDXL-TEP", t("For another agency's patient tracking.")],
  ] as const;

export function ExportCard({ scene }: { scene: Scene }) {
  const anonymous = useSignal(false);
  const obstacle = offline(scene);
  const missing = unsent(scene).length;
  function saveAs(ending: ReturnType<typeof formats>[number][0]): Promise<void> {
    const query = { identities: !anonymous.value, tz: timeZone() };
    const params = { path: { incident_id: scene.id }, query };
    const path = `/api/v1/incidents/{incident_id}/export.${ending}` as const;
    const name = `victims-${scene.id.slice(0, 8)}${anonymous.value ? "-no-identities" : ""}`;
    return save(slowApi.GET(path, { params, parseAs: "blob" }), `${name}.${ending}`);
  }
  return (
    <section class="card stack" aria-label={t("Export")}>
      <h2>{t("Export")}</h2>
      <p class="muted">{t("Every victim, as of now. Each export goes into the access log.")}</p>
      {obstacle && <p class="attention">{obstacle}</p>}
      {!obstacle && missing > 0 && (
        <p class="attention">
          {t("Entries that are not sent yet, and will be missing: {count}", { count: missing })}
        </p>
      )}
      <div>
        <Checkbox
          label={t("Leave out identities")}
          value={anonymous.value}
          onValue={(value) => (anonymous.value = value)}
        />
        <p class="muted small">
          {t("No names, exact ages or free text. Tags and positions stay.")}
        </p>
      </div>
      <ul class="divided formats">
        {formats().map(([ending, name, use]) => (
          <li key={ending}>
            <Button
              icon={Download}
              look={ending === "xlsx" ? "primary" : undefined}
              disabled={!!obstacle}
              onPress={() => saveAs(ending)}
            >
              {name}
            </Button>
            <p class="muted small">{use}</p>
          </li>
        ))}
      </ul>
    </section>
  );
}
