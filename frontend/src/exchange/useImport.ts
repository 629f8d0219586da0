import { useSignal } from "@preact/signals";
import { call, slowApi } from "../api/client";
import type { Api } from "../api/types";
import { t } from "../i18n";
import { messageOf } from "../ui/action";
import { timeZone } from "./saving";

export type Listed = "victims" | "hospitals" | "vehicles";
export type Report = Api["ImportReport"];
export type Options = Pick<
  Api["ImportUpload"],
  "sheet" | "code_page" | "dates" | "source" | "exercise"
> & {
  columns?: (string | null)[];
};

const MOST_MIB = 32;

export interface Attempt {
  file: File;
  options: Options;
  /** The last answer. While `busy`, it is that to earlier options. */
  report?: Report;
  error?: string;
  busy?: boolean;
  done?: boolean;
}

/** A file on its way from preview to report. The server keeps nothing between the steps. */
export function useImport(listed: Listed, incident = "") {
  const attempt = useSignal<Attempt | null>(null);
  async function run(next: Pick<Attempt, "file" | "options" | "report">, preview: boolean) {
    const started = { file: next.file, options: next.options, report: next.report, busy: true };
    attempt.value = started;
    const outcome = await send(listed, incident, next, preview).then(
      (report) => ({ report, done: !preview }),
      (cause) => ({ error: messageOf(cause) }),
    );
    // An answer that was overtaken would show a preview of other options than those in sight.
    if (attempt.peek() === started) attempt.value = { ...started, ...outcome, busy: false };
  }
  const now = attempt.value;
  return {
    attempt: now,
    choose: (file: File) => run({ file, options: {} }, true),
    adjust: (change: Options) =>
      now && run({ ...now, options: { ...now.options, ...change } }, true),
    confirm: () => now && run(now, false),
    close: () => (attempt.value = null),
  };
}

async function send(listed: Listed, incident_id: string, what: Attempt, preview: boolean) {
  if (what.file.size >= MOST_MIB * 2 ** 20) {
    throw new Error(t("The file is larger than {size} MiB.", { size: MOST_MIB }));
  }
  const form = new FormData();
  for (const [name, value] of Object.entries({ ...what.options, preview, tz: timeZone() })) {
    if (value == null) continue;
    form.set(name, Array.isArray(value) ? JSON.stringify(value) : String(value));
  }
  form.set("file", what.file);
  const upload = { body: { file: "" }, bodySerializer: () => form };
  return call(
    listed === "victims"
      ? slowApi.POST("/api/v1/incidents/{incident_id}/import", {
          ...upload,
          params: { path: { incident_id } },
        })
      : slowApi.POST(`/api/v1/${listed}/import`, upload),
  );
}
