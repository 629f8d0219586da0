import { UserRoundSearch } from "lucide-preact";
import { useEffect, useMemo } from "preact/hooks";
import { enquire } from "../domain/enquiry";
import type { Victim } from "../domain/fold";
import { t } from "../i18n";
import { noteAccess } from "../sync/accessLog";
import type { Scene } from "../sync/scene";
import { Button } from "../ui/Button";
import { Checkbox, Choice, TextField } from "../ui/Form";
import { useFields } from "../ui/fields";
import { Empty } from "../ui/Notice";
import { usePaged } from "../ui/usePaged";
import { useSampled } from "../ui/useSampled";
import { stageWords } from "../ui/words";
import { Glance } from "../victim/Glance";

const BLANK = {
  name: "",
  sex: "any" as "any" | "female" | "male",
  youngest: "",
  oldest: "",
  marks: "",
  withPhoto: false,
};

export function EnquiryScreen({ scene }: { scene: Scene }) {
  const victims = useSampled(scene.replica.victims, 3000);
  // A draft, so that the enquiry is still there after a look at one of the victims.
  const { values, bind, clear } = useFields(BLANK, `${scene.id}:enquiry`);
  const asked = JSON.stringify(values);
  const found = useMemo(() => {
    if (asked === JSON.stringify(BLANK)) return null;
    const number = (text: string) => (text === "" ? null : Number(text));
    return enquire(victims, {
      ...values,
      sex: values.sex === "any" ? null : values.sex,
      youngest: number(values.youngest),
      oldest: number(values.oldest),
    });
  }, [victims, asked]);
  const age = { type: "number", min: 0, max: 130 } as const;
  const sexes = { any: t("Any"), female: t("Female"), male: t("Male") };
  return (
    <div class="overview">
      <section class="card stack" aria-label={t("Who is being looked for?")}>
        <h2>{t("Who is being looked for?")}</h2>
        <TextField
          label={t("Name")}
          hint={t("In any spelling or order.")}
          maxLength={100}
          {...bind("name")}
        />
        <Choice label={t("Sex")} options={sexes} {...bind("sex")} />
        <div class="pair">
          <TextField label={t("Age from")} {...age} {...bind("youngest")} />
          <TextField label={t("Age to")} {...age} {...bind("oldest")} />
        </div>
        <TextField label={t("Tattoos, scars, clothes")} maxLength={200} {...bind("marks")} />
        <Checkbox label={t("Only those with a photo")} {...bind("withPhoto")} />
        <Button onPress={clear}>{t("New enquiry")}</Button>
      </section>
      {found ? (
        <div class="stack">
          <Results scene={scene} title={t("Fits everything asked")} victims={found.fitting} />
          <Results
            scene={scene}
            title={t("Could be: too little is recorded to tell")}
            victims={found.possible}
          />
        </div>
      ) : (
        <Empty icon={UserRoundSearch}>
          <p>{t("Enter whatever the relative knows. One detail is enough to start.")}</p>
        </Empty>
      )}
    </div>
  );
}

function Results({ scene, title, victims }: { scene: Scene; title: string; victims: Victim[] }) {
  const [shown, more] = usePaged(victims, 12);
  const tags = shown.map((victim) => victim.id);
  useEffect(() => noteAccess(scene, "searched", tags), [tags.join()]);
  return (
    <section class="stack" aria-label={title}>
      <h2>
        {title} <span class="muted">· {victims.length}</span>
      </h2>
      <ul class="people">
        {shown.map((victim) => (
          <li key={victim.id}>
            <a class="card stack" href={`/command/${scene.id}/victims/${victim.id}`}>
              <div class="row">
                <Glance victim={victim} />
              </div>
              {victim.marks && <p class="said">{victim.marks}</p>}
              <p class="muted">
                {[stageWords()[victim.stage ?? "found"], victim.zone].filter(Boolean).join(" · ")}
              </p>
            </a>
          </li>
        ))}
      </ul>
      {more}
    </section>
  );
}
