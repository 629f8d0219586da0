/** A crew's board as it will be once the server has its steps. transport/steps.py does the same. */

import type { Api } from "../api/types";

export type CrewBoard = Api["CrewBoard"];
export type Mission = Api["MissionInfo"];
export type Step = Omit<Api["Step"], "id" | "at">;

export const missionOf = (board: CrewBoard, vehicle: string): Mission | undefined =>
  board.missions.find((mission) => mission.vehicle_id === vehicle);

/** The missions that are to fetch victims out of this vehicle. */
export const reliefsOf = (board: CrewBoard, vehicle: string): Mission[] =>
  board.missions.filter((mission) => mission.relieving_id === vehicle);

export function afterSteps(board: CrewBoard, vehicle: string, steps: readonly Step[]): CrewBoard {
  return steps.reduce((before, step) => afterStep(before, vehicle, step), board);
}

/** Only the server can route. The time of one leg must not be shown as that of the next. */
const UNROUTED = { eta_s: null, eta_source: null, blocked: false, arrived: false } as const;

function afterStep(board: CrewBoard, vehicle: string, step: Step): CrewBoard {
  const mission = missionOf(board, vehicle);
  if (step.kind === "available") return resumed(board, vehicle);
  if (step.kind === "broken" || step.kind === "off_duty") {
    const stopped = mission ? replaced(board, mission, stranded(mission, board)) : board;
    return withStatus(stopped, vehicle, step.kind);
  }
  if (!mission) return board;
  const tags = step.victims ?? [];
  switch (step.kind) {
    case "loaded":
      return replaced(board, mission, loaded(mission, tags));
    case "unloaded":
      return replaced(board, mission, unloaded(mission, tags));
    case "departed":
      return replaced(board, mission, departed(loaded(mission, tags), step.hospital_id));
    case "handed_over":
      return withStatus(replaced(board, mission), vehicle, "available");
  }
}

const joined = (some: string[], more: string[]) => [...new Set([...some, ...more])];
const without = (some: string[], less: string[]) => some.filter((tag) => !less.includes(tag));

function loaded(mission: Mission, tags: string[]): Mission {
  return {
    ...mission,
    victims: joined(mission.victims, tags),
    aboard: joined(mission.aboard, tags),
    unplanned: joined(mission.unplanned, without(tags, mission.victims)),
  };
}

function unloaded(mission: Mission, tags: string[]): Mission {
  const leaving = tags.filter(
    (tag) => mission.state === "to_hospital" || mission.unplanned.includes(tag),
  );
  return {
    ...mission,
    victims: without(mission.victims, leaving),
    aboard: without(mission.aboard, tags),
    unplanned: without(mission.unplanned, tags),
  };
}

function departed(mission: Mission, chosen?: string | null): Mission {
  const hospital_id = chosen ?? mission.hospital_id;
  const sameLeg = mission.state === "to_hospital" && hospital_id === mission.hospital_id;
  return {
    ...mission,
    ...(!sameLeg && { ...UNROUTED, overload: [] }),
    state: "to_hospital",
    victims: mission.aboard,
    hospital_id,
    relieving_id: null,
  };
}

/** What is left of a mission for a vehicle that has stopped: those aboard, waiting to be fetched. */
function stranded(mission: Mission, board: CrewBoard): Mission | undefined {
  const vehicle = board.vehicles.find(({ id }) => id === mission.vehicle_id);
  if (!vehicle || mission.aboard.length === 0) return undefined;
  return {
    ...mission,
    ...UNROUTED,
    state: "queued",
    lat: vehicle.lat,
    lon: vehicle.lon,
    vehicle_id: null,
    relieving_id: vehicle.id,
    victims: mission.aboard,
    aboard: [],
    unplanned: [],
  };
}

/** A vehicle that still has its victims drives on with them. */
function resumed(board: CrewBoard, vehicle: string): CrewBoard {
  if (missionOf(board, vehicle)) return board;
  const waiting = reliefsOf(board, vehicle).filter(({ aboard }) => aboard.length === 0);
  const [first, ...others] = waiting;
  if (!first) return withStatus(board, vehicle, "available");
  const aboard = waiting.flatMap(({ victims }) => victims);
  const rest = others.reduce((before, other) => replaced(before, other), board);
  const driving = departed({ ...first, vehicle_id: vehicle, aboard });
  return withStatus(replaced(rest, first, driving), vehicle, "busy");
}

function replaced(board: CrewBoard, old: Mission, fresh?: Mission): CrewBoard {
  const isRouted = !!fresh && fresh.eta_s !== null;
  return {
    ...board,
    missions: board.missions.flatMap((one) => (one.id === old.id ? (fresh ?? []) : one)),
    routes: board.routes.filter(({ id }) => id !== old.id || isRouted),
  };
}

function withStatus(board: CrewBoard, id: string, status: Api["VehicleInfo"]["status"]): CrewBoard {
  const vehicles = board.vehicles.map((one) => (one.id === id ? { ...one, status } : one));
  return { ...board, vehicles };
}
