import { useEffect, useMemo } from "preact/hooks";
import { api, call, onVehicle } from "../api/client";
import type { Api } from "../api/types";
import { afterSteps, type CrewBoard, type Mission, missionOf, type Step } from "../domain/steps";
import { useStationBoard } from "../station/useStationBoard";
import { dropBoards, held, keepBoard, pendingOf, recordDeed } from "../sync/deeds";

export interface Crew {
  /** With the crew's own steps, whether the server has them or not. */
  board: CrewBoard;
  vehicle: Api["VehicleInfo"];
  mission?: Mission;
  /** The board shows steps that the server's does not show yet. */
  isAhead: boolean;
  /** Command does not know of them, and has not been told so far. */
  isUnheard: boolean;
  /** Resolves once the step is on this device's disk. */
  take: (step: Step) => Promise<unknown>;
}

export type OnMission = { crew: Crew; mission: Mission };

export function useCrew(id: string) {
  const kept = held.value?.boards.find((board) => board.id === id);
  const pending = pendingOf(held.value?.deeds ?? [], id);
  const { link, rows, refusal } = useStationBoard<CrewBoard>({
    id,
    socket: `/ws/v1/vehicles/${id}/board`,
    ask: () => call(api.GET("/api/v1/vehicles/{vehicle_id}", onVehicle(id))),
    heardMs: kept?.heardMs,
  });

  const progress = pending.map((deed) => deed.id + deed.state).join();
  useEffect(() => {
    if (rows && link === "live") void keepBoard(id, rows);
  }, [rows, link, progress]);
  useEffect(() => {
    if (refusal) dropBoards((vehicle) => vehicle === id).catch(reportError);
  }, [refusal]);

  const board = useMemo(() => {
    const steps = pending.flatMap(({ act }) => ("step" in act ? act.step : []));
    return kept && afterSteps(kept.rows, id, steps);
  }, [kept, progress]);
  const vehicle = board?.vehicles.find((one) => one.id === id);
  if (!board || !vehicle) return { link, refusal };

  const mission = missionOf(board, id);
  const crew: Crew = {
    board,
    vehicle,
    mission,
    isAhead: pending.length > 0,
    isUnheard: link !== "live" && pending.some(({ state }) => state === "waiting"),
    take: (step) =>
      recordDeed(id, {
        step: { mission_id: mission?.id, incident_id: mission?.incident_id, ...step },
      }),
  };
  return { link, refusal, crew };
}

export const hospitalOf = ({ crew, mission }: OnMission) =>
  crew.board.hospitals.find(({ id }) => id === mission.hospital_id);

export const vehicleIn = (crew: Crew, wanted: string | null) =>
  crew.board.vehicles.find(({ id }) => id === wanted);
