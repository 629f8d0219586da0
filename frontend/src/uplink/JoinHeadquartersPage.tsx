import "./uplink.css";
import { useSignal } from "@preact/signals";
import { SatelliteDish } from "lucide-preact";
import { useLocation } from "preact-iso";
import { call, slowApi } from "../api/client";
import type { Api } from "../api/types";
import { t } from "../i18n";
import { Frame } from "../shell/Frame";
import { Gate } from "../shell/Gate";
import { Button } from "../ui/Button";
import { Empty } from "../ui/Notice";
import { dateAndTime } from "../ui/time";
import { AddressForm } from "./AddressForm";

export function JoinHeadquartersPage() {
  return (
    <Gate to="COMMANDERS">
      <Frame title={t("Join headquarters")}>
        <Choosing />
      </Frame>
    </Gate>
  );
}

function Choosing() {
  const { route } = useLocation();
  const found = useSignal<(Api["SharedIncidents"] & { address: Api["Address"] }) | null>(null);
  async function ask(address: Api["Address"]): Promise<void> {
    const { incidents } = await call(slowApi.POST("/api/v1/uplinks/choices", { body: address }));
    found.value = { address, incidents };
  }
  if (!found.value) {
    return (
      <section class="card stack">
        <p>
          {t("This server takes a copy of an incident, and keeps working when the link is down.")}
        </p>
        <AddressForm submit={t("Show its incidents")} onSubmit={ask} />
      </section>
    );
  }
  const { address, incidents } = found.value;
  async function join(incident_id: string): Promise<void> {
    await call(slowApi.POST("/api/v1/uplinks", { body: { ...address, incident_id } }));
    route(`/command/${incident_id}/uplink`);
  }
  return (
    <section class="stack uplink">
      <h2>{address.url}</h2>
      {incidents.length === 0 && (
        <Empty icon={SatelliteDish}>
          <p>{t("Headquarters has no open incident. Open one here, and offer it under Uplink.")}</p>
          <Button onPress={() => ask(address)}>{t("Look again")}</Button>
        </Empty>
      )}
      {incidents.map((incident) => (
        <section key={incident.id} class="card row" aria-label={incident.name}>
          <div class="grow">
            <h3>{incident.name}</h3>
            <p class="row muted">
              {dateAndTime(incident.opened_at)}
              {incident.exercise && <span class="badge">{t("Exercise")}</span>}
            </p>
          </div>
          <Button look="primary" onPress={() => join(incident.id)}>
            {t("Join")}
          </Button>
        </section>
      ))}
    </section>
  );
}
