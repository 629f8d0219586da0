import type { Api } from "../api/types";
import type { CrewBoard, Mission } from "../domain/steps";
import { BED_OF, type Hospital } from "../fleet/planning";
import { metresBetween, project } from "../map/projection";
import type { Position } from "../ui/position";

export interface Candidate {
  hospital: Hospital;
  /** In a straight line. */
  metres: number;
  room: Api["Beds"];
}

/** The nearest first. A place that is held for one of the crew's own victims is room for them. */
export function candidates(board: CrewBoard, mission: Mission, from: Position): Candidate[] {
  const own = board.patients.filter(
    (one) => one.mission_id === mission.id && one.progress !== "here",
  );
  return board.hospitals
    .map((hospital) => {
      const room = { ...hospital.free };
      for (const { victim } of own) {
        // Until a transfer's patient is loaded, their record names the hospital that they leave.
        const heldAt = victim.stage === "hospital" ? mission.hospital_id : victim.hospital_id;
        const bed = BED_OF[victim.category];
        if (bed && heldAt === hospital.id) room[bed]++;
      }
      return { hospital, room, metres: metresBetween(project(from), project(hospital)) };
    })
    .sort((a, b) => a.metres - b.metres);
}
