/** The documents that the server sets for printing. */

import { FileText, Printer } from "lucide-preact";
import { slowApi } from "../api/client";
import { save, timeZone, unsent } from "../exchange/saving";
import { VictimExport } from "../exchange/VictimExport";
import { language, t } from "../i18n";
import type { Scene } from "../sync/scene";
import { Button } from "../ui/Button";
import type { Subject } from "../victim/subject";

export function PrintHandover({ scene, tag }: Subject) {
  const victim = scene.replica.victim(tag);
  if (!victim) return null;
  const isBehind = unsent(scene).some(
    ({ event }) => event.kind !== "photographed" && victim.tags.includes(event.victim ?? ""),
  );
  const obstacle =
    offline(scene) ||
    (isBehind && t("Entries for this victim are not sent yet. Print once they are."));
  const params = { path: { incident_id: scene.id, tag }, query: options() };
  const request = () =>
    slowApi.GET("/api/v1/incidents/{incident_id}/victims/{tag}/atmist.pdf", {
      params,
      parseAs: "blob",
    });
  return (
    <div class="row">
      <Button
        icon={Printer}
        disabled={!!obstacle}
        onPress={() => save(request(), `atmist-${victim.id}.pdf`)}
      >
        {t("Print the handover sheet")}
      </Button>
      <VictimExport scene={scene} tag={victim.id} disabled={!!obstacle} />
      {obstacle && <p class="muted small">{obstacle}</p>}
    </div>
  );
}

export function ReportCard({ scene }: { scene: Scene }) {
  const obstacle = offline(scene);
  const missing = unsent(scene).length;
  const params = { path: { incident_id: scene.id }, query: options() };
  const request = () =>
    slowApi.GET("/api/v1/incidents/{incident_id}/report.pdf", { params, parseAs: "blob" });
  return (
    <section class="card stack">
      <h2>{t("After-action report")}</h2>
      <p class="muted">
        {t("Key figures, charts, times to triage and transport, the timeline and every victim.")}
      </p>
      <Button
        icon={FileText}
        disabled={!!obstacle}
        onPress={() => save(request(), `report-${scene.id.slice(0, 8)}.pdf`)}
      >
        {t("Save the report as a PDF")}
      </Button>
      {obstacle && <p class="muted small">{obstacle}</p>}
      {!obstacle && missing > 0 && (
        <p class="attention small">
          {t("Entries that are not sent yet, and will be missing: {count}", { count: missing })}
        </p>
      )}
    </section>
  );
}

const offline = (scene: Scene) =>
  scene.link.value !== "live" && t("Printing needs the server, which cannot be reached now.");

const options = () => ({
  lang: language.value,
  tz: timeZone(),
});
