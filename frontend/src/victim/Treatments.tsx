import "./care.css";
import { Timer } from "lucide-preact";
import { type Treatment, tourniquetsOn } from "../domain/care";
import type { DataOf } from "../domain/events";
import { t } from "../i18n";
import { Button } from "../ui/Button";
import { measureWords, regionWords } from "../ui/careWords";
import { Dialog } from "../ui/Dialog";
import { asOptions, Choice, Select } from "../ui/Form";
import { Ago, duration, now, timeOfDay } from "../ui/time";
import { DrugForm, NO_DRUG } from "./DrugForm";
import { useMomentary } from "./drafts";
import { enter } from "./JustSaved";
import { draftName } from "./leftovers";
import { treatmentText } from "./Said";
import { mayRecord, type Subject } from "./subject";

type Measure = Treatment["measure"];

const MINUTES_AGO = [1, 2, 3, 5, 10, 15, 20, 25, 30, 40, 50, 60, 75, 90, 105, 120, 150, 180, 240];
/** These ask one more thing. Any other is saved by its tap. */
const ASKING: Measure[] = ["tourniquet", "airway", "drug"];

export function Treatments(subject: Subject) {
  const treatments = subject.scene.replica.victim(subject.tag)?.treatments ?? [];
  const mayWrite = mayRecord(subject.scene);
  const release = ({ region }: Treatment) =>
    enter(subject, [{ kind: "treated", data: { measure: "tourniquet_released", region } }]);
  return (
    <section class="card stack" aria-label={t("Treatments")}>
      <h3>{t("Treatments")}</h3>
      {tourniquetsOn(treatments).map((tourniquet) => (
        <div key={tourniquet.id} class="card urgent tourniquet">
          <Timer />
          <p>
            {treatmentText(tourniquet)}
            <strong role="timer">{duration(now() - Date.parse(tourniquet.at))}</strong>
          </p>
          {mayWrite && <Button onPress={() => release(tourniquet)}>{t("Release")}</Button>}
        </div>
      ))}
      {mayWrite && <NewTreatment {...subject} />}
      {treatments.length > 0 ? (
        <ol class="divided">
          {treatments.toReversed().map((treatment) => (
            <li key={treatment.id}>
              <p>{treatmentText(treatment)}</p>
              <p class="muted small">
                {timeOfDay(treatment.at)} · <Ago at={treatment.at} />
              </p>
            </li>
          ))}
        </ol>
      ) : (
        <p class="muted">{t("No treatment is recorded.")}</p>
      )}
    </section>
  );
}

function NewTreatment({ scene, tag }: Subject) {
  const { values, notice, bind, edit, clear } = useMomentary(draftName({ scene, tag }, "care"), {
    minutes: "0",
    asking: null as Measure | null,
    ...NO_DRUG,
  });

  async function save(data: DataOf["treated"]): Promise<void> {
    const minutes_ago = Number(values.minutes) || undefined;
    await enter({ scene, tag }, [{ kind: "treated", data: { ...data, minutes_ago } }]);
    clear(); // Or the next treatment would be dated back unnoticed.
  }

  const times = MINUTES_AGO.map((minutes) => [
    minutes,
    t("{duration} ago", { duration: duration(minutes * 60_000) }),
  ]);
  const when = (
    <Select
      label={t("When")}
      options={{ 0: t("Now"), ...Object.fromEntries(times) } as Record<string, string>}
      {...bind("minutes")}
    />
  );
  const { tourniquet_released: _, ...measures } = measureWords();
  const { right_arm, left_arm, right_leg, left_leg } = regionWords();
  return (
    <div class="stack in-pairs">
      {notice}
      {!values.asking && when}
      <Choice
        label={t("Add a treatment")}
        options={measures}
        value={null}
        onValue={(measure) =>
          ASKING.includes(measure) ? edit({ asking: measure }) : save({ measure })
        }
      />
      {values.asking && (
        <Dialog title={measureWords()[values.asking]} onClose={clear}>
          {when}
          {values.asking === "tourniquet" ? (
            <Choice
              label={t("Which limb")}
              options={{ right_arm, left_arm, right_leg, left_leg }}
              value={null}
              onValue={(region) => save({ measure: "tourniquet", region })}
            />
          ) : values.asking === "airway" ? (
            <Choice
              label={t("Kind of airway")}
              options={asOptions(airways())}
              value={null}
              onValue={(detail) => save({ measure: "airway", detail })}
            />
          ) : (
            <DrugForm
              values={values}
              onEdit={edit}
              allergies={scene.replica.victim(tag)?.allergies}
              onSave={(detail) => save({ measure: "drug", detail })}
            />
          )}
        </Dialog>
      )}
    </div>
  );
}

const airways = () => [
  t("Recovery position"),
  t("Jaw thrust"),
  t("Nasal airway"),
  t("Oral airway"),
  t("Supraglottic airway"),
  t("Intubation"),
  t("Surgical airway"),
  t("Suction"),
];
