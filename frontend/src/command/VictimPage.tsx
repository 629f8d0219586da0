import { useLocation } from "preact-iso";
import { t } from "../i18n";
import { useKeyboardScanner } from "../respond/keyboardScanner";
import { useOpened } from "../sync/accessLog";
import { Details } from "../victim/Details";
import { Heading } from "../victim/Heading";
import { History } from "../victim/History";
import { Injuries } from "../victim/Injuries";
import { JustSaved, offerUndo } from "../victim/JustSaved";
import { Particulars } from "../victim/Particulars";
import { Photos } from "../victim/Photos";
import { mayRecord, type Subject } from "../victim/subject";
import { Tags } from "../victim/Tags";
import { Treatments } from "../victim/Treatments";
import { Triage } from "../victim/Triage";
import { Vitals } from "../victim/Vitals";
import { Whereabouts } from "../victim/Whereabouts";
import { WornCards } from "../wearable/OnVictim";
import { readScan, registerIfWearable } from "../wearable/pairing";
import { PrintHandover } from "./Printouts";

export function VictimPage(subject: Subject) {
  useOpened(subject);
  const { route } = useLocation();
  useKeyboardScanner((code) => {
    const tag = readScan(subject.scene, code);
    if (tag) route(`/command/${subject.scene.id}/victims/${tag}`);
    void registerIfWearable(subject.scene, code);
  });
  const mayWrite = mayRecord(subject.scene);
  const victim = subject.scene.replica.victim(subject.tag);
  return (
    <>
      <Heading {...subject} />
      <PrintHandover {...subject} />
      <div class="columns">
        <div class="stack">
          {mayWrite && (
            <section class="card stack">
              <h3>{t("Triage")}</h3>
              <Triage {...subject} onSaved={(events) => offerUndo({ tag: subject.tag, events })} />
            </section>
          )}
          <Vitals {...subject} />
          <Treatments {...subject} />
          <Injuries {...subject} />
        </div>
        <div class="stack">
          <WornCards {...subject} home={`/command/${subject.scene.id}`} />
          <Photos {...subject} />
          <History {...subject} />
        </div>
        <div class="stack">
          {mayWrite && <Whereabouts {...subject} />}
          {mayWrite ? (
            <>
              <Details {...subject} />
              <Tags {...subject} />
            </>
          ) : (
            victim && (
              <section class="card" aria-label={t("Details")}>
                <h3>{t("Details")}</h3>
                <Particulars victim={victim} />
              </section>
            )
          )}
        </div>
      </div>
      <JustSaved {...subject} />
    </>
  );
}
