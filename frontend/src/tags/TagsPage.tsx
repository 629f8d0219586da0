import { api, call, slowApi } from "../api/client";
import type { Api } from "../api/types";
import { LANGUAGES, language, t } from "../i18n";
import { Frame } from "../shell/Frame";
import { Gate } from "../shell/Gate";
import { download } from "../ui/download";
import { Form, Select, TextField } from "../ui/Form";
import { useFields } from "../ui/fields";
import { Notice } from "../ui/Notice";
import { dateAndTime } from "../ui/time";
import { useLoaded } from "../ui/useLoaded";

export function TagsPage() {
  return (
    <Gate to="OFFICERS">
      <Frame title={t("Print tags")}>
        <Printing />
      </Frame>
    </Gate>
  );
}

const tagId = (prefix: string, number: number) => prefix + String(number).padStart(6, "0");

type Run = Api["PrintRunInfo"];

/** Each wearable tag takes an ID as a run of its own, and hundreds would bury the rest. */
function joined(newestFirst: Run[]): Run[] {
  const all: Run[] = [];
  const series = (run: Run) => [run.prefix, run.printed_by, run.printed_at.slice(0, 10)].join();
  for (const run of newestFirst) {
    const next = all.at(-1);
    const leadsUp = next && series(next) === series(run) && next.first === run.first + 1;
    if (leadsUp) next.first = run.first;
    else all.push({ ...run });
  }
  return all;
}

function Printing() {
  const { data, error, reload } = useLoaded(() => call(api.GET("/api/v1/tags/print-runs")));
  const runs = data?.runs ?? [];
  const { values, bind, edit } = useFields({
    prefix: runs.find((run) => !run.restored)?.prefix ?? "",
    count: "100",
    first: "",
    paper: "a4" as NonNullable<Api["PrintOrder"]["paper"]>,
    language: language.value,
  });
  async function print(): Promise<void> {
    const body = {
      ...values,
      prefix: values.prefix || null,
      count: Number(values.count),
      first: Number(values.first) || null,
    };
    const answer = slowApi.POST("/api/v1/tags/print-runs", { body, parseAs: "blob" });
    const pdf = await call(answer);
    const disposition = (await answer).response.headers.get("Content-Disposition") ?? "";
    download(pdf, /"(.+)"/.exec(disposition)?.[1] ?? "tags.pdf");
    edit({ first: "" });
    reload();
  }
  return (
    <>
      {error && <Notice>{error}</Notice>}
      {data?.restored && runs.every((run) => run.restored) && (
        <Notice>
          {t(
            "This server was restored, and cannot know what was printed since its backup. Leave the prefix empty for a new one, or give a first number above all printed tags.",
          )}
        </Notice>
      )}
      <section class="card stack">
        <p>{t("Each PDF has IDs that this server never gave out before. Print it once.")}</p>
        <Form submit={t("Make the PDF")} onSubmit={print}>
          <TextField
            label={t("Prefix")}
            hint={t("Two letters for the country and three for the agency, as in GREKB.")}
            pattern="[A-Za-z]{5}"
            autocapitalize="characters"
            maxLength={5}
            required={!data?.restored}
            {...bind("prefix")}
          />
          <div class="pair">
            <TextField
              label={t("Tags")}
              type="number"
              min={1}
              max={2000}
              required
              {...bind("count")}
            />
            <Select
              label={t("Paper")}
              options={{ a4: "A4", letter: "Letter" }}
              {...bind("paper")}
            />
          </div>
          <Select label={t("Language")} options={LANGUAGES} {...bind("language")} />
          <TextField
            label={t("First number")}
            hint={t("Leave it empty, unless another server prints with the same prefix.")}
            type="number"
            min={1}
            max={999999}
            {...bind("first")}
          />
        </Form>
      </section>
      {runs.length > 0 && (
        <section class="card stack">
          <h2>{t("Printed so far")}</h2>
          <ul class="divided">
            {joined(runs).map((run) => (
              <li key={tagId(run.prefix, run.first)}>
                <p class="tag-id">
                  {tagId(run.prefix, run.first)} – {tagId(run.prefix, run.last)}
                </p>
                <p class="muted">
                  {run.printed_by} · {dateAndTime(run.printed_at)}
                </p>
              </li>
            ))}
          </ul>
        </section>
      )}
    </>
  );
}
