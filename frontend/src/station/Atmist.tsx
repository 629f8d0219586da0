import type { ComponentChildren } from "preact";
import type { Victim } from "../domain/fold";
import { shown, t } from "../i18n";
import { CategoryLabel } from "../ui/Category";
import { harmWords, measureWords, regionWords } from "../ui/careWords";
import { Ago, hourAndMinute } from "../ui/time";
import { sexAndAge, vitalWords } from "../ui/words";
import { ConflictBadge, nameText } from "../victim/Glance";

/** Category, tag and name. It goes in a `.row`. */
export function Who({ victim }: { victim: Victim }) {
  return (
    <>
      <CategoryLabel of={victim.category} filled />
      <div class="who">
        <h3 class="tag-id">{victim.id}</h3>
        <p class="muted">{nameText(victim)}</p>
      </div>
      {victim.conflict && <ConflictBadge />}
    </>
  );
}

/** The handover, in the order in which it is spoken. */
export function Atmist({ victim }: { victim: Victim }) {
  const injuries = victim.injuries.map(
    ({ harm, region }) => `${harmWords()[harm]} (${regionWords()[region]})`,
  );
  const treatments = victim.treatments.map(({ at, measure, region, detail }) =>
    [hourAndMinute(at), measureWords()[measure], region && `(${regionWords()[region]})`, detail]
      .filter(Boolean)
      .join(" "),
  );
  const hasSigns = Object.values(victim.vitals).some((value) => value !== null);
  return (
    <dl class="atmist">
      <Line letter="A" name={t("Age and sex")}>
        {sexAndAge(victim)}
      </Line>
      <Line letter="T" name={t("Time")}>
        {t("Found at {time}", { time: hourAndMinute(victim.found_at) })} ·{" "}
        <Ago at={victim.found_at} />
      </Line>
      <Line letter="M" name={t("Mechanism of injury")}>
        {victim.mechanism}
      </Line>
      <Line letter="I" name={t("Injuries")}>
        {injuries.join(" · ")}
      </Line>
      <Line letter="S" name={t("Vitals")}>
        {hasSigns && <Signs vitals={victim.vitals} />}
      </Line>
      <Line letter="T" name={t("Treatments")}>
        {treatments.join(" · ")}
      </Line>
    </dl>
  );
}

function Line(props: { letter: string; name: string; children: ComponentChildren }) {
  return (
    <>
      <dt title={props.name}>
        <span aria-hidden="true">{props.letter}</span>
        <span class="unseen">{props.name}</span>
      </dt>
      <dd>{props.children || <span class="muted">{t("Not recorded")}</span>}</dd>
    </>
  );
}

function Signs({ vitals }: Pick<Victim, "vitals">) {
  const words = vitalWords();
  const { systolic = null, diastolic = null } = vitals;
  const pressure = diastolic === null ? systolic : `${systolic ?? "?"}/${diastolic}`;
  const signs = [
    [words.resp_rate, vitals.resp_rate],
    [words.spo2, vitals.spo2],
    [words.heart_rate, vitals.heart_rate],
    [t("Blood pressure"), pressure],
    [words.gcs, vitals.gcs],
    [words.temperature, vitals.temperature],
  ].filter(([, value]) => value !== null);
  return (
    <ul class="signs">
      {signs.map(([name, value]) => (
        <li key={name}>
          <span class="muted">{name}</span> <strong>{shown(value)}</strong>
        </li>
      ))}
    </ul>
  );
}
