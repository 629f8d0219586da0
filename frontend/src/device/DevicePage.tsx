import { ArrowLeft } from "lucide-preact";
import { t } from "../i18n";
import { Frame } from "../shell/Frame";
import { UnsentDeeds } from "../station/UnsentDeeds";
import { rejectedDeeds, waitingDeeds } from "../sync/deeds";
import { installation, mayBeEvicted } from "../sync/installation";
import { keptIncidents } from "../sync/journal";
import { waiting } from "../sync/outbox";
import { scene } from "../sync/scene";
import { session } from "../sync/session";
import { ownPage } from "../sync/station";
import { LinkButton } from "../ui/Button";
import { useLoaded } from "../ui/useLoaded";
import { Account } from "./Account";
import { Appearance } from "./Appearance";
import { Holdings } from "./Holdings";
import { Losses } from "./Losses";

/** Open to a revoked or signed-out device too, so that what it holds can always be saved. */
export function DevicePage() {
  const incidents = useLoaded(keptIncidents).data ?? [];
  const open = scene.value;
  const station = ownPage();
  const readiness = {
    installing: t("The app is being stored for offline use…"),
    ready: t("The app is stored here, and starts with no network."),
    failed: t("The app is not stored for offline use."),
  };
  return (
    <Frame title={t("This device")}>
      {open && (
        <LinkButton
          icon={ArrowLeft}
          href={`/${session.value?.role === "mer" ? "respond" : "command"}/${open.id}`}
        >
          {t("Back to the incident")}
        </LinkButton>
      )}
      {station && (
        <LinkButton icon={ArrowLeft} href={station}>
          {t("Back")}
        </LinkButton>
      )}
      <p>{readiness[installation.value]}</p>
      {mayBeEvicted.value && waiting.value.length + waitingDeeds.value.length > 0 && (
        <p class="attention">
          {t(
            "This browser may delete waiting entries if its disk fills up or the app lies unused for days. Send them soon, or save a file.",
          )}
        </p>
      )}
      <UnsentDeeds deeds={[...rejectedDeeds.value, ...waitingDeeds.value]} />
      {open && <Losses scene={open} />}
      {incidents.map((incident) => (
        <Holdings key={incident.id} incident={incident} />
      ))}
      <Appearance />
      {session.value && <Account me={session.value} />}
    </Frame>
  );
}
