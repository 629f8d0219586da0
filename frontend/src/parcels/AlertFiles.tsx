import { Download } from "lucide-preact";
import { api, call, slowApi } from "../api/client";
import type { Api } from "../api/types";
import { t } from "../i18n";
import { isAmong } from "../sync/session";
import { Button } from "../ui/Button";
import { download } from "../ui/download";
import { Ago } from "../ui/time";
import { useLoaded } from "../ui/useLoaded";

type AlertFile = Api["AlertFile"];
type Station = { vehicle_id: string } | { hospital_id: string };

const kindWords = (): Record<AlertFile["kind"], string> => ({
  accident_report: t("Accident report"),
  floor_plan: t("Floor plan"),
  ecg: t("ECG"),
});

async function save({ id }: AlertFile): Promise<void> {
  const request = slowApi.GET("/api/v1/alert-files/{file_id}", {
    params: { path: { file_id: id } },
    parseAs: "blob",
  });
  const content = await call(request);
  const disposition = (await request).response.headers.get("Content-Disposition");
  download(content, disposition?.match(/filename="(.+)"/)?.[1] ?? `${id}.bin`);
}

/** What alerting systems have addressed to this server, as far as the user may see it. */
export function useAlertFiles(query?: Station): AlertFile[] {
  const load = async () =>
    query || isAmong("OFFICERS")
      ? await call(api.GET("/api/v1/alert-files", { params: { query } }))
      : undefined;
  return useLoaded(load, 5000).data?.files ?? [];
}

/** With no files, it shows nothing. */
export function AlertFiles({ of }: { of: Station }) {
  const files = useAlertFiles(of);
  if (files.length === 0) return null;
  return (
    <section class="card">
      <h2>{t("Files from alerts")}</h2>
      <FileList files={files} withIncident={"hospital_id" in of} />
    </section>
  );
}

export function FileList({ files, withIncident }: { files: AlertFile[]; withIncident?: boolean }) {
  if (files.length === 0) return null;
  return (
    <ul class="divided" aria-label={t("Files from alerts")}>
      {files.map((file) => (
        <li key={file.id} class="row">
          <div class="grow">
            <h3>{kindWords()[file.kind]}</h3>
            {withIncident && <p>{file.incident}</p>}
            <p class="muted small">
              {file.system} · {t("{size} kB", { size: Math.ceil(file.size / 1000) })} ·{" "}
              <Ago at={file.sent_at} />
            </p>
            {!file.incident && (
              <p class="muted small">{t("It opens once the alert has an incident.")}</p>
            )}
          </div>
          <Button
            icon={Download}
            label={t("Download {title}", { title: kindWords()[file.kind] })}
            disabled={!file.incident}
            onPress={() => save(file)}
          />
        </li>
      ))}
    </ul>
  );
}
