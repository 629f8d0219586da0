import "./wearable.css";
import { BatteryFull, BatteryLow, BatteryMedium } from "lucide-preact";
import type { ComponentChildren } from "preact";
import { t } from "../i18n";
import { CategoryLabel } from "../ui/Category";
import { Ago } from "../ui/time";
import type { Wearable } from "./state";
import { faultWords, percent, sensorWords } from "./words";

export function Battery({ of: { battery, low_battery } }: { of: Wearable }) {
  if (battery === null) return null;
  const Icon = low_battery ? BatteryLow : battery < 70 ? BatteryMedium : BatteryFull;
  return (
    <span class={low_battery ? "battery attention" : "battery"}>
      <Icon size={20} />
      {percent(battery)}
    </span>
  );
}

export function LastHeard({ at }: { at: string | null }) {
  return at ? <Ago at={at} /> : t("never");
}

/** What a tag last said of itself. Of one that was never heard, nothing is claimed. */
export function Facts({ wearable, isLive }: { wearable: Wearable; isLive: boolean }) {
  const { led, silent, heard_at, removed, sensor, faults } = wearable;
  const isCurrent = isLive && !silent;
  return (
    <dl class="tag-facts">
      <Fact name={t("Last heard")} warns={silent}>
        <LastHeard at={heard_at} />
      </Fact>
      {led && (
        <>
          <Fact name={isCurrent ? t("The LED shows") : t("The LED showed")}>
            <CategoryLabel of={led} />
          </Fact>
          <Fact name={t("Battery")}>
            <Battery of={wearable} />
          </Fact>
          <Fact name={t("Strap")} warns={removed}>
            {removed ? t("Was opened") : isCurrent ? t("No alarm") : t("Unknown")}
          </Fact>
          <Fact name={t("Sensor")} warns={sensor === "lost" || sensor === "taken"}>
            {sensor === "connected" && !isCurrent ? t("Unknown") : sensorWords()[sensor]}
          </Fact>
        </>
      )}
      {faults.length > 0 && (
        <Fact name={t("Failed its self-test")} warns>
          {faults.map((fault) => faultWords()[fault]).join(", ")}
        </Fact>
      )}
    </dl>
  );
}

function Fact(props: { name: string; warns?: boolean; children: ComponentChildren }) {
  return (
    <div>
      <dt class="muted small">{props.name}</dt>
      <dd class={props.warns ? "attention" : undefined}>{props.children}</dd>
    </div>
  );
}
