import { t } from "../i18n";
import { isAmong } from "../sync/session";
import { Details } from "../victim/Details";
import { Heading } from "../victim/Heading";
import { History } from "../victim/History";
import { Photos } from "../victim/Photos";
import type { Subject } from "../victim/subject";
import { Triage } from "../victim/Triage";

export function VictimPage(subject: Subject) {
  const mayWrite = isAmong("RESPONDERS");
  return (
    <>
      <Heading {...subject} />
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
