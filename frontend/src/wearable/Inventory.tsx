import { Hourglass, Watch, WifiOff } from "lucide-preact";
import { Refused } from "../api/client";
import { t } from "../i18n";
import { Frame } from "../shell/Frame";
import { Gate } from "../shell/Gate";
import type { Scene } from "../sync/scene";
import { Confirm } from "../ui/Confirm";
import { Empty, Notice } from "../ui/Notice";
import { Gateways } from "./Gateways";
import { Inbox } from "./Inbox";
import { Shelf } from "./Shelf";
import type { Wearable } from "./state";
import { reset, useStock, withReadiness } from "./stock";

/** Between incidents, when tags are charged and reset. */
export function InventoryPage() {
  return (
    <Gate to="OFFICERS">
      <Frame title={t("Wearable tags")} wide>
        <Inventory />
      </Frame>
    </Gate>
  );
}

export function Inventory({ scene }: { scene?: Scene }) {
  const { link, rows } = useStock();
  if (!rows) {
    return (
      <Empty icon={link === "stale" ? WifiOff : Hourglass}>
        <p>{link === "stale" ? t("The server cannot be reached.") : t("Asking for the tags…")}</p>
      </Empty>
    );
  }
  if (rows.tags.length === 0) return <NoTags />;
  const incident = scene && !scene.info.value?.closed_at ? scene.id : undefined;
  return (
    <>
      {link === "stale" && <Notice>{t("Offline. This is how the tags were last seen.")}</Notice>}
      <Inbox tags={withReadiness(rows.tags, "inbox")} incident={incident} />
      <Shelf tags={rows.tags} isLive={link === "live"}>
        <Gateways gateways={rows.gateways} />
        <Spent tags={withReadiness(rows.tags, "spent").filter((tag) => tag.resettable)} />
      </Shelf>
    </>
  );
}

function NoTags() {
  return (
    <Empty icon={Watch}>
      <h2>{t("No wearable tags yet")}</h2>
      <p>{t("They show the category on an LED, take it by a button, and pass on vitals.")}</p>
      <p>{t("To make one, plug an ESP32-C3 board into the server and run:")}</p>
      <code class="secret">larrey tags provision</code>
      <p>{t("Run this on a computer with Bluetooth, near the tags:")}</p>
      <code class="secret">larrey gateway</code>
      <p>{t("Printed tags need none of this.")}</p>
    </Empty>
  );
}

function Spent({ tags }: { tags: Wearable[] }) {
  async function resetAll(): Promise<void> {
    const refusals: string[] = [];
    for (const tag of tags) {
      await reset(tag).catch((error) => {
        if (!(error instanceof Refused)) throw error;
        refusals.push(`${tag.id}: ${error.message}`);
      });
    }
    if (refusals.length > 0) throw new Error(refusals.join(" "));
  }
  if (tags.length === 0) return null;
  return (
    <section class="card stack">
      <h2>{t("Tags to reset: {count}", { count: tags.length })}</h2>
      <p class="muted">{t("Their incident is closed, or their strap was opened.")}</p>
      <Confirm
        text={t("Reset them all")}
        question={t("Reset all these tags?")}
        consequence={t("Their LEDs turn white, also on anyone who still wears one. Records stay.")}
        onConfirm={resetAll}
      />
    </section>
  );
}
