import type { DataOf, Statement } from "../domain/events";
import { TriageGrounds } from "../guided/TriageGrounds";
import { t } from "../i18n";
import { CategoryLabel } from "../ui/Category";
import { coordinates } from "../ui/position";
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
      return described(event.data);
    case "measured":
      return listed(vitalWords(), event.data);
    case "moved":
      return moved(event.data);
    case "noted":
      return event.data.text;
    case "linked":
      return t("Linked with {tag}", { tag: event.data.tag });
    case "retracted":
      return t("Took an entry back");
    case "photographed":
      return t("Photo");
    default:
      return (event as Statement).kind; // From a newer version.
  }
}

function described(data: DataOf["described"]): string {
  return listed(
    { name: t("Given name"), surname: t("Surname"), sex: t("Sex"), age: t("Age") },
    { ...data, sex: data.sex && sexWords()[data.sex] },
  );
}

function moved({ lat, lon, stage, ...data }: DataOf["moved"]): string {
  return listed(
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
      position:
        typeof lat === "number" && typeof lon === "number" ? coordinates({ lat, lon }) : lat,
    },
  );
}

export function listed(labels: Record<string, string>, values: Record<string, unknown>): string {
  return Object.entries(labels)
    .filter(([field]) => values[field] !== undefined)
    .map(([field, label]) => `${label}: ${values[field] ?? t("cleared")}`)
    .join(" · ");
}
