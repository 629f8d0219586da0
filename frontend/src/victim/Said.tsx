import type { DataOf, Statement } from "../domain/events";
import { TriageGrounds } from "../guided/TriageGrounds";
import { shown, t } from "../i18n";
import { scene } from "../sync/scene";
import { CategoryLabel } from "../ui/Category";
import {
  contaminationWords,
  harmWords,
  measureWords,
  regionWords,
  sourceWords,
} from "../ui/careWords";
import { coordinates } from "../ui/position";
import { duration } from "../ui/time";
import { sexWords, stageWords, vitalWords } from "../ui/words";

/** An event in words. */
export function Said({ event }: { event: Statement }) {
  if (event.kind !== "triaged") return <span class="said">{inWords(event)}</span>;
  return (
    <>
      <CategoryLabel of={event.data.category} />
      <TriageGrounds of={event.data} />
    </>
  );
}

function inWords(event: Exclude<Statement, { kind: "triaged" }>): string {
  switch (event.kind) {
    case "registered":
      return t("Registered");
    case "described":
      return describedLines(event.data).join(" · ");
    case "measured":
      return listed(vitalWords(), event.data);
    case "moved":
      return movedLines(event.data).join(" · ");
    case "injured":
      return injuryText(event.data);
    case "treated":
      return treatmentText(event.data);
    case "noted":
      return event.data.text;
    case "linked":
      return t("Linked with {tag}", { tag: event.data.tag });
    case "retracted":
      return t("Took an entry back");
    case "photographed":
      return t("Photo");
    default: {
      // Left by anonymising, or from a newer version.
      const kind: string = (event satisfies never as Statement).kind;
      return kind === "erased" ? t("Erased") : kind;
    }
  }
}

export const injuryText = ({ harm, region }: DataOf["injured"]): string =>
  `${harmWords()[harm]} · ${regionWords()[region]}`;

export function treatmentText({ measure, region, detail, minutes_ago }: DataOf["treated"]): string {
  const earlier =
    minutes_ago && t("{duration} earlier", { duration: duration(minutes_ago * 60_000) });
  return [measureWords()[measure], region && regionWords()[region], detail, earlier]
    .filter(Boolean)
    .join(" · ");
}

export function describedLines(data: DataOf["described"]): string[] {
  const { sex, identity_source, identity_confirmed: confirmed, contamination } = data;
  return lines(
    {
      name: t("Given name"),
      surname: t("Surname"),
      identity_source: t("Source of the name"),
      identity_confirmed: t("Identity"),
      sex: t("Sex"),
      age: t("Age"),
      address: t("Home address"),
      marks: t("Distinguishing marks"),
      allergies: t("Allergies"),
      contamination: t("Contamination"),
      mechanism: t("Mechanism of injury"),
    } satisfies Record<keyof typeof data, string>,
    {
      ...data,
      sex: sex && sexWords()[sex],
      identity_source: identity_source && sourceWords()[identity_source],
      identity_confirmed: confirmed === false ? t("unconfirmed") : confirmed && t("confirmed"),
      contamination: contamination && contaminationWords()[contamination],
    },
  );
}

const UUID = /^[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}$/;

/** Of a vehicle or a hospital. Another system may have written a name in place of an id. */
export const stationName = (id: string): string =>
  scene.value?.transportLog.nameOf(id) ?? (UUID.test(id) ? t("(name unknown)") : id);

export function movedLines({ lat, lon, stage, ...data }: DataOf["moved"]): string[] {
  return lines(
    {
      stage: t("Stage"),
      zone: t("Zone"),
      position: t("Position"),
      vehicle_id: t("Vehicle"),
      hospital_id: t("Hospital"),
    },
    {
      ...data,
      stage: stage && stageWords()[stage],
      vehicle_id: data.vehicle_id && stationName(data.vehicle_id),
      hospital_id: data.hospital_id && stationName(data.hospital_id),
      position:
        typeof lat === "number" && typeof lon === "number" ? coordinates({ lat, lon }) : lat,
    },
  );
}

type Labels = Record<string, string>;

export const listed = (labels: Labels, values: Record<string, unknown>): string =>
  lines(labels, values).join(" · ");

function lines(labels: Labels, values: Record<string, unknown>): string[] {
  return Object.entries(labels)
    .filter(([field]) => values[field] !== undefined)
    .map(([field, label]) =>
      t("{label}: {value}", { label, value: shown(values[field] ?? t("cleared")) }),
    );
}
