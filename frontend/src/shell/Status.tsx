import { CloudCheck, CloudOff, CloudUpload } from "lucide-preact";
import { t } from "../i18n";
import { held, rejectedDeeds, waitingDeeds } from "../sync/deeds";
import { outboxIsRead, rejected, waiting } from "../sync/outbox";
import { scene } from "../sync/scene";
import { stationLink } from "../sync/station";
import { duration, now } from "../ui/time";

/** Never a false tick: "all sent" needs an empty outbox, and "live" a server that speaks. */
export function Status() {
  const { link, heardAt } = stationLink.value ?? {
    link: scene.value?.link.value,
    heardAt: scene.value?.heardAt.value,
  };
  const count = waiting.value.length + waitingDeeds.value.length;
  const refused = rejected.value.length + rejectedDeeds.value.length;
  if (!link && count === 0) return null;
  const live = link === "live";
  const settled = live && isRead() && count === 0 && refused === 0;
  const Icon = settled ? CloudCheck : live || !link ? CloudUpload : CloudOff;
  return (
    <a href="/device" class="status" data-settled={settled}>
      <Icon />
      <span role="status">
        <strong>{outboxText(count, refused)}</strong>
        {link && <small>{linkText(live, link === "connecting", heardAt)}</small>}
      </span>
    </a>
  );
}

const isRead = () => outboxIsRead.value && held.value !== null;

function outboxText(unsent: number, refused: number): string {
  if (unsent > 0) return t("{count} waiting", { count: unsent });
  if (refused > 0) return t("{count} refused", { count: refused });
  return isRead() ? t("All sent") : t("Storage unread");
}

function linkText(live: boolean, connecting: boolean, heardAt?: number | null): string {
  if (live) return t("Live");
  if (connecting) return t("Connecting…");
  return heardAt ? t("Offline {duration}", { duration: duration(now() - heardAt) }) : t("Offline");
}
