import { useSignal } from "@preact/signals";
import { FileDown } from "lucide-preact";
import type { Incident } from "../api/types";
import { t } from "../i18n";
import { noteAccess } from "../sync/accessLog";
import type { Outgoing } from "../sync/db";
import { discard, rejected, sendAgain, waiting } from "../sync/outbox";
import { saveIncident } from "../sync/rescue";
import { turnedAway } from "../sync/sender";
import { expired } from "../sync/session";
import { Button } from "../ui/Button";
import { Confirm } from "../ui/Confirm";
import { download } from "../ui/download";
import { usePaged } from "../ui/usePaged";

/** What this device holds of one incident that the server may not. */
export function Holdings({ incident }: { incident: Incident }) {
  const isOurs = (item: Outgoing) => item.incident === incident.id;
  const unsent = waiting.value.filter(isOurs);
  const [refused, more] = usePaged(rejected.value.filter(isOurs));
  const inFile = useSignal<readonly Outgoing[]>([]);

  async function save(): Promise<void> {
    const stamp = new Date().toISOString().slice(0, 19).replace(/\D/g, "");
    download(await saveIncident(incident.id), `larrey-${incident.id.slice(0, 8)}-${stamp}.json`);
    noteAccess(incident, "saved_file");
    inFile.value = unsent;
  }
  return (
    <section class="card stack" aria-label={incident.name}>
      <h2>{incident.name}</h2>
      <p class={unsent.length > 0 ? "attention" : "muted"}>
        {t("Entries waiting to be sent: {count}", { count: unsent.length })}
      </p>
      <ul class="divided">
        {refused.map((item) => (
          <Refused key={item.event.id} item={item} />
        ))}
      </ul>
      {more}
      <Button icon={FileDown} onPress={save}>
        {t("Save as a file")}
      </Button>
      <p class="muted small">
        {t(
          "A commander can import the file, also on a server that has never seen the incident. It holds personal data and is not encrypted.",
        )}
      </p>
      {(expired.value || turnedAway.value.has(incident.id)) &&
        unsent.length > 0 &&
        inFile.value.length > 0 && (
          <Confirm
            text={t("Stop sending them")}
            question={t("Has a commander imported the file?")}
            consequence={t("The waiting entries will then exist only in that file.")}
            onConfirm={() => discard(inFile.value)}
          />
        )}
    </section>
  );
}

function Refused({ item }: { item: Outgoing }) {
  // As it was sent: what the server would not take may not be fit to put into words.
  const content = `${item.event.kind} ${JSON.stringify(item.event.data)}`;
  return (
    <li class="stack">
      <p class="tag-id">{item.event.victim}</p>
      <code class="secret">{content}</code>
      <p class="attention">{t("Refused: {cause}", { cause: item.problem ?? "" })}</p>
      <div class="pair">
        <Button onPress={() => sendAgain(item)}>{t("Send again")}</Button>
        <Confirm
          text={t("Discard")}
          question={t("Discard this entry?")}
          consequence={t("It exists nowhere else. Record it again first if it matters.")}
          onConfirm={() => discard([item])}
        />
      </div>
    </li>
  );
}
