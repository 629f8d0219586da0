import { t } from "../i18n";
import { Select } from "../ui/Form";
import { useFields } from "../ui/fields";
import { Notice } from "../ui/Notice";
import { categoryWords } from "../ui/words";
import type { Desk } from "./desk";
import { type Bed, byId, lacking, type Mission, type Vehicle } from "./planning";
import { VictimChoice } from "./VictimChoice";
import { bedsText, freeText, roomText } from "./words";

/** The fields that a new mission and a changed one share. An empty choice is left to Larrey. */
export function usePlan(desk: Desk, victims: string[], mission?: Mission) {
  const { values, edits, bind } = useFields({
    victims,
    vehicle_id: mission?.vehicle_id ?? "",
    hospital_id: mission?.hospital_id ?? "",
    urgency: "" as Bed | "",
  });
  const { vehicles } = desk.fleet;
  const hospitals = desk.fleet.hospitals.filter(({ id }) => id !== mission?.from_hospital_id);
  // The server would refuse them.
  const takesMore =
    !mission ||
    !(mission.from_hospital_id || mission.relieving_id || mission.state === "to_hospital");
  // The crew may load someone while the form is open.
  const tags = [...new Set([...values.victims, ...(mission?.aboard ?? [])])];
  const known = (some: string[]) => some.flatMap((tag) => desk.scene.replica.victim(tag) ?? []);
  const [hospital, vehicle] = [
    byId(hospitals, values.hospital_id),
    byId(vehicles, values.vehicle_id),
  ];

  // A transfer's patient has a place at its end, though their record names its start.
  const held = known(mission?.victims ?? []).map((victim) =>
    mission?.from_hospital_id ? { ...victim, hospital_id: mission.hospital_id } : victim,
  );
  const sent = known(tags).map((victim) => byId(held, victim.id) ?? victim);
  const shortages = (hospital ? [hospital] : hospitals).map((one) => lacking(one, sent, held));
  const overloads = shortages.length > 0 && shortages.every((beds) => beds.length > 0);
  const { red, yellow, green } = categoryWords();
  const offered = vehicles.filter((one) => one === vehicle || canTake(desk, one, mission));
  const fields = (
    <>
      <VictimChoice
        scene={desk.scene}
        waiting={takesMore ? desk.waiting : []}
        aboard={mission?.aboard}
        {...bind("victims")}
        value={tags}
      />
      {!(mission && isLoaded(mission)) && (
        <Select
          label={t("Vehicle")}
          options={{
            ...(!mission?.vehicle_id && { "": mission?.agency ?? t("The quickest that is free") }),
            ...Object.fromEntries(offered.map((one) => [one.id, vehicleText(one, mission)])),
          }}
          hint={vehicle && roomText(vehicle)}
          {...bind("vehicle_id")}
        />
      )}
      {vehicle && tags.length > vehicle.stretchers + vehicle.seats && (
        <Notice>{t("{vehicle} cannot take so many.", { vehicle: vehicle.call_sign })}</Notice>
      )}
      <Select
        label={t("Hospital")}
        options={{
          ...(!mission?.hospital_id && { "": t("The nearest with room") }),
          ...Object.fromEntries(hospitals.map(({ id, name }) => [id, name])),
        }}
        hint={hospital && freeText(hospital)}
        {...bind("hospital_id")}
      />
      {overloads && (
        <Notice>
          {hospital
            ? t("{hospital} has no room for: {categories}", {
                hospital: hospital.name,
                categories: bedsText(shortages.flat()),
              })
            : t("No hospital has room for all of them.")}
        </Notice>
      )}
      {(mission ? mission.state === "queued" : tags.length === 0) && (
        <Select
          label={t("Urgency in the queue")}
          options={{ "": mission ? t("As it is") : t("Unknown"), red, yellow, green }}
          {...bind("urgency")}
        />
      )}
    </>
  );
  const plan = {
    victims: tags,
    vehicle_id: values.vehicle_id || null,
    hospital_id: values.hospital_id || null,
    // Its field is gone once a new mission has victims, whose categories then count.
    urgency: mission || tags.length === 0 ? values.urgency || null : null,
  };
  return { plan, edited: Object.keys(edits) as (keyof typeof plan)[], overloads, fields };
}

const isLoaded = ({ state, aboard }: Mission) => state === "to_hospital" || aboard.length > 0;

/** A mission that exists may take a vehicle off another, as long as nobody is aboard. */
function canTake(desk: Desk, vehicle: Vehicle, mission?: Mission): boolean {
  const other = byId(desk.fleet.missions, vehicle.mission_id);
  return vehicle.status === "available" || Boolean(mission && other && !isLoaded(other));
}

function vehicleText({ call_sign, mission_id }: Vehicle, mission?: Mission): string {
  return mission_id && mission_id !== mission?.id
    ? t("{vehicle} (taken off its mission)", { vehicle: call_sign })
    : call_sign;
}
