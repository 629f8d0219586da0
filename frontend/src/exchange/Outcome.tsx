import type { Api } from "../api/types";
import { t } from "../i18n";
import { usePaged } from "../ui/usePaged";
import type { Report } from "./useImport";

/** What an import did, or would do. */
export function Outcome({ report }: { report: Report }) {
  const { imported = 0, new: added = 0, changed = 0, problems = [], remarks = [] } = report;
  const refused = new Set(problems.map(({ row }) => row)).size;
  const figures = [
    [t("New"), added],
    [t("Changed"), changed],
    [t("Unchanged"), imported - added - changed],
    [t("Not taken"), refused],
  ] as const;
  const place = (row: number) =>
    report.format === "tep" ? t("Message {row}", { row }) : t("Row {row}", { row });
  return (
    <>
      <dl class="tally" aria-live="polite">
        {figures.map(([label, count]) => (
          <div key={label}>
            <dt class="muted">{label}</dt>
            <dd>{count}</dd>
          </div>
        ))}
      </dl>
      <Remarks title={t("Not taken")} remarks={problems} place={place} urgent />
      <Remarks title={t("Taken, but check these")} remarks={remarks} place={place} />
    </>
  );
}

function Remarks(props: {
  title: string;
  remarks: Api["Remark"][];
  place: (row: number) => string;
  urgent?: boolean;
}) {
  const [shown, more] = usePaged(props.remarks, 8);
  if (shown.length === 0) return null;
  return (
    <section class={props.urgent ? "card urgent stack" : "card stack"} aria-label={props.title}>
      <h3>{props.title}</h3>
      <ul class="divided remarks">
        {shown.map(({ row, cause }, index) => (
          <li key={index}>
            <strong>{props.place(row)}</strong>
            <span lang="en">{cause}</span>
          </li>
        ))}
      </ul>
      {more}
    </section>
  );
}
