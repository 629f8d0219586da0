import { useSignal } from "@preact/signals";
import { useEffect } from "preact/hooks";
import { t } from "../i18n";
import { remembered } from "../sync/remembered";
import { session } from "../sync/session";
import { Checkbox } from "../ui/Form";
import { mayFallAsleep } from "../ui/wakeLock";
import { type Report, reportPositions } from "./positions";

/** By vehicle, or an officer who rode in one would move the next that they look at. */
const choices = remembered<Record<string, boolean>>("station-reporting", {});

export function Reporting({ vehicle }: { vehicle: string }) {
  const isOn = choices.value[vehicle] ?? session.value?.role === "crew";
  const report = useSignal<Report>("searching");
  useEffect(() => {
    report.value = "searching";
    if (isOn) return reportPositions(vehicle, (latest) => (report.value = latest));
  }, [isOn]);

  const words: Record<Report, string> = {
    sent: t("Command sees where you are."),
    searching: t("This device has no position yet. Try again under open sky."),
    denied: t("Location is switched off for this site in the browser's settings."),
    unsent: t("The position cannot be sent."),
    ignored: t("The server doubts this position, and waits for a better one."),
  };
  const isFine = !isOn || (report.value === "sent" && !mayFallAsleep.value);
  return (
    <section
      class={isFine ? "crew-position" : "crew-position attention"}
      aria-label={t("Position")}
    >
      <Checkbox
        label={t("Report this device's position")}
        value={isOn}
        onValue={(on) => (choices.value = { [vehicle]: on })}
      />
      {isOn && <p class="small">{words[report.value]}</p>}
      {isOn && mayFallAsleep.value && (
        <p class="small">{t("The screen cannot be kept on. Positions stop when it locks.")}</p>
      )}
    </section>
  );
}
