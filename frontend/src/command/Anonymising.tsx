import { useSignal } from "@preact/signals";
import { Eraser } from "lucide-preact";
import { call, inIncident, slowApi } from "../api/client";
import type { Incident } from "../api/types";
import { t } from "../i18n";
import { Button } from "../ui/Button";
import { Dialog } from "../ui/Dialog";
import { Form, TextField } from "../ui/Form";
import { useFields } from "../ui/fields";
import { dateAndTime } from "../ui/time";

export function Anonymising({ incident }: { incident: Incident }) {
  const asking = useSignal(false);
  const [ask, close] = [() => (asking.value = true), () => (asking.value = false)];
  const at = incident.anonymised_at;
  return (
    <section class="card stack">
      <h2>{at ? t("Anonymised {time}", { time: dateAndTime(at) }) : t("Anonymising")}</h2>
      <p class="muted">
        {at
          ? t(
              "Older backups, saved files and printed sheets still hold the personal data. Delete them.",
            )
          : t(
              "Erases names, notes, positions and photos, and keeps the statistics. Save the report and the exports first.",
            )}
      </p>
      {/* It stays, since clearing the disk can fail after the records are gone. */}
      <Button icon={Eraser} look={at ? "quiet" : undefined} onPress={ask}>
        {at ? t("Anonymise again") : t("Anonymise")}
      </Button>
      {asking.value && (
        <Dialog title={t("Erase the personal data for good?")} onClose={close}>
          <Question incident={incident} onDone={close} />
        </Dialog>
      )}
    </section>
  );
}

function Question({ incident, onDone }: { incident: Incident; onDone: () => void }) {
  const { values, bind } = useFields({ name: "" });
  async function anonymise(): Promise<void> {
    const request = { ...inIncident(incident.id), body: { name: incident.name } };
    await call(slowApi.POST("/api/v1/incidents/{incident_id}/anonymise", request));
    // The socket brings the news. Asked for here, it would show while the names still do.
    onDone();
  }
  // An alert may have named the incident with signs that no keyboard has.
  const letters = (name: string) => name.replace(/[^\p{L}\p{N}]/gu, "").toLowerCase();
  const isMeant = values.name !== "" && letters(values.name) === letters(incident.name);
  return (
    <Form submit={t("Anonymise")} disabled={!isMeant} onSubmit={anonymise}>
      <p>
        {t(
          "This cannot be undone. Entries for other incidents wait on their devices while it runs.",
        )}
      </p>
      <TextField
        label={t("Type the incident's name")}
        hint={incident.name}
        maxLength={200}
        {...bind("name")}
      />
    </Form>
  );
}
