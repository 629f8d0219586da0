import { AlarmLimits } from "../alarms/AlarmLimits";
import { api, call, inIncident } from "../api/client";
import type { Api, Incident } from "../api/types";
import { isAtScene } from "../domain/listing";
import { IncidentForm } from "../home/IncidentForm";
import { t } from "../i18n";
import type { Scene } from "../sync/scene";
import { isAmong } from "../sync/session";
import { Button } from "../ui/Button";
import { Confirm } from "../ui/Confirm";
import { Form, TextField } from "../ui/Form";
import { useFields } from "../ui/fields";
import { dateAndTime } from "../ui/time";
import { Anonymising } from "./Anonymising";
import { ReportCard } from "./Printouts";
import { ProtocolChoice } from "./ProtocolChoice";

type Change = (body: Api["IncidentChange"]) => Promise<void>;

/** First what is set as an incident begins, then what ends it. A partner only reads. */
export function IncidentScreen({ scene }: { scene: Scene }) {
  const info = scene.info.value;
  if (!info) return null;
  const isOfficer = isAmong("OFFICERS");
  const directs = isOfficer && !info.closed_at;
  const change: Change = async (body) => {
    await call(api.PATCH("/api/v1/incidents/{incident_id}", { ...inIncident(scene.id), body }));
    await scene.refreshInfo();
  };
  return (
    <div class="columns">
      <div class="stack">
        {directs && <ProtocolChoice scene={scene} />}
        {isOfficer && (
          <section class="card stack">
            <h2>{t("Name and place")}</h2>
            <IncidentForm present={info} submit={t("Save")} onSubmit={change} />
          </section>
        )}
        <Isans scene={scene} info={info} />
      </div>
      {directs && <AlarmLimits scene={scene} />}
      <div class="stack">
        <Closing scene={scene} info={info} change={change} />
        <ReportCard scene={scene} />
        {isAmong("COMMANDERS") && info.closed_at && <Anonymising incident={info} />}
      </div>
    </div>
  );
}

function Isans({ scene, info }: { scene: Scene; info: Incident }) {
  const { values, bind, clear } = useFields({ isan: "" });
  async function add(): Promise<void> {
    const request = { ...inIncident(scene.id), body: values };
    await call(api.POST("/api/v1/incidents/{incident_id}/isans", request));
    clear();
    await scene.refreshInfo();
  }
  return (
    <section class="card stack">
      <h2>{t("Accident numbers (ISAN)")}</h2>
      {info.isans.map((isan) => (
        <code key={isan} class="secret">
          {isan}
        </code>
      ))}
      {isAmong("OFFICERS") && (
        <Form submit={t("Add")} onSubmit={add}>
          <TextField label={t("Another ISAN")} maxLength={1000} required {...bind("isan")} />
        </Form>
      )}
    </section>
  );
}

function Closing({ scene, info, change }: { scene: Scene; info: Incident; change: Change }) {
  return (
    <section class="card stack">
      <h2>
        {info.closed_at
          ? t("Closed {time}", { time: dateAndTime(info.closed_at) })
          : t("Open since {time}", { time: dateAndTime(info.opened_at) })}
      </h2>
      <p class="muted">{t("A closed incident still takes late entries, and marks them.")}</p>
      {isAmong("COMMANDERS") && !info.closed_at && (
        <Confirm
          text={t("Close the incident")}
          question={t("End triage on every tablet?")}
          consequence={<Unfinished scene={scene} />}
          onConfirm={() => change({ closed: true })}
        />
      )}
      {isAmong("COMMANDERS") && info.closed_at && !info.anonymised_at && (
        <Button onPress={() => change({ closed: false })}>{t("Reopen the incident")}</Button>
      )}
    </section>
  );
}

function Unfinished({ scene }: { scene: Scene }) {
  const count = scene.replica.victims.value.filter(isAtScene).length;
  return (
    <>
      <strong>{t("Victims still at the scene: {count}.", { count })}</strong>{" "}
      {t("Closing clears the tablets, once they have sent everything.")}
    </>
  );
}
