import { MapView } from "../map/MapView";
import type { Crew } from "./useCrew";

export function RouteMap({ crew: { board, vehicle, mission } }: { crew: Crew }) {
  return (
    <div class="station-map">
      <MapView
        centre={mission ?? vehicle}
        exercise={vehicle.exercise}
        fleet={board}
        own={vehicle.id}
      />
    </div>
  );
}
