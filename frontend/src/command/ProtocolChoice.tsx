import { ListChecks } from "lucide-preact";
import { protocolTitles } from "../guided/library";
import { t } from "../i18n";
import { recordForScene } from "../sync/record";
import type { Scene } from "../sync/scene";
import { isAmong } from "../sync/session";
import { LinkButton } from "../ui/Button";
import { Choice } from "../ui/Form";

export function ProtocolChoice({ scene }: { scene: Scene }) {
  const chosen = scene.logbook.settings.value.protocol;
  const titles = protocolTitles();
  return (
    <section class="card stack">
      <h2>{t("Triage protocol")}</h2>
      <Choice
        label={t("Responders are guided by")}
        options={Object.hasOwn(titles, chosen) ? titles : { ...titles, [chosen]: chosen }}
        value={chosen}
        onValue={(protocol) => recordForScene(scene, { kind: "configured", data: { protocol } })}
      />
      <p class="muted">{t("A tablet that is offline follows once it is back in reach.")}</p>
      {isAmong("COMMANDERS") && (
        <LinkButton href="/protocols" icon={ListChecks}>
          {t("Add or download protocols")}
        </LinkButton>
      )}
    </section>
  );
}
