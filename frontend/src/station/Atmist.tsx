import type { ComponentChildren } from "preact";
import type { Victim } from "../domain/fold";
import { shown, t } from "../i18n";
import { CategoryLabel } from "../ui/Category";
import { harmWords, measureWords, regionWords } from "../ui/careWords";
import { Ago, ago, hourAndMinute } from "../ui/time";
import { sexAndAge, vitalWords } from "../ui/words";
import { ConflictBadge, nameText } from "../victim/Glance";
import type { Patient } from "./patients";

type Measured = Pick<Patient, "victim" | "measured_at">;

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
export function Atmist({ patient }: { patient: Measured }) {
  const { victim } = patient;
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
    ["S", t("Vitals"), hasSigns && <Signs key="signs" patient={patient} />],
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

/** Each with its age, since a pulse from the scene must not pass for one of now. */
function Signs({ patient }: { patient: Measured }) {
  // A board that an older version has kept on the device has no times.
  const { victim, measured_at: at = {} } = patient;
  const { vitals } = victim;
  const words = vitalWords();
  const { systolic = null, diastolic = null } = vitals;
  const pressure = diastolic === null ? systolic : `${systolic ?? "?"}/${diastolic}`;
  const signs = [
    { name: words.resp_rate, value: vitals.resp_rate, at: at.resp_rate },
    { name: words.spo2, value: vitals.spo2, at: at.spo2 },
    { name: words.heart_rate, value: vitals.heart_rate, at: at.heart_rate },
    { name: t("Blood pressure"), value: pressure, at: at.systolic ?? at.diastolic },
    { name: words.gcs, value: vitals.gcs, at: at.gcs },
    { name: words.temperature, value: vitals.temperature, at: at.temperature },
  ].filter(({ value }) => value !== null);
  const times = [...new Set(signs.map((sign) => sign.at))];
  times.sort((a = "", b = "") => Date.parse(b) - Date.parse(a));
  return (
    <>
      {times.map((time) => (
        <ul key={time} class="signs">
          {signs
            .filter((sign) => sign.at === time)
            .map(({ name, value }) => (
              <li key={name}>
                <span class="muted">{name}</span> <strong>{shown(value)}</strong>
              </li>
            ))}
          {time && (
            <li class="badge">
              <Ago at={time} />
            </li>
          )}
        </ul>
      ))}
    </>
  );
}
