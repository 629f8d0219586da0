import { useSignal } from "@preact/signals";
import { Split, Wrench } from "lucide-preact";
import { useLocation } from "preact-iso";
import { api, call } from "../api/client";
import type { Api } from "../api/types";
import { t } from "../i18n";
import { Button } from "../ui/Button";
import { StationEntries } from "./StationEntries";

export function Ambulances({ dashboard }: { dashboard: string | null }) {
  const { route } = useLocation();
  const started = useSignal(false);
  async function play(play: Api["DemoScenario"]["play"]): Promise<void> {
    await call(api.POST("/api/v1/demo/scenarios", { body: { play } }));
    started.value = true;
    if (dashboard) route(`${dashboard}/transport`);
  }
  return (
    <section class="card stack" aria-label={t("Ambulances")}>
      <h2>{t("Ambulances")}</h2>
      <p>
        {t(
          "They drive three times faster than life, and carry out the commander's orders. While you have a crew's page open, loading and handing over are left to you.",
        )}
      </p>
      <div class="demo-errands">
        <Button icon={Split} onPress={() => play("three_vehicles")}>
          {t("Send three vehicles to three hospitals")}
        </Button>
        <Button icon={Wrench} onPress={() => play("breakdown")}>
          {t("Play a breakdown before and after loading")}
        </Button>
        <StationEntries />
      </div>
      {started.value && <p role="status">{t("Under way. Enter as commander to watch it.")}</p>}
    </section>
  );
}
