import { useSignal } from "@preact/signals";
import { t } from "../i18n";
import { asOptions, Checkbox, Select, TextField } from "../ui/Form";
import type { Listed, Options, Report } from "./useImport";
import { codePageWords, fieldWords } from "./words";

/** How the file is read, with a way to correct each choice. */
export function Matching(props: {
  listed: Listed;
  report: Report;
  options: Options;
  adjust: (change: Options) => unknown;
}) {
  const { listed, report, options, adjust } = props;
  const { columns = [], fields = [], sheets = [] } = report;
  const matched = options.columns ?? columns.map(({ field }) => field);
  const words = fieldWords(listed);
  const choices = {
    "": t("Leave out"),
    ...Object.fromEntries(fields.map((field) => [field, words[field] ?? field])),
  };
  function match(place: number, field: string): void {
    const others = matched.map((other) => (other === field ? null : other));
    adjust({ columns: others.with(place, field || null), sheet: report.sheet });
  }
  return (
    <>
      <h3>{t("How the file is read")}</h3>
      <div class="matching">
        {sheets.length > 1 && (
          <Select
            label={t("Sheet")}
            options={asOptions(sheets)}
            value={options.sheet ?? report.sheet ?? ""}
            onValue={(sheet) => adjust({ sheet, columns: undefined })}
          />
        )}
        {report.code_page && (
          <Select
            label={t("Alphabet")}
            hint={t("The file does not say. Check the names below.")}
            options={codePageWords()}
            value={options.code_page ?? report.code_page}
            onValue={(code_page) => adjust({ code_page })}
          />
        )}
        {matched.some((field) => field === "born" || field?.endsWith("_at")) && (
          <Select
            label={t("Order of dates")}
            options={{
              "": t("Not stated"),
              day_first: t("Day first"),
              month_first: t("Month first"),
            }}
            value={options.dates ?? ""}
            onValue={(dates) => adjust({ dates: dates || undefined })}
          />
        )}
      </div>
      {!!report.untagged && <Source onValue={(source) => adjust({ source })} />}
      {listed !== "victims" && (
        <Checkbox
          label={t("Only for exercises")}
          value={!!options.exercise}
          onValue={(exercise) => adjust({ exercise })}
        />
      )}
      <h3>{t("Columns of the file")}</h3>
      {!matched.some(Boolean) && (
        <p class="attention">{t("No header is recognised. Say what each column holds.")}</p>
      )}
      <ul class="matching">
        {columns.map(({ header, samples }, place) => (
          <li key={place} class={matched[place] ? undefined : "left-out"}>
            <Select
              label={header}
              hint={samples.join(" · ")}
              options={choices}
              value={matched[place] ?? ""}
              onValue={(field) => match(place, field)}
            />
          </li>
        ))}
      </ul>
    </>
  );
}

/** It reports once the typing is done, since each preview sends the whole file again. */
function Source({ onValue }: { onValue: (source: string | undefined) => void }) {
  const typed = useSignal("");
  return (
    <div onChange={() => onValue(typed.value.trim() || undefined)}>
      <TextField
        label={t("Whose list is it?")}
        hint={t(
          "Rows with no tag that look alike count as one victim, unless their lists have different names here.",
        )}
        maxLength={80}
        value={typed.value}
        onValue={(text) => (typed.value = text)}
      />
    </div>
  );
}
