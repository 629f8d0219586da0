/** What the transport screen works out from the board and the victims. */

import type { Api } from "../api/types";
import type { Victim } from "../domain/fold";
import type { Category } from "../domain/heads";
import { isAtScene } from "../domain/listing";
import type { Zone } from "../domain/logbook";
import type { Position } from "../ui/position";

export type Fleet = Api["Fleet"];
export type Mission = Api["MissionInfo"];
export type Hospital = Api["HospitalInfo"];
export type Vehicle = Api["VehicleInfo"];
export type Bed = keyof Api["Beds"];

export const BEDS: Bed[] = ["red", "yellow", "green"];

/** tests/vectors/transport.json holds this and the next equal to the server's. */
export const BED_OF: Partial<Record<Category, Bed>> = {
  red: "red",
  silver: "red",
  yellow: "yellow",
  blue: "yellow",
  white: "yellow",
  green: "green",
};

export const BY_URGENCY: Category[] = [
  "red",
  "silver",
  "white",
  "yellow",
  "blue",
  "green",
  "black",
];

export const IMMINENT_S = 180;
export const OLD_POSITION_MS = 60_000;

const rank = (category: Category) => BY_URGENCY.indexOf(category);
const byAge = (a: Mission, b: Mission) => Date.parse(a.created_at) - Date.parse(b.created_at);

/** The living who are at the scene and on no mission, the most urgent and longest there first. */
export function waitingOf(victims: readonly Victim[], missions: readonly Mission[]): Victim[] {
  const planned = new Set(missions.flatMap((mission) => mission.victims));
  return victims
    .filter((v) => isAtScene(v) && v.category !== "black" && !v.tags.some((t) => planned.has(t)))
    .sort(
      (a, b) =>
        rank(a.category) - rank(b.category) || Date.parse(a.found_at) - Date.parse(b.found_at),
    );
}

/** In the order in which they get vehicles. */
export const queueOf = (missions: readonly Mission[]): Mission[] =>
  missions
    .filter(({ state, agency }) => state === "queued" && !agency)
    .sort((a, b) => rank(a.urgency) - rank(b.urgency) || byAge(a, b));

/**
 * The loaded first, and last those that another agency is being asked to drive. Not by time left,
 * or rows would swap under a finger.
 */
export const underWayOf = (missions: readonly Mission[]): Mission[] =>
  (["to_hospital", "to_scene", "queued"] as const).flatMap((leg) =>
    missions
      .filter(({ state, agency }) => state === leg && (leg !== "queued" || agency))
      .sort(byAge),
  );

export const isImminent = ({ state, eta_s }: Mission): boolean =>
  state === "to_hospital" && eta_s !== null && eta_s < IMMINENT_S;

type Sent = Pick<Victim, "category" | "hospital_id">;

/**
 * The kinds of place that a hospital would lack, if `sent` went there and `instead` did not.
 * Whoever is bound for it already is in its count, and must not be counted twice.
 */
export function lacking(hospital: Hospital, sent: Sent[], instead: Sent[] = []): Bed[] {
  const counted = [...new Set([...sent, ...instead])].filter((v) => v.hospital_id === hospital.id);
  return BEDS.filter((bed) => {
    const among = (some: Sent[]) => some.filter((v) => BED_OF[v.category] === bed).length;
    return among(sent) > 0 && among(sent) > hospital.free[bed] + among(counted);
  });
}

export const isPlaced = <T extends Pick<Zone, "lat" | "lon">>(one: T): one is T & Position =>
  one.lat !== null && one.lon !== null;

/** A victim's own position is where they were found, so a zone that they were taken to wins. */
export function pickupOf(victims: Victim[], zones: Zone[], scene: Position): Position {
  const places = victims.flatMap((v) => [...zones.filter(({ name }) => name === v.zone), v]);
  const { lat, lon } = places.find(isPlaced) ?? scene;
  return { lat, lon };
}

export const byId = <Row extends { id: string }>(rows: readonly Row[], id: string | null) =>
  rows.find((row) => row.id === id);
