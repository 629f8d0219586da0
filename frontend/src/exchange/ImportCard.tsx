import "./exchange.css";
import { useSignal } from "@preact/signals";
import { FileSpreadsheet, Upload } from "lucide-preact";
import { t } from "../i18n";
import type { Scene } from "../sync/scene";
import { isAmong } from "../sync/session";
import { Button, FileButton } from "../ui/Button";
import { Choice } from "../ui/Form";
import { Notice } from "../ui/Notice";
import { Matching } from "./Matching";
import { Outcome } from "./Outcome";
import { offline } from "./saving";
import { type Listed, useImport } from "./useImport";

const hints = (): Record<Listed, string> => ({
  victims: t("A list in Excel or CSV, or EDXL-TEP messages. An import never lowers a category."),
  hospitals: t("A list in Excel or CSV, with name, latitude, longitude and free places."),
  vehicles: t("A list in Excel or CSV, with call sign, latitude, longitude, stretchers and seats."),
});

/** With no scene, it takes only hospitals and vehicles. */
export function ImportCard({ scene, onDone }: { scene?: Scene; onDone?: () => void }) {
  const listed = useSignal<Listed>(scene ? "victims" : "hospitals");
  const { attempt, choose, adjust, confirm, close } = useImport(listed.value, scene?.id);
  const obstacle = scene && offline(scene);
  if (!attempt) {
    const stations = { hospitals: t("Hospitals"), vehicles: t("Vehicles") };
    return (
      <section class="card stack" aria-label={t("Import")}>
        <h2>{t("Import")}</h2>
        <p class="muted">{t("You see a preview first, and nothing changes until you confirm.")}</p>
        {isAmong("COMMANDERS") && (
          <Choice<string>
            label={t("What the file lists")}
            options={scene ? { victims: t("Victims"), ...stations } : stations}
            value={listed.value}
            onValue={(value) => (listed.value = value as Listed)}
          />
        )}
        <div class="empty chooser">
          <FileSpreadsheet size={48} strokeWidth={1.5} />
          <p>{hints()[listed.value]}</p>
          {obstacle ? (
            <p class="attention">{obstacle}</p>
          ) : (
            <FileButton icon={Upload} accept=".csv,.tsv,.txt,.xlsx,.xlsm,.xml" onFile={choose}>
              {t("Choose a file")}
            </FileButton>
          )}
        </div>
      </section>
    );
  }
  const { file, report, error, busy, done } = attempt;
  const fields = report?.columns?.flatMap(({ field }) => field ?? []) ?? [];
  const lacksTags =
    !done && listed.value === "victims" && fields.length > 0 && !fields.includes("tag");
  return (
    <section class="card stack importing" aria-label={t("Import")} aria-busy={busy}>
      <div class="row">
        <div class="grow">
          <h2>{done ? t("Imported") : t("Preview")}</h2>
          <p class="muted">{file.name}</p>
        </div>
        <div class="row">
          <Button look={done ? "primary" : undefined} onPress={close}>
            {done ? t("Done") : t("Cancel")}
          </Button>
          {!done && (
            <Button
              look="primary"
              disabled={busy || !!error || !report?.imported}
              onPress={async () => {
                await confirm();
                onDone?.();
              }}
            >
              {t("Import now")}
            </Button>
          )}
        </div>
      </div>
      {error && (
        <Notice action={<Button onPress={() => adjust({})}>{t("Try again")}</Button>}>
          {error}
        </Notice>
      )}
      {busy && !report && <p role="status">{t("Reading the file…")}</p>}
      {lacksTags && (
        <p class="attention">{t("No column is read as the tag ID, so each row gets a new one.")}</p>
      )}
      {report && <Outcome report={report} />}
      {report && !done && report.format !== "tep" && (
        <Matching listed={listed.value} report={report} options={attempt.options} adjust={adjust} />
      )}
    </section>
  );
}
