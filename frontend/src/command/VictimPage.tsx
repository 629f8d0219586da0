import { t } from "../i18n";
import { useOpened } from "../sync/accessLog";
import { isAmong } from "../sync/session";
import { Details } from "../victim/Details";
import { Heading } from "../victim/Heading";
import { History } from "../victim/History";
import { Photos } from "../victim/Photos";
import type { Subject } from "../victim/subject";
import { Triage } from "../victim/Triage";
import { PrintHandover } from "./Printouts";

export function VictimPage(subject: Subject) {
  useOpened(subject);
  const mayWrite = isAmong("RESPONDERS");
  return (
    <>
      <Heading {...subject} />
      <PrintHandover {...subject} />
      <div class="columns">
        <div class="stack">
          {mayWrite && (
            <section class="card stack">
              <h3>{t("Triage")}</h3>
              <Triage {...subject} />
            </section>
          )}
          <Photos {...subject} />
        </div>
        {mayWrite && <Details {...subject} />}
        <History {...subject} />
      </div>
    </>
  );
}
