/** Telling what command has changed from what the crew did itself. */

import { type CrewBoard, missionOf, reliefsOf } from "../domain/steps";

export interface Orders {
  mission: string | null;
  hospital: string | null;
  /** The planned victims, until the vehicle leaves with them. */
  toFetch: string;
  isLoaded: boolean;
  /** The vehicles that are coming to this one. */
  reliefs: string;
}

export type Change = "new" | "ended" | "redirected" | "victims" | "relief";

export const NO_ORDERS: Orders = {
  mission: null,
  hospital: null,
  toFetch: "",
  isLoaded: false,
  reliefs: "",
};

export function ordersOn(board: CrewBoard, vehicle: string): Orders {
  const mission = missionOf(board, vehicle);
  if (!mission) {
    const reliefs = reliefsOf(board, vehicle).flatMap(({ vehicle_id }) => vehicle_id ?? []);
    return { ...NO_ORDERS, reliefs: reliefs.join() };
  }
  const planned = mission.victims.filter((tag) => !mission.unplanned.includes(tag));
  return {
    mission: mission.id,
    hospital: mission.hospital_id,
    toFetch: mission.state === "to_scene" ? planned.sort().join() : "",
    isLoaded: mission.aboard.length > 0,
    reliefs: "",
  };
}

export function changeBetween(seen: Orders, now: Orders): Change | null {
  if (now.reliefs && now.reliefs !== seen.reliefs) return "relief";
  if (!now.mission) return seen.mission ? "ended" : null;
  // A crew that carried on with a mission which it had lost is given the same under a new id.
  if (now.mission !== seen.mission && !(seen.isLoaded && now.isLoaded)) return "new";
  if (now.hospital && now.hospital !== seen.hospital) return "redirected";
  return now.toFetch && now.toFetch !== seen.toFetch ? "victims" : null;
}
