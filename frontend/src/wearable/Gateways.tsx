import type { Api } from "../api/types";
import { t } from "../i18n";
import { Ago } from "../ui/time";
import { gatewayWords } from "./words";

export function Gateways({ gateways }: { gateways: Api["GatewayInfo"][] }) {
  const isDeaf = gateways.every(({ state }) => state !== "listening");
  return (
    <section class={isDeaf ? "card urgent stack" : "card stack"} aria-label={t("Gateways")}>
      <h2>{t("Gateways")}</h2>
      {isDeaf && (
        <p>
          <strong>{t("No gateway is listening.")}</strong>{" "}
          {t("Run this on a computer with Bluetooth, near the tags:")} <code>larrey gateway</code>
        </p>
      )}
      {gateways.length > 0 && (
        <ul class="divided">
          {gateways.map(({ id, name, state, heard_at }) => (
            <li key={id} class="row">
              <div class="grow">
                <h3>{name}</h3>
                <p class="muted small">
                  <Ago at={heard_at} />
                </p>
              </div>
              <span class={state === "listening" ? "badge" : "badge attention"}>
                {gatewayWords()[state]}
              </span>
            </li>
          ))}
        </ul>
      )}
    </section>
  );
}
