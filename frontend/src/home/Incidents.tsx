import { useSignal } from "@preact/signals";
import {
  FileUp,
  LayoutDashboard,
  Plus,
  QrCode,
  SatelliteDish,
  ScanLine,
  Siren,
} from "lucide-preact";
import { useEffect } from "preact/hooks";
import { useLocation } from "preact-iso";
import { useAlerts } from "../alerts/useAlerts";
import { api, call } from "../api/client";
import type { Incident } from "../api/types";
import { t } from "../i18n";
import { keptIncidents } from "../sync/journal";
import { importFile } from "../sync/rescue";
import { isAmong, session } from "../sync/session";
import { Button, FileButton, LinkButton } from "../ui/Button";
import { Dialog } from "../ui/Dialog";
import { Form, TextField } from "../ui/Form";
import { Empty } from "../ui/Notice";
import { dateAndTime } from "../ui/time";
import { useLoaded } from "../ui/useLoaded";
import { FirstSteps } from "./FirstSteps";
import { IncidentForm } from "./IncidentForm";

export function Incidents() {
  const { route } = useLocation();
  const opening = useSignal(false);
  const served = useLoaded(() => call(api.GET("/api/v1/incidents")), 10_000);
  const alerted = useAlerts().alerts?.map((alert) => alert.incident_id);
  const isBehind = alerted?.some((id) => id && served.data?.incidents.every((i) => i.id !== id));
  useEffect(() => {
    if (isBehind) served.reload();
  }, [isBehind, alerted?.join()]);
  // The device's own copies show at once, and are all there is without a network.
  const kept = useLoaded(keptIncidents).data;
  const incidents = served.data?.incidents ?? kept ?? [];
  return (
    <section class="stack" aria-busy={!served.data && !served.error}>
      <div class="row">
        <h2 class="grow">{t("Incidents")}</h2>
        <div class="choices actions">
          {isAmong("OVERSEERS") && (
            <LinkButton href="/alerts" icon={Siren}>
              {t("Alert inbox")}
            </LinkButton>
          )}
          {isAmong("COMMANDERS") && (
            <Button
              look={incidents.every(({ closed_at }) => closed_at) ? "primary" : undefined}
              icon={Plus}
              onPress={() => (opening.value = true)}
            >
              {t("Open an incident")}
            </Button>
          )}
        </div>
      </div>
      {incidents.length === 0 && (served.data || served.error) && (
        <Empty icon={Siren}>
          <p>
            {served.error ??
              (isAmong("COMMANDERS")
                ? t("There is no incident yet. To try things out, open one as an exercise.")
                : t("There is no incident yet. A commander opens one."))}
          </p>
        </Empty>
      )}
      {served.data?.incidents.length === 0 && isAmong("ADMINS") && <FirstSteps />}
      {incidents.map((incident) => (
        <IncidentCard key={incident.id} incident={incident} />
      ))}
      <div class="choices">
        {session.value?.is_guest && (
          <LinkButton href="/join" icon={QrCode}>
            {t("Join an incident")}
          </LinkButton>
        )}
        {isAmong("COMMANDERS") && (
          <LinkButton href="/uplink" icon={SatelliteDish}>
            {t("Join headquarters")}
          </LinkButton>
        )}
        {isAmong("OFFICERS") && (
          <FileButton
            icon={FileUp}
            accept=".json,application/json"
            onFile={async (file) => route(`/command/${(await importFile(file)).incident}`)}
          >
            {t("Import a tablet's file")}
          </FileButton>
        )}
      </div>
      {isAmong("OFFICERS") && <FindByIsan />}
      {opening.value && (
        <Dialog title={t("Open an incident")} onClose={() => (opening.value = false)}>
          <IncidentForm
            submit={t("Open")}
            onSubmit={async (body) => {
              const { id } = await call(api.POST("/api/v1/incidents", { body }));
              await call(
                api.POST("/api/v1/incidents/{incident_id}/join-code", {
                  params: { path: { incident_id: id } },
                }),
              ).catch(() => {}); // The team's page offers to make one.
              route(`/command/${id}/team`);
            }}
          />
        </Dialog>
      )}
    </section>
  );
}

function IncidentCard({ incident }: { incident: Incident }) {
  const commands = session.value?.role !== "mer";
  return (
    <article class="card row">
      <div class="grow">
        <h3>{incident.name}</h3>
        <p class="row muted">
          {dateAndTime(incident.opened_at)}
          {incident.exercise && <span class="badge">{t("Exercise")}</span>}
          {incident.closed_at && <span class="badge">{t("Closed")}</span>}
        </p>
      </div>
      <div class="choices actions">
        {commands && (
          <LinkButton
            href={`/command/${incident.id}`}
            icon={LayoutDashboard}
            look={incident.closed_at ? undefined : "primary"}
          >
            {t("Dashboard")}
          </LinkButton>
        )}
        {isAmong("RESPONDERS") && (
          <LinkButton
            href={`/respond/${incident.id}`}
            icon={ScanLine}
            look={commands ? undefined : "primary"}
          >
            {t("Triage")}
          </LinkButton>
        )}
      </div>{" "}
    </article>
  );
}

function FindByIsan() {
  const { route } = useLocation();
  const isan = useSignal("");
  async function find(): Promise<void> {
    const params = { query: { isan: isan.value } };
    const [found] = (await call(api.GET("/api/v1/incidents", { params }))).incidents;
    if (!found) throw new Error(t("No incident has this ISAN."));
    route(`/command/${found.id}`);
  }
  return (
    <details class="card">
      <summary>{t("Find an incident by its ISAN")}</summary>
      <Form submit={t("Find")} onSubmit={find}>
        <TextField
          label="ISAN"
          maxLength={1000}
          required
          value={isan.value}
          onValue={(text) => (isan.value = text)}
        />
      </Form>
    </details>
  );
}
