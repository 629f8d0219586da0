import "./accessLog.css";
import { useSignal } from "@preact/signals";
import { ChevronLeft, ChevronRight, ScrollText } from "lucide-preact";
import { useEffect } from "preact/hooks";
import { api, call } from "../api/client";
import type { Api } from "../api/types";
import { normalise } from "../domain/tagIds";
import { t } from "../i18n";
import type { Scene } from "../sync/scene";
import { Button } from "../ui/Button";
import { Select, TextField } from "../ui/Form";
import { useFields } from "../ui/fields";
import { Empty, Notice } from "../ui/Notice";
import { dateAndTime } from "../ui/time";
import { useLoaded } from "../ui/useLoaded";
import { roleWords } from "../ui/words";

type Line = Api["AccessLine"];

const actionWords = (): Record<Line["action"], string> => ({
  victim: t("Fetched the record"),
  list: t("Fetched the victim list"),
  photo: t("Saw a photo"),
  thumbnails: t("Fetched small photos"),
  journal: t("Synced a device"),
  atmist: t("Printed the handover sheet"),
  report: t("Exported the report"),
  export: t("Exported data"),
  backup: t("Downloaded a backup"),
  webhook: t("Was sent updates by webhook"),
  parcel: t("Downloaded a file of an alert"),
  opened: t("Opened the record"),
  searched: t("Found in a search"),
  saved_file: t("Saved a file"),
  handed_over: t("Showed the handover codes"),
});

export function AccessLog({ scene }: { scene: Scene }) {
  const { values, bind } = useFields({ tag: "", person: "" });
  /** Where each page after the first begins. */
  const turned = useSignal<string[]>([]);
  const query = useSignal<{ tag?: string; person?: string }>({});
  const { data, error, reload } = useLoaded(() => {
    const params = {
      path: { incident_id: scene.id },
      query: { ...query.value, before: turned.value.at(-1) },
    };
    return call(api.GET("/api/v1/incidents/{incident_id}/access-log", { params }));
  }, 5000);
  function turn(pages: string[]): void {
    turned.value = pages;
    reload();
  }
  const tag = normalise(values.tag) ?? undefined;
  useEffect(() => {
    query.value = { tag, person: values.person || undefined };
    turn([]);
  }, [tag, values.person]);

  const people = Object.fromEntries((data?.people ?? []).map((name) => [name, name]));
  const next = data?.next;
  return (
    <section class="card stack access-log">
      <h2>{t("Access log")}</h2>
      <p class="muted">
        {t(
          "Who read or exported which identity. Repeats within ten minutes are one line. A device that is offline reports later.",
        )}
      </p>
      <div class="pair">
        <TextField
          label={t("Tag ID")}
          maxLength={64}
          autocapitalize="characters"
          {...bind("tag")}
        />
        <Select
          label={t("Person")}
          options={{ "": t("Everyone"), ...people }}
          {...bind("person")}
        />
      </div>
      {values.tag.trim() && !tag && <Notice>{t("That code is not a tag.")}</Notice>}
      {error && <Notice>{error}</Notice>}
      {data?.lines.length === 0 && (
        <Empty icon={ScrollText}>
          <p>{t("No access is logged for this choice.")}</p>
        </Empty>
      )}
      <ul class="divided" aria-label={t("Access log")}>
        {data?.lines.map((line) => (
          <Entry key={line.id} line={line} />
        ))}
      </ul>
      {(next || turned.value.length > 0) && (
        <div class="pair">
          <Button
            icon={ChevronLeft}
            disabled={turned.value.length === 0}
            onPress={() => turn(turned.value.slice(0, -1))}
          >
            {t("Newer")}
          </Button>
          <Button
            icon={ChevronRight}
            disabled={!next || next === turned.value.at(-1)}
            onPress={() => next && turn([...turned.value, next])}
          >
            {t("Older")}
          </Button>
        </div>
      )}
    </section>
  );
}

function Entry({ line }: { line: Line }) {
  return (
    <li>
      <p>
        <strong>{line.person}</strong>{" "}
        <span class="muted small">
          {line.role
            ? roleWords()[line.role]
            : t("reported by {name}", { name: line.relayed_by ?? "" })}
        </span>
      </p>
      <p>{actionWords()[line.action]}</p>
      <p class={line.tag ? "tag-id" : "muted"}>{line.tag ?? t("The whole incident")}</p>
      <time class="muted small" dateTime={line.at}>
        {dateAndTime(line.at)}
      </time>
    </li>
  );
}
