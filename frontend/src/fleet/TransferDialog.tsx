import { useState } from "preact/hooks";
import { api, call } from "../api/client";
import type { Victim } from "../domain/fold";
import { t } from "../i18n";
import { Dialog } from "../ui/Dialog";
import { Form, Select } from "../ui/Form";
import { Notice } from "../ui/Notice";
import { categoryWords } from "../ui/words";
import type { Desk } from "./desk";
import { byId, type Hospital, lacking } from "./planning";
import { bedsText, freeText } from "./words";

/** Those in a hospital whom no mission is fetching. */
export function transferable({ scene, fleet }: Desk, { id }: Hospital): Victim[] {
  const planned = new Set(fleet.missions.flatMap((mission) => mission.victims));
  return scene.replica.victims.value.filter(
    (v) =>
      v.stage === "hospital" && v.hospital_id === id && !v.tags.some((tag) => planned.has(tag)),
  );
}

const patientText = ({ id, category, name, surname }: Victim) =>
  [id, categoryWords()[category], [name, surname].join(" ").trim()].filter(Boolean).join(" · ");

export function TransferDialog({ desk, from }: { desk: Desk; from: Hospital }) {
  // If an answer is lost, sending again must not call a second vehicle.
  const [id] = useState(() => crypto.randomUUID());
  const [tag, setTag] = useState("");
  const [destination, setDestination] = useState("");
  const patients = transferable(desk, from);
  const others = desk.fleet.hospitals.filter((hospital) => hospital.id !== from.id);
  const [patient, to] = [byId(patients, tag), byId(others, destination)];
  const shortage = patient && to ? lacking(to, [patient]) : [];
  const close = () => desk.open(null);

  async function send(): Promise<void> {
    const { lat, lon } = from;
    const journey = { victims: [tag], from_hospital_id: from.id, hospital_id: destination };
    const body = { id, incident_id: desk.scene.id, lat, lon, ...journey };
    await call(api.POST("/api/v1/missions", { body }));
    close();
  }
  return (
    <Dialog title={t("Transfer from {hospital}", { hospital: from.name })} onClose={close}>
      <Form
        submit={shortage.length > 0 ? t("Send all the same") : t("Send")}
        disabled={!patient || !to}
        onSubmit={send}
      >
        <Select
          label={t("Patient")}
          options={{ "": "", ...Object.fromEntries(patients.map((v) => [v.id, patientText(v)])) }}
          value={tag}
          onValue={setTag}
        />
        <Select
          label={t("Hospital")}
          options={{ "": "", ...Object.fromEntries(others.map(({ id, name }) => [id, name])) }}
          hint={to && freeText(to)}
          value={destination}
          onValue={setDestination}
        />
        {to && shortage.length > 0 && (
          <Notice>
            {t("{hospital} has no room for: {categories}", {
              hospital: to.name,
              categories: bedsText(shortage),
            })}
          </Notice>
        )}
      </Form>
    </Dialog>
  );
}
