import { Copy, Radio } from "lucide-preact";
import type { Api } from "../api/types";
import { countByCategory } from "../domain/listing";
import type { SceneFactOf } from "../domain/logbook";
import { t } from "../i18n";
import { recordForScene } from "../sync/record";
import type { Scene } from "../sync/scene";
import { isAmong } from "../sync/session";
import { Button } from "../ui/Button";
import { Choice, Form, TextArea } from "../ui/Form";
import { useFields } from "../ui/fields";
import { Empty } from "../ui/Notice";
import { coordinates } from "../ui/position";
import { dateAndTime } from "../ui/time";
import { categoryWords } from "../ui/words";
import { TILE_ORDER } from "./Tiles";

type Report = Api["ReportedData"];

/** The letters are those of the English words, in every language. */
const headings = (): Record<keyof Report, string> => ({
  major_incident: `M · ${t("Major incident")}`,
  location: `E · ${t("Exact location")}`,
  type: `T · ${t("Type of incident")}`,
  hazards: `H · ${t("Hazards")}`,
  access: `A · ${t("Access")}`,
  casualties: `N · ${t("Number of casualties")}`,
  services: `E · ${t("Emergency services present and needed")}`,
});

const declarations = (): Record<Report["major_incident"], string> => ({
  standby: t("Standby"),
  declared: t("Declared"),
  cancelled: t("Stood down"),
});

function casualtiesInWords(counts: Report["casualties"]): string {
  const present = TILE_ORDER.filter((category) => counts[category]);
  const total = present.reduce((sum, category) => sum + (counts[category] ?? 0), 0);
  const parts = present.map((category) => `${categoryWords()[category]} ${counts[category]}`);
  return [`${t("Total")} ${total}`, ...parts].join(" · ");
}

export function MethaneScreen({ scene }: { scene: Scene }) {
  const reports = scene.logbook.of("reported");
  return (
    <div class="columns">
      {isAmong("OFFICERS") && !scene.info.value?.anonymised_at && (
        <NewReport scene={scene} last={reports.at(-1)?.data} />
      )}
      <section class="stack" aria-label={t("Earlier reports")}>
        {reports.length === 0 && (
          <Empty icon={Radio}>
            <p>
              {t("No report yet. Make the first one early, and another whenever things change.")}
            </p>
          </Empty>
        )}
        {reports
          .map((report, index) => (
            <MadeReport
              key={report.id}
              report={report}
              number={index + 1}
              before={reports[index - 1]?.data}
            />
          ))
          .reverse()}
      </section>
    </div>
  );
}

function NewReport({ scene, last }: { scene: Scene; last?: Report }) {
  const info = scene.info.value;
  const first = {
    major_incident: "standby" as Report["major_incident"],
    location: info ? coordinates(info) : "",
    type: info?.name ?? "",
    hazards: "",
    access: "",
    services: "",
  };
  const { values, bind, clear } = useFields(last ?? first, `${scene.id}:methane`);
  const casualties = countByCategory(scene.replica.victims.value);
  async function save(): Promise<void> {
    await recordForScene(scene, { kind: "reported", data: { ...values, casualties } });
    clear();
  }
  const words = headings();
  const text = (part: Exclude<keyof Report, "major_incident" | "casualties">) => (
    <TextArea label={words[part]} maxLength={1000} {...bind(part)} />
  );
  return (
    <section class="card stack" aria-label={t("New report")}>
      <h2>{t("New report")}</h2>
      <Form submit={t("Record the report")} onSubmit={save}>
        <Choice label={words.major_incident} options={declarations()} {...bind("major_incident")} />
        {text("location")}
        {text("type")}
        {text("hazards")}
        {text("access")}
        <div>
          <h3>{words.casualties}</h3>
          <p>{casualtiesInWords(casualties)}</p>
        </div>
        {text("services")}
      </Form>
    </section>
  );
}

function inWords(report: Report): Record<keyof Report, string> {
  return {
    ...report,
    major_incident: declarations()[report.major_incident],
    casualties: casualtiesInWords(report.casualties),
  };
}

function MadeReport(props: { report: SceneFactOf<"reported">; number: number; before?: Report }) {
  const { report, number } = props;
  const [said, saidBefore] = [inWords(report.data), props.before && inWords(props.before)];
  const parts = Object.entries(headings()) as [keyof Report, string][];
  const title = `METHANE ${number} · ${dateAndTime(report.at)} · ${report.author}`;
  const asText = [title, ...parts.map(([part, heading]) => `${heading}: ${said[part]}`)].join("\n");
  return (
    <article class="card stack">
      <div class="row">
        <h2 class="grow">{title}</h2>
        <Button
          icon={Copy}
          label={t("Copy as text")}
          onPress={() => navigator.clipboard.writeText(asText)}
        />
      </div>
      <dl class="stack">
        {parts.map(([part, heading]) => (
          <div key={part}>
            <dt class="muted small">
              {heading}{" "}
              {saidBefore && saidBefore[part] !== said[part] && (
                <span class="badge attention">{t("Changed")}</span>
              )}
            </dt>
            <dd class="said">{said[part] || "–"}</dd>
          </div>
        ))}
      </dl>
    </article>
  );
}
