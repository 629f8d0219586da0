import { Route, Siren, TriangleAlert } from "lucide-preact";
import { t } from "../i18n";
import { CategoryLabel } from "../ui/Category";
import { Empty } from "../ui/Notice";
import { duration, now } from "../ui/time";
import type { Desk } from "./desk";
import { CallSign, type Choosing, Opener, Passengers } from "./parts";
import { byId, isImminent, type Mission, queueOf, underWayOf } from "./planning";
import { bedsText } from "./words";

export function UnderWay(props: Choosing) {
  const missions = underWayOf(props.desk.fleet.missions);
  if (missions.length === 0) {
    return (
      <div class="card">
        <Empty icon={Route}>
          <p>{t("No vehicle is on the road for this incident.")}</p>
        </Empty>
      </div>
    );
  }
  return (
    <div class="table-frame">
      <table class="missions" aria-label={t("On the road")}>
        <thead>
          <tr>
            <th>{t("Vehicle")}</th>
            <th>{t("Victims")}</th>
            <th>{t("Destination")}</th>
            <th colSpan={2}>{t("Time left")}</th>
          </tr>
        </thead>
        <tbody>
          {missions.map((mission) => (
            <Row key={mission.id} {...props} mission={mission} />
          ))}
        </tbody>
      </table>
    </div>
  );
}

function Row({ mission, ...choosing }: Choosing & { mission: Mission }) {
  const { desk } = choosing;
  const vehicle = byId(desk.fleet.vehicles, mission.vehicle_id);
  const driver = vehicle?.call_sign ?? mission.agency;
  if (!driver) return null;
  return (
    <tr class="choosable" data-imminent={isImminent(mission)}>
      <td>
        {vehicle ? <CallSign {...choosing} vehicle={vehicle} /> : <Agency mission={mission} />}
      </td>
      <td>
        <Passengers scene={desk.scene} tags={mission.victims} />
      </td>
      <td>
        <Destination desk={desk} mission={mission} />
      </td>
      <td>
        <TimeLeft mission={mission} />
      </td>
      <td>
        <Opener
          desk={desk}
          errand={{ is: "row", id: mission.id }}
          label={t("Mission of {vehicle}", { vehicle: driver })}
        />
      </td>
    </tr>
  );
}

function Agency({ mission }: { mission: Mission }) {
  return (
    <div class="lines">
      <strong class="agency">{mission.agency}</strong>
      {mission.state === "queued" ? (
        <span class="flag">{t("Asked, no answer yet")}</span>
      ) : (
        <span class="small muted">{t("Another agency, not tracked")}</span>
      )}
    </div>
  );
}

function Destination({ desk: { fleet }, mission }: { desk: Desk; mission: Mission }) {
  const hospital = byId(fleet.hospitals, mission.hospital_id)?.name;
  const stranded = byId(fleet.vehicles, mission.relieving_id)?.call_sign;
  const origin = byId(fleet.hospitals, mission.from_hospital_id)?.name;
  const pickup = stranded
    ? t("To {vehicle}, to take over", { vehicle: stranded })
    : origin
      ? t("Transfer from {hospital}", { hospital: origin })
      : t("To the scene");
  return (
    <div class="lines">
      {mission.state === "to_hospital" ? (
        <strong>{hospital ?? t("No hospital yet")}</strong>
      ) : (
        <>
          <span>{pickup}</span>
          {hospital && <span class="muted small">{t("Then {hospital}", { hospital })}</span>}
        </>
      )}
      {mission.overload.length > 0 && (
        <span class="flag">
          <TriangleAlert size={16} />
          {t("Overloaded: {categories}", { categories: bedsText(mission.overload) })}
        </span>
      )}
    </div>
  );
}

function TimeLeft({ mission }: { mission: Mission }) {
  const { arrived, eta_s, eta_source, blocked } = mission;
  if (arrived) return <strong class="time-left">{t("Arrived")}</strong>;
  if (eta_s === null) return <span class="muted">{t("Unknown")}</span>;
  return (
    <div class="lines">
      <strong class="time-left">{duration(eta_s * 1000)}</strong>
      {isImminent(mission) && (
        <span class="flag">
          <Siren size={16} />
          {t("Arriving")}
        </span>
      )}
      {blocked ? (
        <span class="flag">{t("No open road: a guess")}</span>
      ) : (
        eta_source === "straight_line" && <span class="muted small">{t("Straight line")}</span>
      )}
    </div>
  );
}

export function Queue({ desk }: { desk: Desk }) {
  const queue = queueOf(desk.fleet.missions);
  if (queue.length === 0) return null;
  return (
    <section class="card urgent listed" aria-label={t("Queue")}>
      <h2>{t("Waiting for a vehicle: {count}", { count: queue.length })}</h2>
      <ol class="divided">
        {queue.map((mission, index) => (
          <li key={mission.id}>
            <strong class="time-left">{index + 1}</strong>
            <div class="row grow">
              <div class="lines grow">
                <Passengers scene={desk.scene} tags={mission.victims} />
                {mission.victims.length === 0 && mission.urgency !== "white" && (
                  <CategoryLabel of={mission.urgency} />
                )}
                <span class="muted small">
                  {t("Asked for {duration} ago", {
                    duration: duration(now() - Date.parse(mission.created_at)),
                  })}
                </span>
              </div>
              <div class="grow">
                <Destination desk={desk} mission={mission} />
              </div>
            </div>
            <Opener
              desk={desk}
              errand={{ is: "row", id: mission.id }}
              label={t("Mission {number} in the queue", { number: index + 1 })}
            />
          </li>
        ))}
      </ol>
    </section>
  );
}
