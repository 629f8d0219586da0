import { useState } from "preact/hooks";
import { api, call } from "../api/client";
import { t } from "../i18n";
import { Dialog } from "../ui/Dialog";
import { asOptions, Form, Select } from "../ui/Form";
import type { Desk } from "./desk";
import { usePlan } from "./plan";
import { isPlaced, pickupOf } from "./planning";

export function RequestDialog({ desk, victims }: { desk: Desk; victims: string[] }) {
  const { scene } = desk;
  const { plan, overloads, fields } = usePlan(desk, victims);
  // If an answer is lost, sending again must not call a second vehicle.
  const [id] = useState(() => crypto.randomUUID());
  const [zone, setZone] = useState("");
  const zones = scene.logbook.zones.value.filter(isPlaced);
  const close = () => desk.open(null);

  async function send(): Promise<void> {
    const incident = scene.info.value;
    if (!incident) return;
    const fetched = plan.victims.flatMap((tag) => scene.replica.victim(tag) ?? []);
    const { lat, lon } =
      zones.find(({ name }) => name === zone) ?? pickupOf(fetched, zones, incident);
    const body = { ...plan, id, incident_id: scene.id, lat, lon };
    await call(api.POST("/api/v1/missions", { body }));
    close();
  }
  return (
    <Dialog title={t("Send for a vehicle")} onClose={close}>
      <Form submit={overloads ? t("Send all the same") : t("Send")} onSubmit={send}>
        {fields}
        {zones.length > 0 && (
          <Select
            label={t("Fetch from")}
            options={{
              "": t("Where the victims are"),
              ...asOptions(zones.map(({ name }) => name)),
            }}
            value={zone}
            onValue={setZone}
          />
        )}
        {!desk.fleet.vehicles.some(({ status }) => status === "available") && (
          <p class="muted">
            {t("No vehicle is free. The mission will wait, and start by itself.")}
          </p>
        )}
      </Form>
    </Dialog>
  );
}
