import { useSignal } from "@preact/signals";
import { FileUp } from "lucide-preact";
import { call, slowApi } from "../api/client";
import type { Api } from "../api/types";
import { t } from "../i18n";
import { FileButton } from "../ui/Button";
import { usePaged } from "../ui/usePaged";
import { refreshClosures } from "./closures";

export function Roadworks({ exercise }: { exercise: boolean }) {
  const report = useSignal<Api["RoadworksReport"] | null>(null);
  const [problems, more] = usePaged(report.value?.problems ?? [], 10);

  async function upload(file: File): Promise<void> {
    report.value = null;
    const form = new FormData();
    form.set("file", file);
    form.set("exercise", String(exercise));
    const body = form as unknown as Api["RoadworksUpload"];
    report.value = await call(slowApi.POST("/api/v1/map/closures/import", { body }));
    await refreshClosures(exercise);
  }
  return (
    <>
      <FileButton icon={FileUp} accept=".geojson,.json,application/geo+json" onFile={upload}>
        {t("Import roadworks (GeoJSON)")}
      </FileButton>
      {report.value && (
        <div class="stack" role="status">
          <b>
            {t("New: {imported}. Already known: {unchanged}. Not taken: {refused}.", {
              imported: report.value.imported,
              unchanged: report.value.unchanged,
              refused: report.value.problems.length,
            })}
          </b>
          <ul class="divided small">
            {problems.map(({ feature, name, cause }) => (
              <li key={feature}>
                <b>{t("No. {feature}, {name}", { feature, name })}</b>
                <p class="attention">{cause}</p>
              </li>
            ))}
          </ul>
          {more}
        </div>
      )}
    </>
  );
}
