import type { ComponentChildren } from "preact";
import type { Victim } from "../domain/fold";
import { shown, t } from "../i18n";
import { CategoryLabel } from "../ui/Category";
import { harmWords, measureWords, regionWords } from "../ui/careWords";
import { ago, hourAndMinute } from "../ui/time";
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
  const found = `${t("Found at {time}", { time: hourAndMinute(victim.found_at) })} · ${ago(victim.found_at)}`;
  const lines: [letter: string, name: string, content: ComponentChildren][] = [
    ["A", t("Age and sex"), sexAndAge(victim)],
    ["T", t("Time"), found],
    ["M", t("Mechanism of injury"), victim.mechanism],
    ["I", t("Injuries"), injuries.join(" · ")],
    ["S", t("Vitals"), hasSigns && <Signs key="signs" vitals={victim.vitals} />],
    ["T", t("Treatments"), treatments.join(" · ")],
  ];
  // In one line, so that a wall has room for more patients. Silence could be read as "none".
  const missing = lines.filter(([, , content]) => !content).map(([, name]) => name);
  return (
    <dl class="atmist">
      {lines.map(
        ([letter, name, content]) =>
          content && (
            <Line key={name} letter={letter} name={name}>
              {content}
            </Line>
          ),
      )}
      {missing.length > 0 && (
        <Line letter="?" name={t("Unknown")}>
          <span class="muted small">
            {t("Not recorded: {parts}", { parts: missing.join(", ") })}
          </span>
        </Line>
      )}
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
      <dd>{props.children}</dd>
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
