import { useMemo } from "preact/hooks";
import { api, call } from "../api/client";
import type { Api } from "../api/types";
import { t, translated } from "../i18n";
import { Confirm } from "../ui/Confirm";
import { Dialog } from "../ui/Dialog";
import { Form } from "../ui/Form";
import type { Desk } from "./desk";
import { usePlan } from "./plan";
import { byId, type Mission, type Vehicle } from "./planning";
import { CrewLink, setStatus } from "./Vehicles";

type Props = { desk: Desk; mission: Mission };

export function MissionDialog({ desk, mission }: Props) {
  const { plan, edited, overloads, fields } = usePlan(desk, mission.victims, mission);
  const vehicle = byId(desk.fleet.vehicles, mission.vehicle_id);
  const driver = vehicle?.call_sign ?? mission.agency;
  const close = () => desk.open(null);
  async function change(body: Api["MissionChange"]): Promise<void> {
    const params = { path: { mission_id: mission.id } };
    await call(api.PATCH("/api/v1/missions/{mission_id}", { params, body }));
    close();
  }
  return (
    <Dialog
      title={driver ? t("Mission of {vehicle}", { vehicle: driver }) : t("Mission in the queue")}
      onClose={close}
    >
      {vehicle && <ByRadio {...{ desk, mission, vehicle }} disabled={edited.length > 0} />}
      {mission.agency && (
        <p>
          {t("If you choose one of our vehicles, {agency} is told that it need not go.", {
            agency: mission.agency,
          })}
        </p>
      )}
      <Form
        submit={overloads && edited.length > 0 ? t("Save all the same") : t("Save")}
        disabled={edited.length === 0}
        // Only what was touched, so as not to undo what someone else has changed meanwhile.
        onSubmit={() => change(Object.fromEntries(edited.map((field) => [field, plan[field]])))}
      >
        {fields}
      </Form>
      {edited.length === 0 && (
        <>
          {mission.aboard.length === 0 && !(mission.relieving_id && mission.victims.length > 0) && (
            <Confirm
              text={t("Call off the mission")}
              question={t("Call off this mission?")}
              consequence={t("Its victims wait again, and its vehicle is free.")}
              onConfirm={() => change({ cancelled: true })}
            />
          )}
          {vehicle && <CrewLink vehicle={vehicle} />}
        </>
      )}
    </Dialog>
  );
}

/** The crew's own steps, for a crew that has no screen. They go by the mission as it is saved. */
function ByRadio({
  desk,
  mission,
  vehicle,
  disabled,
}: Props & { vehicle: Vehicle; disabled: boolean }) {
  const kind = mission.state === "to_hospital" ? "handed_over" : "departed";
  // If an answer is lost, the second try is known as the same step.
  const id = useMemo(() => crypto.randomUUID(), [kind, vehicle.id]);
  const name = { vehicle: vehicle.call_sign };
  const close = () => desk.open(null);

  async function report(): Promise<void> {
    const at = new Date().toISOString();
    const step = { id, at, kind, mission_id: mission.id, victims: mission.victims } as const;
    const { results } = await call(
      api.POST("/api/v1/vehicles/{vehicle_id}/steps", {
        params: { path: { vehicle_id: vehicle.id } },
        body: { sent_at: at, steps: [step] },
      }),
    );
    const refusal = results[0]?.error;
    if (refusal) throw new Error(translated(refusal.message));
    close();
  }
  return (
    <fieldset class="field" disabled={disabled}>
      <legend>{t("The crew says by radio")}</legend>
      <div class="pair">
        <Confirm
          key={kind}
          text={kind === "departed" ? t("Loaded and left") : t("Handed over")}
          question={
            kind === "departed"
              ? t("Has {vehicle} loaded and left?", name)
              : t("Has {vehicle} handed over?", name)
          }
          consequence={t("{label}: {value}", {
            label: t("Victims"),
            value: mission.victims.join(", ") || t("No victims named"),
          })}
          onConfirm={report}
        />
        <Confirm
          text={t("Broken down")}
          question={t("Has {vehicle} broken down?", name)}
          consequence={t("The next free vehicle takes over its mission, and whoever is aboard.")}
          onConfirm={() => setStatus(vehicle, "broken").then(close)}
        />
      </div>
    </fieldset>
  );
}
