import "./banner.css";
import { Check, Siren, Volume2 } from "lucide-preact";
import { useLocation } from "preact-iso";
import type { Incident } from "../api/types";
import { t } from "../i18n";
import { isAmong } from "../sync/session";
import { Button, LinkButton } from "../ui/Button";
import { chime, mayChime, useChime } from "../ui/chime";
import { type Alert, byUrgency, isStranded, needOf, rings } from "./needs";
import { acknowledge, useAlerts } from "./useAlerts";
import { needWords, typeText } from "./words";

const RING_EVERY_MS = 8000;
/** There a banner would move the buttons under a gloved thumb. */
export const HANDS_ON = /^\/(respond|crew|hospital)\//;

/** Rings, on an officer's every screen, until someone has acknowledged each alert. */
export function AlertBanner({ incident }: { incident?: Partial<Incident> | null }) {
  const { path } = useLocation();
  const { alerts = [], stale } = useAlerts(isAmong("OFFICERS") && !HANDS_ON.test(path));
  const isReal = incident?.exercise === false;
  const concerning = alerts.filter((alert) => !(isReal && alert.exercise));
  const keys = concerning.filter(rings).map(({ id, state }) => `${id} ${state}`);
  useChime(keys, RING_EVERY_MS);
  // A server that no system has ever alerted has nothing to be missed.
  if (alerts.length === 0 || path === "/alerts") return null;
  const shown = concerning.filter((alert) => rings(alert) || isStranded(alert));
  const real = shown.filter((alert) => !alert.exercise);
  return (
    <>
      {shown.length > 0 && (
        <Banner
          alerts={real.length > 0 ? real : shown}
          stale={stale}
          amidExercise={!!incident?.exercise}
        />
      )}
      {stale && <p class="alert-caveat">{t("New alerts cannot reach this screen.")}</p>}
      {!stale && !mayChime.value && shown.length === 0 && (
        <p class="alert-caveat">{t("Alerts make no sound until you tap this page.")}</p>
      )}
    </>
  );
}

/** It names no system and no address, since anyone who passes can read the wall. */
function Banner(props: { alerts: Alert[]; stale: boolean; amidExercise: boolean }) {
  const { alerts, stale, amidExercise } = props;
  const [first] = alerts.toSorted(byUrgency) as [Alert];
  const [need, count] = [needOf(first), alerts.length];
  // Under an exercise's ribbon, a real alert would pass for part of the play.
  const real = amidExercise
    ? t("No exercise! Real alerts: {count}", { count })
    : t("Alerts: {count}", { count });
  return (
    <section class="alert-banner" aria-label={t("New alerts")} data-exercise={first.exercise}>
      <Siren />
      <p role="alert">
        <strong>{first.exercise ? t("Exercise alerts: {count}", { count }) : real}</strong>{" "}
        <span>{[typeText(first), need && needWords()[need]].filter(Boolean).join(" · ")}</span>
      </p>
      {!mayChime.value && <SoundButton />}
      {!need && count === 1 && (
        <Button icon={Check} disabled={stale} onPress={() => acknowledge(alerts)}>
          {t("Acknowledge")}
        </Button>
      )}
      <LinkButton href="/alerts">{t("Open the inbox")}</LinkButton>
    </section>
  );
}

export function SoundButton() {
  return (
    <Button icon={Volume2} onPress={chime}>
      {t("Allow sound")}
    </Button>
  );
}
