import { useSignal } from "@preact/signals";
import { BellOff, HardDrive } from "lucide-preact";
import { useLocation } from "preact-iso";
import { HANDS_ON } from "../alerts/AlertBanner";
import { t } from "../i18n";
import { useBoard } from "../sync/board";
import { isAmong } from "../sync/session";
import { Button, LinkButton } from "../ui/Button";
import { useChime } from "../ui/chime";

const RING_EVERY_MS = 30_000;

/** `StorageAlarms` in health/shapes.py. */
type Rows = { alarms: { id: "low" | "full" | "failing"; free_mb: number | null }[] };

/** It comes by a board, since a server that cannot write can raise no event. */
export function StorageBanner() {
  const { path } = useLocation();
  const { link, rows } = useBoard<Rows>(
    isAmong("OFFICERS") && !HANDS_ON.test(path) ? "/ws/v1/storage" : null,
  );
  const alarm = link === "live" ? rows?.alarms[0] : undefined;
  if (!alarm) return null;
  if (alarm.id !== "low")
    return <Alarm isFull={alarm.id === "full"} atDoctor={path === "/doctor"} />;
  return (
    <p class="alert-caveat" role="status">
      {t("The server's disk is nearly full: {mb} MB left. Make room on it.", {
        mb: alarm.free_mb ?? 0,
      })}
    </p>
  );
}

function Alarm({ isFull, atDoctor }: { isFull: boolean; atDoctor: boolean }) {
  const silenced = useSignal(atDoctor);
  useChime(silenced.value ? [] : ["storage"], RING_EVERY_MS);
  return (
    <section class="alert-banner" aria-label={t("Server alarm")}>
      <HardDrive />
      <p role="alert">
        <strong>
          {isFull ? t("The server's disk is full") : t("The server cannot store anything")}
        </strong>{" "}
        <span>{t("New entries wait on the tablets and do not show here. Use the radio.")}</span>
      </p>
      {!silenced.value && (
        <Button icon={BellOff} onPress={() => (silenced.value = true)}>
          {t("Silence")}
        </Button>
      )}
      {isAmong("COMMANDERS") && !atDoctor && (
        <LinkButton href="/doctor">{t("Server check")}</LinkButton>
      )}
    </section>
  );
}
