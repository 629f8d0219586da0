import { History as HistoryIcon, Undo2 } from "lucide-preact";
import { type Fact, ofKind } from "../domain/events";
import { retractionsOf } from "../domain/undoing";
import { t } from "../i18n";
import { waiting } from "../sync/outbox";
import { retract } from "../sync/record";
import { Confirm } from "../ui/Confirm";
import { Empty } from "../ui/Notice";
import { dateAndTime, timeOfDay } from "../ui/time";
import { usePaged } from "../ui/usePaged";
import { authorOf } from "../wearable/words";
import { Said } from "./Said";
import { mayRecord, type Subject } from "./subject";
import { Becomes } from "./Undo";

/** Every value that was ever recorded, the newest first. What was taken back stays, struck out. */
export function History({ scene, tag }: Subject) {
  const retractions = ofKind(scene.replica.family(tag), "retracted");
  const retractedBy = new Map(retractions.map((event) => [event.data.event, event.author]));
  const unsent = new Set(waiting.value.map((item) => item.event.id));
  const events = scene.replica.history(tag).filter((event) => event.kind !== "retracted");
  const [shown, more] = usePaged(events.reverse());
  if (events.length === 0) {
    return (
      <Empty icon={HistoryIcon}>
        <p>{t("Nothing is recorded for this tag yet.")}</p>
      </Empty>
    );
  }

  const remarks = (event: Fact) => [
    authorOf(scene, event),
    event.relayed_by && t("relayed by {name}", { name: event.relayed_by }),
    event.late && t("after closing"),
    unsent.has(event.id) && t("not sent yet"),
    retractedBy.has(event.id) &&
      t("taken back by {name}", { name: retractedBy.get(event.id) ?? "" }),
  ];
  return (
    <section class="card stack history" aria-label={t("History")}>
      <ol class="divided">
        {shown.map((event) => (
          <li key={event.id}>
            <time class="muted" dateTime={event.at} title={dateAndTime(event.at)}>
              {timeOfDay(event.at)}
            </time>
            <div>
              {retractedBy.has(event.id) ? (
                <del>
                  <Said event={event} />
                </del>
              ) : (
                <Said event={event} />
              )}
              <p class="muted small">{remarks(event).filter(Boolean).join(" · ")}</p>
            </div>
            {mayRecord(scene) && !retractedBy.has(event.id) && (
              <Confirm
                icon={Undo2}
                text={t("Take back")}
                question={t("Was this entered in error?")}
                consequence={
                  <>
                    <Said event={event} />
                    <Becomes scene={scene} tag={tag} statements={retractionsOf([event.id])} />
                  </>
                }
                onConfirm={() => retract(scene, event.victim, [event.id])}
              />
            )}
          </li>
        ))}
      </ol>
      {more}
    </section>
  );
}
