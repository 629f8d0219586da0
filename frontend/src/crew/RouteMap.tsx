import { useMemo } from "preact/hooks";
import { MapView } from "../map/MapView";
import { unsentFix } from "./positions";
import { type Crew, hospitalOf } from "./useCrew";

export function RouteMap({ crew }: { crew: Crew }) {
  const { board, vehicle, mission } = crew;
  const fix = unsentFix.value;
  const fleet = useMemo(() => {
    const vehicles = board.vehicles.map((one) =>
      one.id === vehicle.id ? { ...one, ...fix } : one,
    );
    return { ...board, vehicles };
  }, [board, fix]);

  // A leg that began with no network has no route, and the map would show only the vehicle.
  const isUnrouted = mission?.state === "to_hospital" && crew.isUnheard && mission.eta_s === null;
  const goal = isUnrouted ? hospitalOf({ crew, mission }) : undefined;
  const show = useMemo(() => goal && [fix ?? vehicle, goal], [goal?.id]);
  return (
    <div class="station-map">
      <MapView
        key={goal?.id}
        centre={mission ?? vehicle}
        exercise={vehicle.exercise}
        own={vehicle.id}
        {...{ fleet, show }}
      />
    </div>
  );
}
