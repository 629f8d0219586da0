import "./wearable.css";
import {
  Bluetooth,
  ChevronRight,
  CircleCheck,
  Hourglass,
  type LucideIcon,
  TriangleAlert,
  WifiOff,
} from "lucide-preact";
import { t } from "../i18n";
import { Button } from "../ui/Button";
import { mayRecord, type Subject } from "../victim/subject";
import { hasBluetooth } from "./bluetooth";
import { Errands } from "./Errands";
import { Battery, Facts, LastHeard } from "./Facts";
import { updateNow } from "./relay";
import { SensorVitals } from "./SensorVitals";
import type { Led } from "./state";
import { UndoPairing } from "./UndoPairing";
import { useWorn, type Worn } from "./useWorn";
import { ledAdvice, ledWords } from "./words";

const ICONS: Record<Led, LucideIcon> = {
  taken: TriangleAlert,
  unsent: Hourglass,
  offline: WifiOff,
  asking: Hourglass,
  unpaired: Hourglass,
  unheard: Hourglass,
  silent: TriangleAlert,
  waiting: Hourglass,
  shown: CircleCheck,
};

const isCalm = (led: Led) => led === "shown" || led === "asking";

/** One line of a fixed height, so that no news of the tag moves the triage buttons. */
export function WornStrip({ href, ...subject }: Subject & { href: string }) {
  const [worn] = useWorn(subject);
  if (!worn) return null;
  const { led, wearable } = worn;
  const Icon = wearable?.removed ? TriangleAlert : ICONS[led];
  return (
    <section class="worn-strip" aria-label={t("Wearable tag")}>
      <a href={href} data-calm={isCalm(led) && !wearable?.removed}>
        <Icon />
        <span>
          <strong>{ledWords()[led]}</strong>
          <small>
            {wearable?.removed && <span class="attention">{t("Strap opened")}</span>}
            {wearable?.heard_at ? (
              <>
                <Battery of={wearable} />
                <LastHeard at={wearable.heard_at} />
              </>
            ) : (
              t("Wearable tag")
            )}
          </small>
        </span>
        <ChevronRight />
      </a>
      <UndoPairing {...subject} home={`/respond/${subject.scene.id}`} />
    </section>
  );
}

export function WornCards({ home, ...subject }: Subject & { home: string }) {
  return useWorn(subject).map((worn) => <Card key={worn.id} {...{ subject, worn, home }} />);
}

function Card({ subject, worn, home }: { subject: Subject; worn: Worn; home: string }) {
  const { id, led, wearable, isLive, hasGateway } = worn;
  const [Icon, advice] = [ICONS[led], ledAdvice()[led]];
  const mayAct = mayRecord(subject.scene) && !subject.scene.info.value?.closed_at;
  return (
    <section class="card stack worn" aria-label={t("Wearable tag")}>
      <div class="row">
        <h3 class="grow">{t("Wearable tag {tag}", { tag: id })}</h3>
        <UndoPairing {...subject} home={home} />
      </div>
      <p role="status" class={isCalm(led) ? "led" : "led attention"}>
        <Icon />
        {ledWords()[led]}
      </p>
      {advice && <p class="muted">{advice}</p>}
      {wearable && isLive && !hasGateway && <p class="muted">{t("No gateway is listening.")}</p>}
      {wearable && <Facts wearable={wearable} isLive={isLive} />}
      <SensorVitals {...worn} />
      {wearable && mayAct && (
        <>
          <Errands wearable={wearable} isLive={isLive} incident={subject.scene.id} />
          {hasBluetooth() && (
            <Button icon={Bluetooth} disabled={!isLive} onPress={() => updateNow(wearable)}>
              {t("Update this tag now")}
            </Button>
          )}
        </>
      )}
    </section>
  );
}
