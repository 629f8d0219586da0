import { useLocation } from "preact-iso";
import { t } from "../i18n";
import { missing } from "../sync/journal";
import { reopen } from "../sync/rescue";
import { scene } from "../sync/scene";
import { expired, isAmong } from "../sync/session";
import { Button, LinkButton } from "../ui/Button";
import { Notice } from "../ui/Notice";

/** What is left for command to do once the server has been restored from an older backup. */
export function Restored() {
  const { path, route } = useLocation();
  const count = scene.value?.lost.value.length ?? 0;
  const reopenable = isAmong("COMMANDERS") && !expired.value ? missing.value : [];
  return (
    <>
      {reopenable.map((incident) => (
        <Notice
          key={incident.id}
          action={
            <Button
              onPress={() => reopen(incident).then(() => route(`/command/${incident.id}/team`))}
            >
              {t("Put it back")}
            </Button>
          }
        >
          {t("This server lacks the incident {name}. This device has a copy.", {
            name: incident.name,
          })}
        </Notice>
      ))}
      {count > 0 && isAmong("OFFICERS") && path !== "/device" && (
        <Notice action={<LinkButton href="/device">{t("Show")}</LinkButton>}>
          {t("The server was restored from a backup. Entries that it still lacks: {count}", {
            count,
          })}
        </Notice>
      )}
    </>
  );
}
