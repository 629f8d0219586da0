import "./alarms.css";
import { Bell, Check, Volume2, VolumeOff } from "lucide-preact";
import type { Alarm } from "../domain/alarms";
import type { Mishap } from "../domain/transportLog";
import { shown, t } from "../i18n";
import { recordForScene } from "../sync/record";
import type { Scene } from "../sync/scene";
import { isAmong } from "../sync/session";
import { Button } from "../ui/Button";
import { CategoryLabel } from "../ui/Category";
import { duration, now } from "../ui/time";
import { usePaged } from "../ui/usePaged";
import { categoryWords, vitalWords } from "../ui/words";
import { soundOn } from "./useAlarmSound";
import type { Alarms } from "./useAlarms";

interface Props {
  scene: Scene;
  alarms: Alarms;
  /** Whose page of a victim an alarm leads to. */
  side: "respond" | "command";
  /** How many show before "more". */
  first?: number;
}

export function AlarmList({ scene, alarms, side, first }: Props) {
  const [open, moreOpen] = usePaged(alarms.open, first);
  const [acknowledged, moreAcknowledged] = usePaged(alarms.acknowledged, 20);
  const count = alarms.open.length;
  const row = (alarm: Alarm) => <Row key={alarm.key} {...{ scene, alarm, side }} />;
  return (
    <section class={count > 0 ? "card urgent alarms" : "card alarms"} aria-label={t("Alarms")}>
      <div class="row">
        <h2 class={count > 0 ? "row grow attention" : "row grow"}>
          <Bell />
          {count > 0 ? t("Alarms: {count}", { count }) : t("No open alarms")}
        </h2>
        <Button
          look="quiet"
          icon={soundOn.value ? Volume2 : VolumeOff}
          label={soundOn.value ? t("Turn the alarm sound off") : t("Turn the alarm sound on")}
          onPress={() => (soundOn.value = !soundOn.value)}
        />
      </div>
      <ul class="divided open">{open.map(row)}</ul>
      {moreOpen}
      {acknowledged.length > 0 && (
        <details>
          <summary>
            {t("Acknowledged, and still true: {count}", { count: alarms.acknowledged.length })}
          </summary>
          <ul class="divided">{acknowledged.map(row)}</ul>
          {moreAcknowledged}
        </details>
      )}
    </section>
  );
}

function Row({ scene, alarm, side }: Pick<Props, "scene" | "side"> & { alarm: Alarm }) {
  const { victim, key } = alarm;
  const acknowledgement = scene.logbook.acknowledgements.value.get(key);
  const page = victim
    ? `victims/${victim.id}`
    : alarm.mishap && isAmong("OVERSEERS") && "transport";
  const body = (
    <>
      <strong>{inWords(alarm)}</strong>
      {victim && (
        <span class="row">
          <CategoryLabel of={victim.category} />
          {[victim.id, victim.zone].filter(Boolean).join(" · ")}
        </span>
      )}
      {acknowledgement && (
        <span class="muted small">
          {t("Acknowledged by {name}", { name: acknowledgement.author ?? "" })}
        </span>
      )}
    </>
  );
  return (
    <li>
      {page ? <a href={`/${side}/${scene.id}/${page}`}>{body}</a> : <div>{body}</div>}
      {!acknowledgement && isAmong("RESPONDERS") && (
        <Button
          icon={Check}
          label={t("Acknowledge")}
          onPress={() => recordForScene(scene, { kind: "acknowledged", data: { alarm: key } })}
        />
      )}
    </li>
  );
}

function inWords({ kind, sinceMs, device, tag, turns = [], victim, mishap }: Alarm): string {
  const elapsed = { duration: duration(now() - sinceMs) };
  // Which tag it is needs saying only where the victim's ID does not say it.
  const which = tag && tag !== victim?.id ? ` · ${tag}` : "";
  switch (kind) {
    case "vitals":
      return t("Worse: {changes}", {
        changes: turns
          .map(
            (turn) =>
              `${vitalWords()[turn.vital]} ${shown(turn.before)}\u00a0→\u00a0${shown(turn.now)}`,
          )
          .join(", "),
      });
    case "tourniquet":
      return t("Tourniquet on for {duration}", elapsed);
    case "conflict":
      return t("Responders disagree");
    case "waiting":
      return t("Waiting for transport for {duration}", elapsed);
    case "retriage":
      return victim?.triaged_at
        ? t("Re-triage overdue: last seen {duration} ago", elapsed)
        : t("Not triaged for {duration}", elapsed);
    case "removed":
      return t("Tag removed: its strap was opened") + which;
    case "silent":
      return t("Tag has fallen silent") + which;
    case "low_battery":
      return t("Tag battery low") + which;
    case "faulty":
      return t("Tag faulty: replace it") + which;
    case "taken":
      return t("Tag belongs to another incident: replace it") + which;
    case "no_gateway":
      return t("No gateway is listening to the tags");
    case "no_vehicle":
    case "breakdown":
    case "overload":
    case "unexpected":
      return mishap ? mishapInWords(mishap, elapsed) : kind;
    case "device":
      return t("{name} not heard from for {duration}", { ...elapsed, name: device ?? "" });
  }
}

function mishapInWords({ kind, entry }: Mishap, elapsed: { duration: string }): string {
  const hospital = entry.data.hospital ?? "";
  switch (kind) {
    case "no_vehicle":
      return t("No vehicle is free: a mission has waited {duration}", elapsed);
    case "breakdown":
      return t("{vehicle} has broken down", { vehicle: entry.data.vehicle ?? "" });
    case "overload":
      return t("{hospital} is sent more than it has room for: {categories}", {
        hospital,
        categories: entry.data.overload.map((bed) => categoryWords()[bed]).join(", "),
      });
    case "unexpected":
      return entry.data.how === "walk_in"
        ? t("Walk-in at {hospital}", { hospital })
        : t("Admitted at {hospital} without being sent there", { hospital });
  }
}
