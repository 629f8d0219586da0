import { Download } from "lucide-preact";
import { api, call, slowApi } from "../api/client";
import type { Api } from "../api/types";
import { t } from "../i18n";
import { Button } from "../ui/Button";
import { download } from "../ui/download";
import { Ago } from "../ui/time";
import { useLoaded } from "../ui/useLoaded";

type AlertFile = Api["AlertFile"];
type Owner = { alert_id: string } | { vehicle_id: string } | { hospital_id: string };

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

/** What alerting systems have addressed to this server. With none, it shows nothing. */
export function AlertFiles({ of }: { of: Owner }) {
  return <Files key={Object.values(of)[0]} query={of} />;
}

function Files({ query }: { query: Owner }) {
  const { data } = useLoaded(
    () => call(api.GET("/api/v1/alert-files", { params: { query } })),
    5000,
  );
  if (!data?.files.length) return null;
  return (
    <section class="card" aria-label={t("Files from alerts")}>
      <h2>{t("Files from alerts")}</h2>
      <ul class="divided">
        {data.files.map((file) => (
          <li key={file.id} class="row">
            <div class="grow">
              <h3>{kindWords()[file.kind]}</h3>
              {"hospital_id" in query && <p>{file.incident}</p>}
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
    </section>
  );
}
