import { useLocation } from "preact-iso";
import type { Session } from "../api/types";
import { t } from "../i18n";
import { waitingDeeds } from "../sync/deeds";
import { installation, upgrade } from "../sync/installation";
import { missing } from "../sync/journal";
import { rejected, waiting } from "../sync/outbox";
import { serverIsFull } from "../sync/room";
import { scene } from "../sync/scene";
import { turnedAway } from "../sync/sender";
import { reading } from "../sync/serverClock";
import { expired, isAmong, session } from "../sync/session";
import { Button, LinkButton } from "../ui/Button";
import { Notice } from "../ui/Notice";
import { duration } from "../ui/time";
import { Restored } from "./Restored";

const WRONG_CLOCK_MS = 60_000;

function entranceOf({ is_guest, role }: Session): string {
  if (!is_guest) return "/";
  return role === "mer" ? "/join" : "/station";
}

/** What is wrong with this device, each with the way to mend it. None of them blocks triage. */
export function Notices() {
  const { path } = useLocation();
  const atEntrance = ["/", "/join", "/setup", "/station"].includes(path);
  const offsetMs = reading.value?.offsetMs ?? 0;
  const stranded = waiting.value.some((item) => turnedAway.value.has(item.incident));
  const link = scene.value?.link.value;
  const details = path !== "/device" && <LinkButton href="/device">{t("Show")}</LinkButton>;
  const rejoining = session.value?.is_guest && link === "forbidden" && (
    <LinkButton href="/join">{t("Join")}</LinkButton>
  );
  const isReopenable = isAmong("COMMANDERS") && missing.value.length > 0;
  return (
    <>
      <Restored />
      {session.value && expired.value && !atEntrance && (
        <Notice action={<LinkButton href={entranceOf(session.value)}>{t("Sign in")}</LinkButton>}>
          {t("Your sign-in has ended. Carry on: what you record is kept here until you sign in.")}
        </Notice>
      )}
      {!expired.value &&
        !isReopenable &&
        (stranded || link === "unknown" || link === "forbidden") && (
          <Notice action={(!atEntrance && rejoining) || details}>
            {t(
              "This server does not know the incident, or this device has not joined it. Join again, or save a file for the commander.",
            )}
          </Notice>
        )}
      {serverIsFull.value && waiting.value.length + waitingDeeds.value.length > 0 && (
        <Notice>
          {t(
            "The server's disk is full. Carry on: your entries are kept here, and go out by themselves when there is room.",
          )}
        </Notice>
      )}
      {rejected.value.length > 0 && (
        <Notice action={details}>
          {t("Entries that the server refused: {count}. They are kept on this device.", {
            count: rejected.value.length,
          })}
        </Notice>
      )}
      {Math.abs(offsetMs) > WRONG_CLOCK_MS && (
        <Notice>
          {t("This device's clock is wrong by {duration}. Your entries get the server's time.", {
            duration: duration(Math.abs(offsetMs) + 30_000),
          })}
        </Notice>
      )}
      {installation.value === "failed" && (
        <Notice action={<LinkButton href="/trust?steps">{t("Set up")}</LinkButton>}>
          {t("The app cannot start offline on this device until it trusts the server.")}
        </Notice>
      )}
      {upgrade.value && (
        <Notice action={<Button onPress={upgrade.value}>{t("Update")}</Button>}>
          {t("A new version is ready. Waiting entries are kept.")}
        </Notice>
      )}
    </>
  );
}
