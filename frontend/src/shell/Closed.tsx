import { Archive, LayoutDashboard, QrCode, Siren } from "lucide-preact";
import { t } from "../i18n";
import { rejected, waiting } from "../sync/outbox";
import type { Scene } from "../sync/scene";
import { isAmong, session } from "../sync/session";
import { LinkButton } from "../ui/Button";
import { Empty } from "../ui/Notice";
import { Frame } from "./Frame";

/** In place of a responder's screens, and of a dashboard that has no server to read from. */
export function Closed({ scene, atWork }: { scene: Scene; atWork?: boolean }) {
  const info = scene.info.value;
  const unsent = [...waiting.value, ...rejected.value].some((item) => item.incident === scene.id);
  return (
    <Frame title={info?.name ?? ""}>
      <Empty icon={Archive}>
        <h2>{t("This incident is closed")}</h2>
        <p>
          {unsent
            ? t("Some entries have not reached the server. This device is cleared once they have.")
            : atWork
              ? t("Everything is sent, and this device no longer keeps its victims.")
              : t("It is no longer kept on this device. It opens once the server can be reached.")}
        </p>
        {session.value?.is_guest ? (
          <LinkButton look="primary" icon={QrCode} href="/join">
            {t("Join another incident")}
          </LinkButton>
        ) : (
          <LinkButton look="primary" icon={Siren} href="/">
            {t("Choose another incident")}
          </LinkButton>
        )}
        {atWork && isAmong("OFFICERS") && (
          <LinkButton icon={LayoutDashboard} href={`/command/${scene.id}`}>
            {t("Dashboard")}
          </LinkButton>
        )}
        <LinkButton look="quiet" href="/device">
          {t("This device")}
        </LinkButton>
      </Empty>
    </Frame>
  );
}
